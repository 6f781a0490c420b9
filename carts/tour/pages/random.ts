import { ALIGN_LEFT, smEntity2D, smRandomEngine } from "smelt";
import { box, COLOURS, disc, fonts, label } from "../draw.ts";
import type { Page } from "../page.ts";
import { HEIGHT, WIDTH } from "../screen.ts";

const sky = new smEntity2D(0, 0, 0, WIDTH, HEIGHT);
for (const corner of [0, 1, 2, 3]) sky.setColor(corner < 2 ? 0xff1e2050 : 0xffe07890, corner);
const pane = new smEntity2D(0, 0, 0, 5, 7);
pane.setColor(COLOURS.yellow);

// show
const engine = new smRandomEngine();
// hide

function drawTower(x: number, w: number, h: number): void {
  box({ x, y: HEIGHT - h, w: w - 3, h }, 0xff181630);
  for (let y = HEIGHT - h + 10; y < HEIGHT; y += 15) {
    for (let left = x + 7; left < x + w - 12; left += 11) if (engine.nextInt(0, 2) === 0) pane.render(left, y);
  }
}

export const random: Page = {
  title: "Random numbers",
  summary: "A seed always gives the same numbers, and so the same city.",
  hint: "Point left or right to choose the seed.",
  file: "random.ts",
  draw(hand): void {
    const seed = 1 + Math.floor((hand.x / WIDTH) * 8);
    sky.render(0, 0);
    // show
    engine.setSeed(seed);
    for (let star = 0; star < 50; star++) {
      disc({ x: engine.nextDouble(0, WIDTH), y: engine.nextDouble(0, 170) }, 1.3, COLOURS.text);
    }
    disc({ x: engine.nextInt(200, 660), y: engine.nextInt(50, 90) }, 26, 0xfffff0d0); // The moon
    // hide
    for (let x = 0; x < WIDTH; x += 28) box({ x, y: engine.nextInt(130, 260), w: 30, h: HEIGHT }, 0xff54407c);
    for (let x = 0, width = 0; x < WIDTH; x += width) {
      width = 11 * engine.nextInt(4, 7) + 1;
      drawTower(x, width, engine.nextInt(50, 190));
    }
    label(`Seed ${seed}`, 24, 16, COLOURS.text, ALIGN_LEFT, fonts.large);
  },
};
