import { Sampler } from "../../console/debug/profile/sampler.ts";
import type { Tracer } from "../../console/debug/tracer.ts";

/** Some systems count processor time only at each tick of their scheduler. */
const FINEST_TICK_MS = 0.2;

function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function hasFineClock(): boolean {
  const readings = new Set<number>();
  for (const end = performance.now() + 10 * FINEST_TICK_MS; performance.now() < end && readings.size < 10; )
    readings.add(processorMs());
  return readings.size === 10;
}

/** A sampler that other programs disturb little, where the system lets it tell their time from the cart's. */
export function createSampler(tracer: Tracer): Sampler {
  // The look at the clock may itself be made to wait, so it gets a second try.
  return new Sampler(tracer, hasFineClock() || hasFineClock() ? processorMs : undefined);
}
