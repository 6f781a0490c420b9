// What the author is told of an edit.
import type { CompileProblem } from "../../compile/compile-error.ts";
import { type Fault, placeOf } from "../fault.ts";
import type { Patched } from "./live-program.ts";

export interface EditResult {
  /** After "needs-replay" the game goes on with what could be patched, and after "failed" without the edit. */
  readonly outcome: "patched" | "assets" | "unchanged" | "needs-replay" | "failed";
  /** Sentences on what happened, and why. */
  readonly detail: string;
  readonly problems: readonly CompileProblem[];
  /** Why the game differs from its code until it is replayed, through this edit or an earlier one. Completes "because ...". */
  readonly replayReason?: string;
  /** "must" if there is no game left to patch; "may" if a replay would be quick, and might reach the same situation. */
  readonly replay?: "must" | "may";
}

const NAMES_SHOWN = 3;

function listOf(names: readonly string[]): string {
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "";
  return names.slice(0, NAMES_SHOWN).join(", ") + more;
}

/** @param reasons All that the game waits for a replay for. */
export function resultOfPatch(
  { ranCode, changed, swapped, usedAtStart, remarks, newReasons, refusal }: Patched,
  reasons: readonly string[],
): EditResult {
  const common = { problems: [], ...(reasons.length > 0 && { replayReason: newReasons[0] ?? reasons[0] }) };
  if (refusal) return { ...common, outcome: "failed", detail: `${refusal}. The game keeps the old one.` };
  if (newReasons.length > 0)
    return {
      ...common,
      outcome: "needs-replay",
      detail: `The game goes on, but not all of this edit shows, because ${newReasons[0]}.`,
    };
  const waiting = reasons.length > 0 ? [`An earlier edit waits for a replay, because ${reasons[0]}.`] : [];
  const caveats = [
    ...remarks.slice(0, 1),
    ...(usedAtStart.length > 0 ? [`Start-up code used the old ${listOf(usedAtStart)}.`] : []),
    ...waiting,
  ];
  const say = (outcome: EditResult["outcome"], first: string): EditResult => ({
    ...common,
    outcome,
    detail: [first, ...caveats].join(" "),
  });
  if (changed.length > 0 || (ranCode && swapped.length === 0))
    return say("patched", `Patched ${listOf(changed) || "the code"}, with the state kept.`);
  return swapped.length > 0
    ? say("assets", `Swapped in ${listOf(swapped)}, with the state kept.`)
    : say("unchanged", "The edit changes nothing that runs.");
}

export function resultOfRefusal(reason: string): EditResult {
  return {
    outcome: "needs-replay",
    detail: `The game goes on without this edit, because ${reason}.`,
    problems: [],
    replayReason: reason,
  };
}

export function resultOfLostGame(reason: string): EditResult {
  return {
    outcome: "needs-replay",
    detail: `The game cannot go on, because ${reason}.`,
    problems: [],
    replayReason: reason,
    replay: "must",
  };
}

export function problemsOfFault({ message, stack: [place], sourceLine, caret }: Fault): CompileProblem[] {
  return [{ file: place?.file ?? "", line: place?.line ?? 0, column: place?.column ?? 0, message, sourceLine, caret }];
}

export function describeFault({ message, stack: [place] }: Fault): string {
  return `${place ? `${placeOf(place)}: ` : ""}${message.replace(/[.?]?$/, (end) => end || ".")}`;
}

export function resultOfFault(fault: Fault): EditResult {
  // What the new code needs may be set by code that has had its turn.
  const isLate = fault.message.startsWith("TypeError");
  const detail = `${describeFault(fault)} The game goes on without this edit.`;
  return {
    outcome: "failed",
    detail,
    problems: problemsOfFault(fault),
    ...(isLate && { replayReason: "the edit failed in the middle of the game" }),
  };
}

export const NOT_COMPILED: EditResult = {
  outcome: "failed",
  detail: "The edit does not compile, so the game goes on as it was.",
  problems: [],
};
