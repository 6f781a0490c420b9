// The slow path of every instruction: the interpreter's own code runs just that one, on operands that are put in the frame.
import { FRAME } from "../../../engine/code-layout.ts";
import { RESUME, RESUME_FLAG } from "../../../engine/fast/workspace.ts";
import { TAG, VALUE } from "../../../engine/layout.ts";
import type { Node } from "../ir/graph.ts";
import { ANY } from "../watch/kinds.ts";
import type { Value } from "./state.ts";
import type { Translation } from "./translation.ts";
import { boxed, constant, putValue, retained, takeValue } from "./values.ts";

/** The arguments of the compiled function, for the instructions that read them all. */
export interface CallArguments {
  readonly count: Node;
  readonly values: Node;
}

/** Runs the instruction, which takes these operands over. `afterwards` comes before an exception is passed on. */
export function runInstruction(
  t: Translation,
  operands: readonly Value[],
  args?: CallArguments,
  afterwards?: () => void,
): void {
  const { b, activation, site, operands: place } = t;
  t.tally.interpretedRuns += site.count;
  t.enterEngine(0, site.point.offset);
  for (const [index, operand] of operands.entries()) putValue(b, place, index, retained(b, operand));
  t.setField(activation, RESUME.firstOwned, b.addressOf(place));
  t.setField(
    activation,
    FRAME.operandsEnd,
    b.addressOf({ ...place, offset: place.offset + operands.length * VALUE.bytes }),
  );
  const nothing = constant(b, TAG.undefined);
  const newTarget = boxed(b, (args && t.state.slots[activation.profile.flow.newTargetSlot]) ?? nothing);
  const flags = RESUME_FLAG.resume | RESUME_FLAG.oneInstruction;
  const frame = b.addressOf(activation.frame);
  const result = t.call("interpret", [
    frame,
    nothing.node,
    nothing.node,
    newTarget,
    args?.count ?? 0,
    args?.values ?? 0,
    flags,
  ]);
  result.holding = "none";
  afterwards?.();
  t.throwIfException(result);
}

export function takeResults(t: Translation, count: number): Value[] {
  return Array.from({ length: count }, (_, index) => ({
    node: takeValue(t.b, t.operands, index),
    form: "any",
    kinds: ANY,
    isFresh: index === count - 1,
  }));
}

export function interpret(t: Translation, args?: CallArguments): void {
  const { op, operand, pops, pushes } = t.site.point;
  // This one finds its three operands at depths that its own operand gives.
  const reach = op === "copy_data_properties" ? 1 + Math.max(operand & 3, (operand >> 2) & 7, operand >> 5) : pops;
  runInstruction(t, t.pop(reach), args);
  t.push(...takeResults(t, reach - pops + pushes));
}
