// Describes the frames that a failed guard hands over to the interpreter.
import { ENDING, type Ending } from "../../../engine/fast/workspace.ts";
import type { Checkpoint, Node } from "../ir/graph.ts";
import { KIND } from "../watch/kinds.ts";
import type { Profile, Site } from "../watch/profile.ts";
import type { Activation, Form, Restart, Value, Variables } from "./state.ts";

/** A constant's bits, or the index of a value among the checkpoint's. `number` is a double that may be an int. */
export type SavedValue = bigint | { readonly form: Form | "number"; readonly index: number };

export interface SavedFrame {
  readonly profile: Profile;
  /** The instruction to run. In a frame that throws or waits for a call, the one that does. */
  readonly site: Site;
  readonly callee: SavedValue;
  /** Arguments, variables, `this` and `new.target`. Undefined for those that are dead or captured. */
  readonly slots: readonly (SavedValue | undefined)[];
  readonly stack: readonly SavedValue[];
  /** How an inlined function was called. */
  readonly call?: { readonly ending: Ending; readonly copiesArguments: boolean; readonly gap: number };
}

export interface Handover {
  /** The outermost first. */
  readonly frames: readonly SavedFrame[];
  /** Whether the innermost goes on by throwing: after its instruction, or before it when a loop is interrupted. */
  readonly throws: "no" | "after" | "before";
}

export function describeRestart(
  restart: Restart,
  throws: Handover["throws"],
): Checkpoint & { readonly handover: Handover } {
  const values: Node[] = [];
  const save = ({ node, form, kinds }: Value): SavedValue => {
    if (typeof node.constant === "bigint" && node.op === "constant") return node.constant;
    const index = values.includes(node) ? values.indexOf(node) : values.push(node) - 1;
    return { form: form === "double" && kinds & KIND.int ? "number" : form, index };
  };
  const frames: SavedFrame[] = [];
  // An exception needs only what a handler reads, and the iterators that it must close.
  let isUnwinding = throws !== "no";
  for (
    let at: (Variables & { activation: Activation; site: Site }) | undefined = restart;
    at;
    at = at.activation.caller
  ) {
    const { site, activation } = at;
    const { profile, caller } = activation;
    const { point } = site;
    const needed = isUnwinding ? point.handler : point;
    const isNeeded = (slot: number): boolean =>
      (needed !== undefined && profile.flow.isLive(needed, slot)) ||
      (slot === profile.flow.receiverSlot && caller?.ending === ENDING.construct);
    frames.unshift({
      profile,
      site,
      callee: save(activation.callee),
      slots: at.slots.map((value, slot) => (value && isNeeded(slot) ? save(value) : undefined)),
      stack: (isUnwinding ? at.stack.slice(0, (point.marker?.position ?? -1) + 1) : at.stack).map(save),
      call: caller && { ending: caller.ending, copiesArguments: caller.copiesArguments, gap: caller.gap },
    });
    isUnwinding &&= !point.handler;
  }
  return { values, handover: { frames, throws } };
}
