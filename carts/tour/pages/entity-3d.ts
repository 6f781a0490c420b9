import { smColorHSVA, smEntity3D, smMath } from "smelt";
import { shapes } from "../draw.ts";
import type { Page } from "../page.ts";
import { HEIGHT, sm } from "../screen.ts";

const CARDS = 14;

// show
const { tex, rect } = shapes.getTextureInfo("card");
const card = new smEntity3D(tex, rect);
card.setCentre(rect.w / 2, rect.h / 2);
// hide

export const entity3D: Page = {
  title: "Entities in 3D",
  summary: "The same sprites, in perspective and with depth.",
  hint: "Point to swing the camera round.",
  file: "entity-3d.ts",
  is3D: true,
  draw(hand, time): void {
    const height = 3.2 - (hand.y / HEIGHT) * 4;
    const pitch = smMath.rad2deg(Math.atan2(-height - 0.2, 7.5));
    // show
    sm.sm3DCamera6f2v([0, height, 7.5], [pitch, 0, 0]);
    // hide
    for (let index = 0; index < CARDS; index++) {
      const angle = (index / CARDS) * 2 * Math.PI + time * 0.3 + hand.x / 150;
      const [x, y, z] = [3.2 * Math.sin(angle), 0.2 * Math.sin(angle * 2 + time * 2), 3.2 * Math.cos(angle)];
      card.setColor(new smColorHSVA(index / CARDS, 0.55, 0.78 + 0.22 * Math.cos(angle)).getHWColor());
      // show
      // A place, a turn about an axis, and a scale. In 3D y is up, so the height is negative.
      card.render9f(x, y, z, angle, 0, 1, 0, 0.008, -0.008);
      // hide
    }
  },
};
