import { getQuickJS } from "quickjs-emscripten";
import { Timeline } from "../../runner/console/timeline/timeline.ts";
import { createHeadlessMachine } from "../../runner/node/headless.ts";
import { cpuMsOf, type Figures, interleave, ratioOf, requireDrawn, spreadOf } from "./sampling.ts";
import { ballLoop, sceneOf, spriteSetUp } from "./scenes.ts";

const SPRITES = 10_000;
const SIDE = 16;
const ROUNDS = { warmUp: 15, rounds: 61 };
/** In a row, as `step` in a test runs them: they share Node's guard against hangs, which the player does not need. */
const FRAMES = 3;

type Side = () => number;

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
    const ms = cpuMsOf(() => {
      for (let done = 0; done < FRAMES; done++) {
        at = 0;
        context.unwrapResult(context.callFunction(frame, context.undefined)).dispose();
      }
    });
    if (callsHost) requireDrawn("The naive side", at / 3, SPRITES);
    return ms / FRAMES;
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
    const stepOnce = (): boolean => {
      timeline.step();
      return (last - machine.frame) % framesPerGuard !== 0;
    };
    const ms = cpuMsOf(() => {
      while (machine.frame < last) machine.stepBatch(stepOnce);
    });
    requireDrawn("The console", machine.devices.painter.stats.quads, SPRITES);
    return ms / FRAMES;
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
  const [floor, naive, shared, singly, separate, tinted] = await interleave(sides, ROUNDS);
  return {
    entityVsFloor: ratioOf(shared, floor),
    entityVsNaive: ratioOf(shared, naive),
    entityGuardedVsFloor: ratioOf(singly, floor),
    floorMs: spreadOf(floor),
    naiveMs: spreadOf(naive),
    entityMs: spreadOf(shared),
    entityEachMs: spreadOf(separate),
    entityTintedMs: spreadOf(tinted),
  };
}
