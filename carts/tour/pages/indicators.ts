import { ALIGN_CENTER, indicatorCircular, indicatorLinear, sprintf } from "smelt";
import { box, COLOURS, disc, fonts, label, roundBox } from "../draw.ts";
import type { Page } from "../page.ts";

// show
const ring = new indicatorCircular(96, 12);
const bar = new indicatorLinear(600, 14);
const energy = new indicatorCircular(64, 8);
energy.overrideColor(COLOURS.blue); // Otherwise it goes from red to green.
// hide

const timer = new indicatorCircular(64, 8);
timer.overrideColor(COLOURS.pink);
const rings = [
  { x: 140, radius: 64 },
  { x: 364, radius: 96 },
  { x: 588, radius: 64 },
];
let charge = 0.3;

export const indicators: Page = {
  title: "Indicators",
  summary: "Rings and bars for a value from 0 to 1.",
  hint: "Point to set the value. Hold to charge the blue ring.",
  file: "indicators.ts",
  draw(hand, time): void {
    const value = Math.min(Math.max((hand.x - 64) / 600, 0), 1);
    charge = Math.min(Math.max(charge + (hand.isDown ? 0.02 : -0.004), 0.1), 1);
    for (const { x, radius } of rings) disc({ x, y: 140 }, radius + 6, COLOURS.panel);
    roundBox({ x: 56, y: 282, w: 616, h: 30 }, COLOURS.panel);
    // A bar is only its two glowing edges, so this fills it.
    box({ x: 64, y: 290, w: 600 * value, h: 14 }, 0x38ffffff);
    // show
    ring.setValue(value);
    ring.render(364, 140);
    bar.setValue(value);
    bar.render(64, 290);
    // hide

    energy.setValue(charge);
    energy.render(140, 140);
    timer.setValue((time / 4) % 1);
    timer.render(588, 140);
    label(sprintf("%d%%", value * 100), 364, 121, COLOURS.text, ALIGN_CENTER, fonts.large);
    label("charge", 140, 128, COLOURS.text, ALIGN_CENTER);
    label(sprintf("%.1f s", time % 4), 588, 128, COLOURS.text, ALIGN_CENTER);
  },
};
