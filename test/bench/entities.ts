import { getQuickJS } from "quickjs-emscripten";
import { Timeline } from "../../runner/console/timeline/timeline.ts";
import { createHeadlessMachine } from "../../runner/node/headless.ts";
import { cpuLapsOf, type Figures, frameRatio, frameTimes, interleave, requireDrawn } from "./sampling.ts";
import { ballLoop, sceneOf, spriteSetUp } from "./scenes.ts";

const SPRITES = 10_000;
const SIDE = 16;
const ROUNDS = { warmUp: 10, rounds: 40 };
/** In a row, as `step` in a test runs them: they share Node's guard against hangs, which the player does not need. */
const FRAMES = 3;

/** Gives the times of its next frames. */
type Side = () => number[];

/** The loop in QuickJS alone. With `callsHost`, each `render` hands its numbers to a function of the host's. */
async function bareSide(callsHost: boolean): Promise<Side> {
  const context = (await getQuickJS()).newContext();
  const received = new Float32Array(3 * SPRITES);
  let at = 0;
  const hostRender = context.newFunction("render", (x, y, rotation) => {
    received[at++] = context.getNumber(x);
    received[at++] = context.getNumber(y);
    received[at++] = context.getNumber(rotation);
  });
  context.setProp(context.global, "hostRender", hostRender);
  const sprite = callsHost ? "{ render: hostRender }" : "new (class { render(x, y, rotation) {} })()";
  const code = `(() => { "use strict"; const sprite = ${sprite}; ${ballLoop(SPRITES)} return frame; })()`;
  const frame = context.unwrapResult(context.evalCode(code));
  return () => {
    const ms = cpuLapsOf((lap) => {
      for (let done = 0; done < FRAMES; done++) {
        at = 0;
        context.unwrapResult(context.callFunction(frame, context.undefined)).dispose();
        lap();
      }
    });
    if (callsHost) requireDrawn("The naive side", at / 3, SPRITES);
    return ms;
  };
}

/** The loop in a cart, stepped by a timeline that records and keeps keyframes, as the player's does. */
async function consoleSide(setUp = "", draw?: string, framesPerGuard = FRAMES): Promise<Side> {
  const machine = await createHeadlessMachine(
    sceneOf(SIDE, `${spriteSetUp(SIDE)} ${ballLoop(SPRITES, draw)} ${setUp}`, "frame();"),
  );
  machine.start();
  const timeline = new Timeline(machine);
  return () => {
    const last = machine.frame + FRAMES;
    const ms = cpuLapsOf((lap) => {
      const stepOnce = (): boolean => {
        timeline.step();
        lap();
        return (last - machine.frame) % framesPerGuard !== 0;
      };
      while (machine.frame < last) machine.stepBatch(stepOnce);
    });
    requireDrawn("The console", machine.drawStats.quads, SPRITES);
    return ms;
  };
}

export async function benchEntities(): Promise<Figures> {
  const sides = [
    await bareSide(false),
    await bareSide(true),
    await consoleSide(),
    await consoleSide("", undefined, 1),
    await consoleSide(
      "for (const ball of balls) ball.own = sprite.clone();",
      "ball.own.render(ball.x, ball.y, ball.rotation);",
    ),
    await consoleSide("", "sprite.setColor(-1 - index); sprite.render(ball.x, ball.y, ball.rotation);"),
  ];
  const [floor, naive, shared, singly, separate, tinted] = (await interleave(sides, ROUNDS)).map((rounds) =>
    rounds.flat(),
  );
  return {
    entityVsFloor: frameRatio(shared, floor),
    entityEachVsFloor: frameRatio(separate, floor),
    entityVsNaive: frameRatio(shared, naive),
    entityGuardedVsFloor: frameRatio(singly, floor),
    floorMs: frameTimes(floor),
    naiveMs: frameTimes(naive),
    entityMs: frameTimes(shared),
    entityEachMs: frameTimes(separate),
    entityTintedMs: frameTimes(tinted),
  };
}
