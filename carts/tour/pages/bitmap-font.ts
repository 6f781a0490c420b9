import { ALIGN_CENTER, ALIGN_LEFT, readFile, smBMFont, TFLT_NEAREST, TPOT_NONPOT } from "smelt";
import { COLOURS, rainbow } from "../draw.ts";
import type { Page } from "../page.ts";
import { sm, WIDTH } from "../screen.ts";

const TITLE = "HIGH SCORE";
let score = 0;
let shown = 0;

// show
const font = new smBMFont();
font.loadAnmFromMemory(readFile("art/font.anm"));
// hide

export const bitmapFont: Page = {
  title: "Bitmap fonts",
  summary: "Text from pictures of its letters, kept in an .anm file.",
  hint: "Point to make waves. Press to score.",
  file: "bitmap-font.ts",
  draw(hand, time): void {
    if (hand.isHit) score += 1250;
    shown += Math.ceil((score - shown) / 8);
    // show
    sm.smTextureOpt(TPOT_NONPOT, TFLT_NEAREST);
    font.setScale(6);
    font.setColor(0xffffffff);
    font.printf(WIDTH / 2, 160, 0.5, ALIGN_CENTER, "%08d", shown);
    // hide

    font.setScale(9);
    let x = (WIDTH - font.getWidth(TITLE)) / 2;
    for (const letter of TITLE) {
      const lift = 28 / (1 + ((x + 25 - hand.x) / 70) ** 2) + 4 * Math.sin(time * 5 - x / 50);
      font.setColor(rainbow(x / 900 - time / 6));
      x += font.render(Math.round(x), Math.round(52 - lift), 0.5, ALIGN_LEFT, letter);
    }
    font.setScale(3);
    font.setColor(COLOURS.blue);
    font.render(WIDTH / 2, 254, 0.5, ALIGN_CENTER, "The quick brown fox jumps");
    font.render(WIDTH / 2, 290, 0.5, ALIGN_CENTER, "over the lazy dog! ← ↑ ↓ →");
  },
};
