import { clockText } from "../../base/clock-text.ts";
import { CartFault } from "../../console/fault.ts";
import type { Machine } from "../../console/machine.ts";
import { runFrames } from "../cli/run-loop.ts";
import type { RunPlan } from "../cli/run-plan.ts";
import { UsageError } from "../cli/terminal.ts";
import { createHeadlessMachine } from "../headless.ts";
import { useVideoRate } from "./film.ts";

const TRIAL_CART_MS = 15 * 60_000;
const TRIAL_WALL_MS = 8000;
/** A cart may declare any duration, and the frames would fill the disk. */
const MAX_DECLARED_SECONDS = 6 * 3600;
/** Rounding must not add a frame to a duration that is a whole number of them. */
const SLACK = 1e-6;

/** Runs the cart in a second machine, without picture or sound, which is many times quicker than rendering it. */
async function findEnd({ options: { cart } }: Machine, plan: RunPlan, signal: AbortSignal): Promise<number> {
  const machine = await createHeadlessMachine(cart, { start: plan.start });
  const { clock } = machine;
  try {
    machine.start();
    useVideoRate(machine, plan);
    const deadline = performance.now() + TRIAL_WALL_MS;
    for await (const _frame of runFrames(machine, plan, signal, false)) {
      if (clock.timeMs < TRIAL_CART_MS && performance.now() < deadline) continue;
      throw new UsageError(
        `The cart has no end in sight: a trial run was still going after ${clockText(clock.timeMs)} of its time. ` +
          "Say how much to render with --frames <count> or --replay <file>.",
      );
    }
  } catch (error) {
    // The render meets the same fault, and reports it after the cart's log.
    if (!(error instanceof CartFault)) throw error;
  } finally {
    machine.dispose();
  }
  return machine.frame;
}

/** A number of frames. The cart's and the video's differ where the cart changes its rate. */
export interface Length {
  readonly count: number;
  readonly of: "cart" | "video";
}

/** How long to run a machine that has just started: as planned, as the cart declares, or up to its end. */
export async function findLength(machine: Machine, plan: RunPlan, signal: AbortSignal): Promise<Length> {
  const { declarations, clock } = machine;
  const { duration } = declarations;
  if (Number.isFinite(plan.frames)) return { count: plan.frames, of: "cart" };
  if (duration === undefined) return { count: await findEnd(machine, plan, signal), of: "cart" };
  if (duration <= MAX_DECLARED_SECONDS) return { count: Math.ceil(duration * clock.nominalFps - SLACK), of: "video" };
  throw new UsageError(
    `This would last over ${MAX_DECLARED_SECONDS / 3600} hours. Say how much to render with --frames <count>.`,
  );
}
