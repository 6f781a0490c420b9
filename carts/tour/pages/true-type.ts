import { ALIGN_CENTER, smTTFont } from "smelt";
import { COLOURS, roundBox } from "../draw.ts";
import type { Page } from "../page.ts";
import { WIDTH } from "../screen.ts";

const waterfall = [40, 26, 17, 12].map((points) => new smTTFont(points));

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
    for (const [index, font] of waterfall.entries()) {
      font.updateString(
        [
          "Sphinx of black quartz",
          "judge my vow: déjà vu, señor, Größe",
          "Kerning tucks AVATAR and Tokyo together",
          "0123456789 ¿ © ± ½ € — “quotes” ← ↑ → ↓",
        ][index],
      );
      font.render(32, y, [COLOURS.text, COLOURS.blue, COLOURS.pink, COLOURS.muted][index]);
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
