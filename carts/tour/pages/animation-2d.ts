import { ALIGN_RIGHT, smAnimation2D, smEntity2D, sprintf, TFLT_NEAREST, TPOT_NONPOT } from "smelt";
import { animated, box, COLOURS, label, roundBox, sprites } from "../draw.ts";
import type { Page } from "../page.ts";
import { HEIGHT, sm, WIDTH } from "../screen.ts";

// show
const run = sprites.getAnimationInfo("fox-run");
const fox = new smAnimation2D(run);
fox.setCentre(39, 54);
// hide

const stills = run.frames.map(({ tex, rect }) => new smEntity2D(tex, rect));
const scenery = ["tree", "bush", "sign", "bush"].map((name) => sprites.getTextureInfo(name));
const [bee, coin] = ["bee", "coin"].map(animated);
const GROUND = 240;
let distance = 0;

function drawWorld(time: number): void {
  scenery.forEach(({ tex, rect }, index) => {
    const x = (((index * 250 - distance) % 1000) + 1000) % 1000;
    new smEntity2D(tex, rect).render(x - 230, GROUND - rect.h);
  });
  box({ x: 0, y: GROUND, w: WIDTH, h: 6 }, 0xff74c048);
  box({ x: 0, y: GROUND + 6, w: WIDTH, h: HEIGHT }, 0xff2a2e52);
  for (const other of [bee, coin]) other.updateAnim();
  bee.render(220, 130 + 14 * Math.sin(time * 3));
  coin.render(500, 170);
}

export const animation2D: Page = {
  title: "Animation in 2D",
  summary: "An entity that steps through the frames of an animation.",
  hint: "Point left or right to set the speed.",
  file: "animation-2d.ts",
  draw(hand, time): void {
    sm.smTextureOpt(TPOT_NONPOT, TFLT_NEAREST);
    const speed = (hand.x / WIDTH) * 2.5 - 0.75;
    distance += speed * 3;
    drawWorld(time);
    // show
    // One step a frame is the usual speed. Fractions work, and so does going backwards.
    fox.updateAnim(speed);
    fox.render(WIDTH / 2, GROUND, 0, 2);
    // hide

    stills.forEach((still, index) => {
      const x = 168 + index * 100;
      roundBox({ x, y: 264, w: 92, h: 80 }, COLOURS.line);
      still.render(x + 8, 276);
    });
    label(sprintf("speed %.2f", speed), 24, 292, COLOURS.text);
    label(`${run.fc} frames`, WIDTH - 24, 292, COLOURS.text, ALIGN_RIGHT);
  },
};
