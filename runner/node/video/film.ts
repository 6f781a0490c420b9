import type { Machine } from "../../console/machine.ts";
import type { RgbaImage } from "../../formats/image/rgba-image.ts";
import { stretchImage } from "../../graphics/resize.ts";
import { runFrames } from "../cli/run-loop.ts";
import type { RunPlan } from "../cli/run-plan.ts";
import type { ChromiumBackend } from "../webgl/chromium-backend.ts";
import type { VideoFormat } from "./receiver-command.ts";

/** A video keeps the size and rate that the cart started with. */
export function formatOf({ screenSurface, clock }: Machine): VideoFormat {
  return { width: screenSurface.width, height: screenSurface.height, rate: clock.nominalFps };
}

/** A cart that follows the display follows the video instead. A replay keeps the steps that it was recorded with. */
export function useVideoRate(machine: Machine, { replay }: RunPlan): void {
  if (!replay) machine.setDisplayFps(formatOf(machine).rate);
}

/**
 * Runs a started machine by the plan, and yields the frames of its video, top row first. They follow the console's
 * clock, as the sound does: where the cart steps at another rate, its frames are repeated or skipped.
 */
export async function* film(
  machine: Machine,
  plan: RunPlan,
  signal: AbortSignal,
  gpu?: ChromiumBackend,
): AsyncGenerator<RgbaImage> {
  const { width, height, rate } = formatOf(machine);
  useVideoRate(machine, plan);
  let filmed = 0;
  for await (const _frame of runFrames(machine, plan, signal)) {
    const due = Math.max(Math.round((machine.clock.timeMs * rate) / 1000), 1);
    await gpu?.keepUp();
    if (filmed >= due) continue;
    const image = stretchImage(gpu ? await gpu.screenOf(machine) : machine.screen(), width, height);
    for (; filmed < due; filmed++) yield image;
  }
}
