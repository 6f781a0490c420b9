import { ALIGN_CENTER, BLEND_ALPHAADD, smSwarm } from "smelt";
import { COLOURS, label, rainbow, roundBox, shapes } from "../draw.ts";
import type { Page } from "../page.ts";
import { HEIGHT, WIDTH } from "../screen.ts";

const { tex: texture, rect } = shapes.getTextureInfo("spark");
const MIDDLE = { x: WIDTH / 2, y: HEIGHT / 2 };
const bounds = { x: 0, y: 0, w: WIDTH, h: HEIGHT };

// show
const bullets = new smSwarm({ texture, kinds: [rect], bounds, blend: BLEND_ALPHAADD });
// hide

let frames = 0;

export const swarm: Page = {
  title: "Swarms",
  summary: "Thousands of bullets, which the console moves, tests and draws.",
  hint: "Point to sweep bullets away. Press for a burst.",
  file: "swarm.ts",
  draw(hand, time): void {
    const isDue = ++frames % 3 === 0;
    const color = rainbow(time / 3);
    const turn = frames % 2 ? 0.45 : -0.45;
    const { x, y } = hand;
    // show
    if (isDue) bullets.ring({ ...MIDDLE, count: 32, speed: 150, turn, life: 4, color });
    if (hand.isHit) bullets.ring({ x, y, count: 600, offset: 50, speed: { min: 90, max: 300 } });
    bullets.update();
    bullets.clearCircle(x, y, 32);
    bullets.render();
    // hide
    roundBox({ x: 12, y: 12, w: 130, h: 32 }, COLOURS.panel);
    label(`${bullets.count()} bullets`, 77, 16, COLOURS.text, ALIGN_CENTER);
  },
};
