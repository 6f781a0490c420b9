import { ConsoleError } from "../../base/errors.ts";
import type { Fault } from "../fault.ts";
import type { Machine, Snapshot } from "../machine.ts";
import { CANCELLED, type Progress, type Search } from "./types.ts";

/** A machine between frames, whether or not it has failed. */
export interface Standing {
  readonly snapshot: Snapshot;
  readonly fault: Fault | undefined;
}

export interface Errand {
  /** Asked between slices. */
  isCancelled(): boolean;
  onProgress?(progress: Progress): void;
  /** How long the first slice may take. Most questions are answered in it. */
  readonly firstSliceMs?: number;
}

const [FIRST_SLICE_MS, SLICE_MS] = [150, 80];

export function standingOf(machine: Machine): Standing {
  const { fault } = machine;
  machine.fault = undefined;
  try {
    return { snapshot: machine.snapshot(), fault };
  } finally {
    machine.fault = fault;
  }
}

export function returnTo(machine: Machine, { snapshot, fault }: Standing): void {
  machine.restore(snapshot);
  machine.fault = fault;
}

/** Lets `work` take the machine anywhere, and then puts it back. */
export function borrow<T>(machine: Machine, work: (home: Standing) => T): T {
  if (!machine.canRestore)
    throw new ConsoleError("The cart was stopped in a way that cannot be looked into. Restart it");
  const home = standingOf(machine);
  try {
    return work(home);
  } finally {
    if (machine.canRestore) returnTo(machine, home);
  }
}

/** Runs a search in slices. Between them the machine is back where it was, so nothing else need know of the search. */
export async function runInSlices<T>(
  machine: Machine,
  search: Search<T>,
  errand: Errand,
  onBorrow: (home: Standing) => void,
): Promise<T> {
  let reached: Standing | undefined;
  for (let sliceMs = errand.firstSliceMs ?? FIRST_SLICE_MS; ; sliceMs = Math.min(sliceMs, SLICE_MS)) {
    if (errand.isCancelled()) throw new ConsoleError(CANCELLED);
    const next = borrow(machine, (home) => {
      const deadline = performance.now() + sliceMs;
      onBorrow(home);
      if (reached) returnTo(machine, reached);
      let result = search.next();
      while (!result.done && performance.now() < deadline) result = search.next();
      if (!result.done) reached = standingOf(machine);
      return result;
    });
    if (next.done) return next.value;
    errand.onProgress?.(next.value);
    await new Promise((resolve) => setTimeout(resolve));
  }
}
