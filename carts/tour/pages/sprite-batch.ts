import { BLEND_ALPHAADD, SETA, smSpriteBatch } from "smelt";
import { rainbow, shapes } from "../draw.ts";
import type { Page } from "../page.ts";
import { HEIGHT, WIDTH } from "../screen.ts";

const COUNT = 1500;
const { tex: texture, rect } = shapes.getTextureInfo("spark");

// show
const stars = new smSpriteBatch(COUNT, { texture, kinds: [rect], blend: BLEND_ALPHAADD });
// hide

const radii = Array.from({ length: COUNT }, () => 4 + 340 * Math.random() ** 1.4);
const arms = radii.map((_, index) => ((index % 3) * 2 * Math.PI) / 3 + (Math.random() - Math.random()) * 0.6);
radii.forEach((radius, index) => {
  stars.color[index] = SETA(rainbow(0.12 - radius / 560), 170);
  stars.scale[index] = 0.25 + 0.6 * Math.random() ** 4;
});
let size = 1;

export const spriteBatch: Page = {
  title: "Sprite batches",
  summary: "Your own arrays of places and colours, drawn with one call.",
  hint: "Point to wind the galaxy up. Hold to gather it.",
  file: "sprite-batch.ts",
  draw(hand, time): void {
    size += ((hand.isDown ? 0.3 : 1) - size) * 0.1;
    const twist = 0.004 + hand.x / WIDTH / 60;
    const tilt = 0.25 + hand.y / HEIGHT / 3;
    // show
    for (let star = 0; star < COUNT; star++) {
      const angle = arms[star] + radii[star] * twist - time / 3;
      stars.x[star] = radii[star] * size * Math.cos(angle);
      stars.y[star] = radii[star] * size * Math.sin(angle) * tilt;
    }
    stars.render(WIDTH / 2, HEIGHT / 2);
    // hide
  },
};
