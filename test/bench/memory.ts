import { setTimeout } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { MIB } from "../../runner/base/limits.ts";
import { Timeline } from "../../runner/console/timeline/timeline.ts";
import { createHeadlessMachine } from "../../runner/node/headless.ts";
import type { Figures } from "./sampling.ts";
import { ballLoop, sceneOf, spriteSetUp } from "./scenes.ts";

const FRAMES = 100_000;
const LOOKS_PER_HALF = 20;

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

/**
 * The peaks in each half of 100,000 frames of a game with entities, a swarm and changing text. Two single looks would
 * say little, as rewind's keyframes come and go. The recording is part of the host's memory.
 */
export async function benchMemory(): Promise<Figures> {
  const machine = await createHeadlessMachine(sceneOf(8, SET_UP, DRAW));
  machine.start();
  const timeline = new Timeline(machine);
  const figures: Figures = {};
  for (const half of ["First", "Second"]) {
    let peak = 0;
    for (let look = 0; look < LOOKS_PER_HALF; look++) {
      for (let frame = 0; frame < FRAMES / 2 / LOOKS_PER_HALF; frame++) timeline.step();
      const { heapUsed, arrayBuffers } = await settledMemory();
      peak = Math.max(peak, heapUsed + arrayBuffers);
    }
    figures[`host${half}HalfMib`] = peak / MIB;
    figures[`sandbox${half}HalfMib`] = machine.memoryStats.touchedBytes / MIB;
  }
  machine.dispose();
  return figures;
}
