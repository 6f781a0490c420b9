import { smAnimation3D, smEntity3D, smMath } from "smelt";
import { shapes, sprites } from "../draw.ts";
import type { Page } from "../page.ts";
import { HEIGHT, sm, WIDTH } from "../screen.ts";

// show
const coin = new smAnimation3D(sprites.getAnimationInfo("coin"));
coin.setCentre(18, 18);
// hide

const fox = new smAnimation3D(sprites.getAnimationInfo("fox-run"));
fox.setCentre(39, 54);
const [lawn, tree] = [shapes.getTextureInfo("lawn"), sprites.getTextureInfo("tree")].map(
  ({ tex, rect }) => new smEntity3D(tex, rect),
);
lawn.setCentre(128, 128);
tree.setCentre(96, 228);

export const animation3D: Page = {
  title: "Animation in 3D",
  summary: "Animated sprites that stand in a scene.",
  hint: "Point to walk round the ring.",
  file: "animation-3d.ts",
  is3D: true,
  draw(hand, time): void {
    const yaw = (hand.x / WIDTH - 0.5) * 3;
    const height = 5 - (hand.y / HEIGHT) * 3.5;
    const pitch = smMath.rad2deg(Math.atan2(0.7 - height, 7.5));
    sm.sm3DCamera6f2v([7.5 * Math.sin(yaw), height, 7.5 * Math.cos(yaw)], [pitch, smMath.rad2deg(yaw), 0]);
    lawn.render9f(0, 0, 0, Math.PI / 2, 1, 0, 0, 0.03);
    tree.render9f(0, 0, 0, yaw, 0, 1, 0, 0.013, -0.013);
    // show
    coin.updateAnim();
    for (let angle = 0; angle < 2 * Math.PI; angle += Math.PI / 8) {
      const y = 0.5 + 0.15 * Math.sin(angle * 3 + time * 3);
      // Turning by the camera's yaw makes a sprite face it.
      coin.render9f(2.2 * Math.sin(angle), y, 2.2 * Math.cos(angle), yaw, 0, 1, 0, 0.012, -0.012);
    }
    // hide

    const facing = Math.cos(time - yaw) > 0 ? 1 : -1;
    fox.updateAnim();
    fox.render9f(3 * Math.sin(time), 0, 3 * Math.cos(time), yaw, 0, 1, 0, 0.016 * facing, -0.016);
  },
};
