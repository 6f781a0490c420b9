import type { FileMap } from "../../base/paths.ts";
import type { Cart, Program } from "../../formats/cart/cart.ts";
import { neededFeatures } from "../../formats/cart/needed-features.ts";
import { CartFault } from "../fault.ts";
import type { Machine } from "../machine.ts";
import type { Timeline } from "../timeline/timeline.ts";
import { LiveProgram } from "./live-program.ts";

export interface Version {
  readonly cart: Cart;
  readonly program: Program;
}

export type EditResult =
  | { readonly outcome: "patched" | "assets" | "unchanged" | "failed"; readonly detail: string }
  /** `reason` completes "because ...". */
  | { readonly outcome: "needs-replay"; readonly reason: string };

const NAMES_SHOWN = 3;

function listOf(names: readonly string[]): string {
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "";
  return names.slice(0, NAMES_SHOWN).join(", ") + more;
}

function sameBytes(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  if (a === b) return true;
  if (a === undefined || a.length !== b?.length) return false;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return at === a.length;
}

function changedPaths(before: FileMap, after: FileMap): string[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter(
    (path) => !sameBytes(before.get(path), after.get(path)),
  );
}

function needsReplay(reason: string): EditResult {
  return { outcome: "needs-replay", reason };
}

/** Keeps one run of a cart up to date with its author's edits, wherever on its timeline it stands. */
export class LiveEdits {
  /** Make the machine with `code.program` and with `code` among its devices, and start it with `code.start`. */
  readonly code: LiveProgram;

  constructor(private latest: Version) {
    this.code = new LiveProgram(latest.program);
  }

  /** With `redraws`, the current frame is run again with the edit, for a paused game to show it. */
  apply(timeline: Timeline, edited: Version, redraws: boolean): EditResult {
    const { machine } = timeline;
    const [before, after] = [machine.options.cart.manifest, edited.cart.manifest];
    if (before.memory !== after.memory || before.id !== after.id || before.cleanEdges !== after.cleanEdges)
      return needsReplay("cart.json changed");
    const feature = this.newFeature(machine, edited);
    if (feature) return needsReplay(`the cart now needs the feature "${feature}"`);
    if (machine.status === "ended") return needsReplay("the cart had ended");
    const { frame } = timeline;
    const stepsBack = machine.fault !== undefined || (redraws && timeline.earliestFrame < frame);
    if (stepsBack && !this.seek(timeline, frame - 1)) return needsReplay("the cart had stopped");
    this.latest = edited;
    const result = this.catchUp(timeline);
    if (stepsBack && redraws) this.seek(timeline, frame);
    const misfit = this.code.replayReasonFor(machine.fault);
    return misfit ? needsReplay(misfit) : result;
  }

  /** Call this before a frame of new input, since going back in time also goes back to older code and files. */
  catchUp(timeline: Timeline): EditResult {
    const { machine } = timeline;
    const { cart, program } = this.latest;
    if (this.code.staleReason) return needsReplay(this.code.staleReason);
    if (machine.files.cartFiles === cart.files) return { outcome: "unchanged", detail: "Nothing has changed." };
    const patch = this.code.update(machine, program, cart.files);
    if (patch.outcome === "needs-replay") return patch;
    const { swapped, missed, refusal } = this.swapFiles(machine, cart.files);
    if (missed.length > 0) return needsReplay(`the cart had already read ${listOf(missed)}`);
    timeline.cartChanged();
    if (refusal) return { outcome: "failed", detail: `${refusal}. The game keeps the old one.` };
    if (patch.outcome === "patched") {
      const caveat = patch.usedAtStart.length > 0 ? ` Start-up code used the old ${listOf(patch.usedAtStart)}.` : "";
      return {
        outcome: "patched",
        detail: `Patched ${listOf(patch.changed) || "the code"}, with the state kept.${caveat}`,
      };
    }
    if (swapped.length > 0) return { outcome: "assets", detail: `Swapped in ${listOf(swapped)}, with the state kept.` };
    return { outcome: "unchanged", detail: "The edit changes nothing that runs." };
  }

  /** A run's features are settled at its start, so one more takes another start. */
  private newFeature({ options }: Machine, { cart, program }: Version): string | undefined {
    const before = this.latest.cart.files;
    const files = new Map([...cart.files].filter(([path, bytes]) => !sameBytes(before.get(path), bytes)));
    const needed = neededFeatures({ files, code: program.code, listed: cart.manifest.features });
    return needed.find(({ name }) => !options.features?.loaded.has(name))?.name;
  }

  private swapFiles(machine: Machine, edited: FileMap): { swapped: string[]; missed: string[]; refusal?: string } {
    const { files } = machine;
    const before = files.cartFiles;
    const used = changedPaths(before, edited).filter((path) => files.wasAskedFor(path));
    const refusals: string[] = [];
    const unswapped = machine.replaceFiles(edited, (cause) => refusals.push(cause));
    const isMissed = (path: string): boolean =>
      !before.has(path) || !edited.has(path) || unswapped.some((name) => name === path || name.startsWith(`${path}/`));
    return { swapped: used.filter((path) => !isMissed(path)), missed: used.filter(isMissed), refusal: refusals[0] };
  }

  /** Whether the machine got there in working order. A fault on the way is its state, for the host to show. */
  private seek(timeline: Timeline, frame: number): boolean {
    try {
      timeline.seek(frame);
    } catch (error) {
      if (!(error instanceof CartFault)) throw error;
    }
    return timeline.frame === frame && !timeline.machine.fault;
  }
}
