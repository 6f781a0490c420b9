import { once } from "node:events";
import { constants } from "node:os";
import { setImmediate } from "node:timers/promises";
import type { Machine } from "../../console/machine.ts";
import { findCartMismatch } from "../../console/timeline/replay-match.ts";
import { Timeline } from "../../console/timeline/timeline.ts";
import { NO_INPUT } from "../../formats/replay/replay-input.ts";
import type { RollbackTrial } from "../../net/rollback-trial.ts";
import type { RunPlan } from "./run-plan.ts";
import { isBackedUp, printWarning } from "./terminal.ts";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs `work` with a signal that Ctrl-C aborts, and sets the exit code that shells expect. A second one kills. */
export async function interruptibly(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const stopListening = (): void => {
    for (const name of STOP_SIGNALS) process.off(name, stop);
  };
  const stop = (name: NodeJS.Signals): void => {
    stopListening();
    process.exitCode = 128 + constants.signals[name];
    controller.abort();
  };
  for (const name of STOP_SIGNALS) process.on(name, stop);
  await work(controller.signal).finally(stopListening);
}

/** Lets the event loop handle signals, and waits for slow readers so that the cart's output does not pile up in memory. */
async function waitForOutput(signal: AbortSignal): Promise<void> {
  await setImmediate();
  for (const stream of [process.stdout, process.stderr]) {
    // It rejects on Ctrl-C or a closed pipe, and either ends the run by itself.
    if (isBackedUp(stream)) await once(stream, "drain", { signal }).catch(() => {});
  }
}

/**
 * Steps a started machine by the plan, and yields its frame: after each one with `everyFrame`, and otherwise after each
 * batch. Throws the cart's fault, or an OutOfStep.
 */
export async function* runFrames(
  machine: Machine,
  { replay, frames }: RunPlan,
  signal: AbortSignal,
  everyFrame = true,
  trial?: RollbackTrial,
): AsyncGenerator<number> {
  const mismatch = replay && findCartMismatch(replay, machine.options.cart);
  if (mismatch) printWarning(mismatch);
  const timeline = replay && new Timeline(machine, { replay, rewind: false });
  const stepOnce = (): boolean => {
    if (machine.frame >= frames) return false;
    const wasRecorded = timeline?.stepRecorded();
    if (timeline?.outOfStep) throw timeline.outOfStep;
    if (!wasRecorded && machine.status === "ended") return false;
    // Past the replay nothing is recorded, so that an endless run takes no more memory.
    if (!wasRecorded) machine.step(NO_INPUT, trial !== undefined);
    return true;
  };
  const stepAndGoBack = (trial: RollbackTrial): boolean =>
    trial.step(machine, replay?.frames[machine.frame] ?? NO_INPUT, stepOnce);
  // A trial's frames are too many to share one guard.
  const stepSome = (): boolean =>
    trial ? stepAndGoBack(trial) : everyFrame ? stepOnce() : machine.stepBatch(stepOnce);
  while (!signal.aborted && stepSome()) {
    yield machine.frame;
    await waitForOutput(signal);
  }
}
