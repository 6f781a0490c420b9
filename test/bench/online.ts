import { Ledger } from "../../runner/net/ledger.ts";
import { Rollback } from "../../runner/net/rollback.ts";
import { SteadySound } from "../../runner/net/steady-sound.ts";
import { readCart } from "../../runner/node/cart-source/read-cart.ts";
import { createHeadlessMachine } from "../../runner/node/headless.ts";
import { packagePath } from "../../runner/node/installation.ts";
import { SMK_DOWN, SMK_LEFT, SMK_RIGHT, SMK_UP, SMK_Z } from "../../sdk/protocol/keys.ts";
import { unpackValue } from "../../sdk/protocol/values.ts";
import { type Figures, FRAME_BLOCK, frameTimes, spreadOf } from "./sampling.ts";

const DEPTH = 7;
const [WARM_UP, TIMED] = [10 * FRAME_BLOCK, 10 * FRAME_BLOCK];
const KEYS = [SMK_RIGHT, SMK_DOWN, SMK_LEFT, SMK_UP];

/** Four people who run in circles and dash now and then. One of them changes something in every frame. */
function inputAt(tick: number) {
  const [seat, turn] = [tick % 4, Math.floor(tick / 4)];
  const held = (Math.floor(turn / 6) + seat) % 4;
  const keys = KEYS.map((key, at) => ["key", key, Number(at === held), 0, 0] as const);
  const events = turn % 6 === 0 ? keys : [["key", SMK_Z, Number(turn % 40 === 3), 0, 0] as const];
  return { type: "input", seat, tick, events } as const;
}

/** Thin Ice for four, where every frame first goes back 7 frames and runs them again. Only frames of a round count. */
export async function benchRollback(): Promise<Figures> {
  const sound = new SteadySound({ update() {}, dispose() {} });
  const machine = await createHeadlessMachine(await readCart(packagePath("dist/site/carts/thin-ice.dtp")), {
    audio: sound,
  });
  machine.start();
  const ledger = new Ledger();
  const rollback = new Rollback(machine, ledger, () => {});
  for (const seat of [0, 1, 2, 3]) ledger.add({ type: "sit", seat, tick: 1 });
  const [frames, snapshots]: number[][] = [[], []];
  const frame = (): boolean => {
    const late = rollback.tick - DEPTH + 1;
    const before = rollback.stats.ticksRunAgain;
    const stage = Reflect.get(
      Object(unpackValue(machine.readExports("state", { maxValues: 4, runGetters: false }))),
      "stage",
    );
    const startMs = performance.now();
    if (late > 0) {
      ledger.add(inputAt(late));
      ledger.settle(late);
    }
    rollback.correct();
    rollback.step();
    sound.flush();
    const ms = performance.now() - startMs;
    if (late > 0 && rollback.stats.ticksRunAgain < before + DEPTH) throw new Error("A frame did not go back");
    if (stage === "round") frames.push(ms);
    // A browser has no guard for each frame, so one is shared. The drawing that waits is dropped between two.
    return frames.length < WARM_UP + TIMED && rollback.tick % 10 !== 0;
  };
  while (frames.length < WARM_UP + TIMED) {
    if (rollback.tick > 5 * (WARM_UP + TIMED) || machine.fault) throw new Error("The game did not go on");
    machine.stepBatch(frame);
  }
  for (let turn = 0; turn < 2 * FRAME_BLOCK; turn++) {
    machine.step();
    const startMs = performance.now();
    machine.snapshot();
    snapshots.push(performance.now() - startMs);
  }
  machine.dispose();
  return { rollbackMs: frameTimes(frames.slice(WARM_UP)), snapshotMs: spreadOf(snapshots) };
}
