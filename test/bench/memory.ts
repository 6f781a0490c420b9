import { setTimeout } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Timeline } from "../../runner/console/timeline/timeline.ts";
import { MIB } from "../../runner/formats/limits.ts";
import { createHeadlessMachine } from "../../runner/node/headless.ts";
import type { Figures } from "./sampling.ts";
import { ballLoop, sceneOf, spriteSetUp } from "./scenes.ts";

const FRAMES = 100_000;
/** Long enough for the keyframes of rewind to fill their window. */
const WARM_UP_FRAMES = 4000;

const SET_UP = `${spriteSetUp(8)} ${ballLoop(20)}
const swarm = new smSwarm({ texture });
const font = new smTTFont(16);
export const state = { frames: 0, grazes: 0 };`;
const DRAW = `frame();
if (state.frames++ % 10 === 0) swarm.ring({ x: 400, y: 300, count: 20, speed: { min: 100, max: 300 }, endColor: 0, life: 2 });
swarm.update();
swarm.render();
state.grazes += swarm.graze(400, 400, 20).length;
font.printf(8, 8, 0xffffffff, 0, "Grazes %d", state.grazes);`;

export async function settledMemory(): Promise<NodeJS.MemoryUsage> {
  setFlagsFromString("--expose-gc");
  for (let round = 0; round < 3; round++) {
    runInNewContext("gc()");
    await setTimeout(50);
  }
  return process.memoryUsage();
}

/** Growth over 100,000 frames of a game with entities, a swarm and changing text. The recording is part of the host's. */
export async function benchMemory(): Promise<Figures> {
  const machine = await createHeadlessMachine(sceneOf(8, SET_UP, DRAW));
  machine.start();
  const timeline = new Timeline(machine);
  async function after(frames: number): Promise<{ host: number; sandbox: number }> {
    for (let frame = 0; frame < frames; frame++) timeline.step();
    const { heapUsed, arrayBuffers } = await settledMemory();
    return { host: (heapUsed + arrayBuffers) / MIB, sandbox: machine.sandboxBytes / MIB };
  }
  const first = await after(WARM_UP_FRAMES);
  const last = await after(FRAMES);
  machine.dispose();
  return { hostGrowthMib: last.host - first.host, sandboxGrowthMib: last.sandbox - first.sandbox };
}
