import { MIB } from "../../runner/base/limits.ts";
import { createHeadlessMachine } from "../../runner/node/headless.ts";
import { cpuMsOf, type Figures, spreadOf } from "./sampling.ts";
import { sceneOf } from "./scenes.ts";

const LIVE_BYTES = 20 * MIB;
const COLLECTIONS = 10;
const CYCLES_A_FRAME = 500;

/** The time of each frame that collects, and the frames between two of them. `item` makes the live data. */
async function pausesWith(item: string): Promise<{ pauses: number[]; framesBetween: number }> {
  const setUp = `const world = [];
export function grow() { for (let n = 0; n < 200; n++) world.push(${item}); }`;
  const update = `for (let n = 0; n < ${CYCLES_A_FRAME}; n++) { const spark = { x: n }; spark.body = { owner: spark }; }`;
  const machine = await createHeadlessMachine(sceneOf(8, setUp, update));
  machine.start();
  const empty = machine.sandboxBytes;
  while (machine.sandboxBytes - empty < LIVE_BYTES) machine.callExport(["grow"], []);
  const pauses: number[] = [];
  const frames: number[] = [];
  while (pauses.length <= COLLECTIONS) {
    const { collections } = machine.memoryStats;
    const startMs = performance.now();
    // The clock also counts waiting for a core, and processor time also counts V8's other threads.
    const ms = Math.min(
      cpuMsOf(() => machine.step()),
      performance.now() - startMs,
    );
    if (machine.memoryStats.collections === collections) continue;
    pauses.push(ms);
    frames.push(machine.frame);
  }
  machine.dispose();
  // The first comes early, as the world's growth counted towards it.
  return { pauses: pauses.slice(1), framesBetween: (frames[COLLECTIONS] - frames[0]) / COLLECTIONS };
}

/** A collection's time follows the number of objects, so small ones are the worst case. */
export async function benchCollection(): Promise<Figures> {
  const objects = await pausesWith("{ x: n, y: n }");
  const buffers = await pausesWith("new Float32Array(1000)");
  return {
    worstPauseMs: Math.max(...objects.pauses),
    pauseMs: spreadOf(objects.pauses),
    framesBetweenPauses: objects.framesBetween,
    worstPauseWithBuffersMs: Math.max(...buffers.pauses),
  };
}
