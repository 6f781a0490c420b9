import { ALIGN_CENTER, smColorHSVA, smColorRGBA, smMath, sprintf } from "smelt";
import { COLOURS, disc, fonts, label, roundBox } from "../draw.ts";
import type { Page } from "../page.ts";
import { HEIGHT } from "../screen.ts";

const MIDDLE = { x: 190, y: HEIGHT / 2 };
const RADIUS = 150;

/** Seeds in a sunflower's spiral, each with the colour of its place. */
const wheel = Array.from({ length: 300 }, (_, index) => {
  const [angle, out] = [index * 2.39996, Math.sqrt(index / 300)];
  const colour = new smColorHSVA(angle / (2 * Math.PI), out, 1).getHWColor();
  return { x: MIDDLE.x + RADIUS * out * Math.cos(angle), y: MIDDLE.y + RADIUS * out * Math.sin(angle), colour };
});

function swatch(step: number, y: number, colour: number): void {
  roundBox({ x: 400 + step * 38, y, w: 34, h: 44 }, colour);
}

export const colours: Page = {
  title: "Colours",
  summary: "Pick by hue, mix by red, green and blue, and pack for drawing.",
  hint: "Point round the wheel.",
  file: "colours.ts",
  draw(hand): void {
    for (const seed of wheel) disc(seed, 7.5, seed.colour);
    const hue = smMath.clamprad(Math.atan2(hand.y - MIDDLE.y, hand.x - MIDDLE.x)) / (2 * Math.PI);
    const saturation = Math.min(Math.hypot(hand.x - MIDDLE.x, hand.y - MIDDLE.y) / RADIUS, 1);
    // show
    const picked = new smColorHSVA(hue, saturation, 1).getHWColor(); // 0xAARRGGBB
    const from = new smColorRGBA(picked);
    const to = new smColorRGBA(COLOURS.pink);
    for (let step = 0; step < 8; step++) {
      swatch(step, 176, new smColorHSVA(hue, saturation, 1 - step / 10).getHWColor());
      swatch(step, 276, from.add(to.sub(from).scale(step / 7)).getHWColor());
    }
    // hide

    roundBox({ x: 400, y: 40, w: 300, h: 84 }, picked);
    label(sprintf("0x%08x", picked), 550, 62, COLOURS.background, ALIGN_CENTER, fonts.large);
    label("Less and less value", 400, 148);
    label("Mixed with pink", 400, 248);
  },
};
