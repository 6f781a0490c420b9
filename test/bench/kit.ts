import { probedFiles } from "../../carts/survivors/test/support.ts";
import { encodeText } from "../../runner/base/text.ts";
import { Timeline } from "../../runner/console/timeline/timeline.ts";
import { cartFromFiles } from "../../runner/formats/cart/cart.ts";
import { createHeadlessMachine } from "../../runner/node/headless.ts";
import { SMK_DOWN, SMK_LEFT, SMK_RIGHT, SMK_UP, SMK_Z } from "../../sdk/protocol/keys.ts";
import { unpackValue } from "../../sdk/protocol/values.ts";
import { cpuLapsOf, type Figures, FRAME_BLOCK, frameTimes } from "./sampling.ts";

const BUDGET_MS = 16;
const [TARGET, STEP] = [5000, 1000];
/** The first horde has time to close in on the hero. */
const BLOCKS = { first: 15, later: 2, timed: 4 };
/** Makes up for those that are killed and not yet replaced. */
const SPARE = 60;
const WALK = [SMK_RIGHT, SMK_DOWN, SMK_LEFT, SMK_UP];

/** Lamplighter's flood, with a hero who walks in a square and shoots, and neither dies nor gains a level. */
export async function benchKit(): Promise<Figures> {
  const files = Object.entries(await probedFiles()).map(([path, data]): [string, Uint8Array] => [
    path,
    typeof data === "string" ? encodeText(data) : data,
  ]);
  const machine = await createHeadlessMachine(cartFromFiles(new Map(files), "survivors"), {
    timeLimits: { frameMs: 60_000 },
  });
  machine.start();
  const timeline = new Timeline(machine);
  const call = (name: string, ...args: unknown[]) => Object(unpackValue(machine.callExport([name], args)));
  const key = (key: number, down: boolean) => ({ type: "key", key, down }) as const;
  timeline.step({ events: [key(SMK_Z, true), key(SMK_Z, false)] });
  let leg = 0;

  function block(count: number): number[] {
    call("change", { night: { flood: count + SPARE }, hero: { hp: 100, level: 999 } });
    const turn = [key(WALK[leg % 4], false), key(WALK[++leg % 4], true)];
    const last = machine.frame + FRAME_BLOCK;
    return cpuLapsOf((lap) => {
      const stepOnce = (): boolean => {
        timeline.step({ events: turn.splice(0) });
        lap();
        return machine.frame < last;
      };
      while (machine.frame < last) machine.stepBatch(stepOnce);
    });
  }

  function measure(count: number, settling: number): number[] {
    call("cull", count + SPARE);
    for (let done = 0; done < settling; done++) block(count);
    return Array.from({ length: BLOCKS.timed }, () => {
      const times = block(count);
      const { enemies, isPlaying } = call("glance");
      if (!isPlaying || enemies < count) throw new Error(`The game had ${enemies} of ${count} enemies, or had stopped`);
      return times;
    }).flat();
  }

  const atTarget = frameTimes(measure(TARGET, BLOCKS.first));
  const holds = (count: number): boolean => frameTimes(measure(count, BLOCKS.later)).value < BUDGET_MS;
  let held = TARGET;
  if (atTarget.value < BUDGET_MS) while (holds(held + STEP)) held += STEP;
  else for (held -= STEP; held > 0 && !holds(held); ) held -= STEP;
  machine.dispose();
  return { kitEnemiesAt60: held, kitFrameMs: atTarget };
}
