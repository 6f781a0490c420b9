import { smPathCircular, smPathCollection, smPathSegment } from "smelt";
import { animated, disc, rainbow } from "../draw.ts";
import type { Page } from "../page.ts";

const LEFT = { x: 130, y: 200 };
const RIGHT = { x: 598, y: 200 };
const R = 90;
const bee = animated("bee");

export const paths: Page = {
  title: "Paths",
  summary: "Lines and arcs, joined up and followed at an even speed.",
  hint: "Point to pull the track about.",
  file: "paths.ts",
  draw(hand, time): void {
    // show
    const track = new smPathCollection();
    track.pushPath(new smPathCircular(LEFT, Math.PI / 2, Math.PI * 1.5, R));
    track.pushPath(new smPathSegment({ x: LEFT.x, y: LEFT.y - R }, hand));
    track.pushPath(new smPathSegment(hand, { x: RIGHT.x, y: RIGHT.y - R }));
    track.pushPath(new smPathCircular(RIGHT, -Math.PI / 2, Math.PI / 2, R));
    track.pushPath(new smPathSegment({ x: RIGHT.x, y: RIGHT.y + R }, { x: LEFT.x, y: LEFT.y + R }));

    for (let share = 0; share < 1; share += 1 / 90) {
      disc(track.getPointOnCollection(share), 4, rainbow(share));
    }
    // hide

    bee.updateAnim();
    for (let index = 0; index < 5; index++) {
      const share = time / 9 + index / 5;
      const [here, ahead] = [share, share + 0.005].map((at) => track.getPointOnCollection(at % 1));
      bee.render(here.x, here.y, Math.atan2(ahead.y - here.y, ahead.x - here.x), 1, ahead.x < here.x ? -1 : 1);
    }
  },
};
