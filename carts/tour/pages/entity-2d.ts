import { smEntity2D } from "smelt";
import { type Point, rainbow, shapes } from "../draw.ts";
import type { Page } from "../page.ts";
import { WIDTH } from "../screen.ts";

const TINTS: number[] = Array.from({ length: 64 }, (_, step) => rainbow(-step / 64));

const places: Point[] = [];
for (let row = 0; row < 9; row++) {
  for (let x = row % 2 ? 44 : 24; x < WIDTH - 10; x += 40) places.push({ x, y: 20 + row * 40 });
}
let turn = 0;

// show
const { tex, rect } = shapes.getTextureInfo("arrow");
const arrow = new smEntity2D(tex, rect);
arrow.setCentre(rect.w / 2, rect.h / 2);
// hide

export const entity2D: Page = {
  title: "Entities in 2D",
  summary: "A sprite is placed, turned, scaled and tinted as it is drawn.",
  hint: "Point anywhere. Press to turn the arrows away.",
  file: "entity-2d.ts",
  draw(hand, time): void {
    turn += ((hand.isDown ? Math.PI : 0) - turn) * 0.15;
    const tint = (distance: number): number => TINTS[Math.floor(distance / 14 + time * 4) % TINTS.length];
    // show
    for (const { x, y } of places) {
      const distance = Math.hypot(hand.x - x, hand.y - y);
      arrow.setColor(tint(distance));
      arrow.render(x, y, Math.atan2(hand.y - y, hand.x - x) + turn, 150 / (distance + 140));
    }
    // hide
  },
};
