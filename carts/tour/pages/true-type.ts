import { ALIGN_CENTER, ALIGN_LEFT, smTTFont } from "smelt";
import { COLOURS, roundBox } from "../draw.ts";
import type { Page } from "../page.ts";
import { WIDTH } from "../screen.ts";

const SAMPLES = [
  { font: new smTTFont(40), colour: COLOURS.text, text: "Sphinx of black quartz" },
  { font: new smTTFont(26), colour: COLOURS.blue, text: "judge my vow: déjà vu, señor, Größe" },
  { font: new smTTFont(17), colour: COLOURS.pink, text: "Kerning tucks AVATAR and Tokyo together" },
  { font: new smTTFont(12), colour: COLOURS.muted, text: "0123456789 ¿ © ± ½ € — “quotes” ← ↑ → ↓" },
];

// show
const builtIn = new smTTFont(14);
const dots = new smTTFont();
dots.loadTTF("art/dots.otf", 60);
// hide

export const trueType: Page = {
  title: "TrueType fonts",
  summary: "Smooth text at any size, from the built-in font or a file of your own.",
  hint: "Point, and the bubble fits its text.",
  file: "true-type.ts",
  draw(hand, time): void {
    let y = 16;
    for (const { font, colour, text } of SAMPLES) {
      font.printf(32, y, colour, ALIGN_LEFT, "%s", text);
      y += font.getHeight();
    }
    roundBox({ x: 32, y: 224, w: WIDTH - 64, h: 112 }, COLOURS.background);
    // show
    dots.printf(WIDTH / 2, 240, 0xffffb040, ALIGN_CENTER, "Time %06.2f", time % 1000);
    builtIn.updateString("x = %d\ny = %d", hand.x, hand.y);
    const [w, h] = [builtIn.getWidth() + 24, builtIn.getHeight() + 16];
    // hide
    const [left, top] = [Math.min(hand.x + 16, WIDTH - w), Math.max(hand.y - h - 8, 0)].map(Math.round);
    roundBox({ x: left, y: top, w, h }, COLOURS.green);
    builtIn.render(left + 12, top + 8, COLOURS.background);
  },
};
