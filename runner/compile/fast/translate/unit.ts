// The two things that get compiled: a whole function, and one loop of a call that the interpreter has begun.
import { CALL_FLAG, FRAME, FRAME_OFFSET, RUNTIME_STACK, STACK_USE } from "../../../engine/code-layout.ts";
import { CONTEXT, TAG, VALUE } from "../../../engine/layout.ts";
import { Builder, type Place } from "../ir/builder.ts";
import type { Node } from "../ir/graph.ts";
import type { FlowLoop } from "../watch/flow.ts";
import { ANY, KIND } from "../watch/kinds.ts";
import type { Profile } from "../watch/profile.ts";
import { Translator } from "./control.ts";
import type { Edge } from "./joins.ts";
import type { Activation, Value } from "./state.ts";
import type { Surroundings } from "./translation.ts";
import { constant, object, putValue, release, retained, takeValue } from "./values.ts";
import { placeOfSlot } from "./variables.ts";

/** The parameters of `CALL_SIGNATURE`. */
const PARAMETER = { callee: 1, receiver: 2, newTarget: 3, count: 4, arguments: 5, flags: 6 } as const;

/** The indices of what a graph saves for every guard. A loop's saves only the first two. */
export const SAVED = { frame: 0, bottom: 1, outerFrame: 2, arguments: 3, passed: 4, count: 5 } as const;

const any = (node: Node, kinds = ANY): Value => ({ node, form: "any", kinds });
const at = (base: Node, offset = 0): Place => ({ base, offset });

function capturedSlots({ flow }: Profile): number[] {
  return flow.slots.flatMap(({ captured }, slot) => (captured === undefined ? [] : slot));
}

/** The value if the function has its own copy of the arguments, which it must then count; else `undefined`. */
function ifCopied(b: Builder, value: Node, isCopied: Node): Node {
  return b.select(value, constant(b, TAG.undefined).node, isCopied);
}

/** Puts the variables that inner functions use in the frame, as the interpreter would. */
function startCaptured(t: Translator, isCopied: Node): void {
  const { b, activation, state } = t;
  const { bytecode } = activation.profile;
  const records = { base: t.operands.base, offset: t.operands.offset + bytecode.stackSize * VALUE.bytes };
  t.enterEngine(0, 0);
  t.setField(activation, FRAME.arguments, activation.arguments.base);
  t.setField(activation, FRAME.variables, activation.variables.base);
  t.setField(activation, FRAME.captured, b.addressOf(records));
  for (let index = 0; index < bytecode.capturedCount; index++)
    b.store("i32.store", records.base, records.offset + 4 * index, 0);
  for (const slot of capturedSlots(activation.profile)) {
    const node = state.slots[slot]?.node ?? constant(b, TAG.undefined).node;
    if (slot < bytecode.argumentCount) b.effect("retain", "void", [ifCopied(b, node, isCopied)]);
    putValue(b, placeOfSlot(activation, slot), 0, node);
    state.slots[slot] = undefined;
  }
}

function finish(t: Translator, { block, state }: Edge, top: Node, outerFrame: Node, isCopied: Node): void {
  const { b, activation, runtime } = t;
  const { bytecode } = activation.profile;
  b.place(block);
  const value = retained(b, state.stack[0]);
  if (bytecode.capturedCount > 0)
    t.call("close_var_refs", [runtime.memory.runtime, bytecode.address, b.addressOf(activation.frame)], []);
  for (const slot of capturedSlots(activation.profile)) {
    const { base, offset } = placeOfSlot(activation, slot);
    const held = b.loadNow("i64.load", base, offset);
    release(b, slot < bytecode.argumentCount ? ifCopied(b, held, isCopied) : held);
  }
  if (t.hasLinked) {
    b.store("i32.store", runtime.memory.runtime + RUNTIME_STACK.frame, 0, outerFrame);
    b.effect("setStack", "void", [top]);
  }
  if (b.graph.loops.length > 0) {
    // Many short calls must lead to a poll too.
    const countdown = runtime.context + CONTEXT.pollCountdown;
    const used = b.op("i32.shr_u", b.effect("fuelUsed", "i32", []), 3);
    b.store("i32.store", countdown, 0, b.op("i32.sub", b.loadNow("i32.load", countdown, 0), used));
  }
  b.block.ending = { kind: "return", value };
}

export function translateFunction(surroundings: Surroundings, profile: Profile): Translator {
  const b = new Builder();
  const { bytecode, flow } = profile;
  const { argumentCount } = bytecode;
  const [count, passed] = [b.parameter(PARAMETER.count, "i32"), b.parameter(PARAMETER.arguments, "i32")];
  const mustCopy = b.op("i32.and", b.parameter(PARAMETER.flags, "i32"), CALL_FLAG.copyArguments);
  const isCopied = argumentCount === 0 ? b.i32(0) : b.op("i32.or", b.op("i32.lt_s", count, argumentCount), mustCopy);
  const top = b.effect("getStack", "i32", []);
  const bottom = b.op("i32.sub", top, b.select(bytecode.frameBytes(true), bytecode.frameBytes(false), isCopied));
  const frame = b.op("i32.sub", top, STACK_USE.interpreter - FRAME_OFFSET.interpreter);
  const args = b.select(bottom, passed, isCopied);
  const variables = b.op("i32.add", bottom, b.select(argumentCount * VALUE.bytes, 0, isCopied));
  const outerFrame = b.loadNow("i32.load", surroundings.runtime.memory.runtime + RUNTIME_STACK.frame, 0);
  b.graph.saved.push(frame, bottom, outerFrame, args, passed, count);

  const nothing = constant(b, TAG.undefined);
  const argument = (slot: number): Value =>
    any(b.select(b.loadNow("i64.load", passed, slot * VALUE.bytes), nothing.node, b.op("i32.gt_s", count, slot)));
  const slots = flow.slots.map((_, slot) => (slot < argumentCount ? argument(slot) : nothing));
  slots.push(any(b.parameter(PARAMETER.receiver, "i64")), any(b.parameter(PARAMETER.newTarget, "i64")));
  const callee = object(b.op("i32.wrap_i64", b.parameter(PARAMETER.callee, "i64")));
  const places = { frame: at(frame), arguments: at(args), variables: at(variables), bottom: at(bottom) };
  const activation: Activation = { profile, callee, level: 0, bytesBelow: 0, ...places };
  const t = new Translator(surroundings, b, activation, { slots, stack: [], restart: undefined, linked: 0 });
  t.entry = { args: { count, values: passed }, outerFrame };
  if (bytecode.capturedCount > 0) startCaptured(t, isCopied);
  for (const edge of t.run()) finish(t, edge, top, outerFrame, isCopied);
  return t;
}

/** The code takes the frame's variables and operands over, and always ends by handing them back. */
export function translateLoop(surroundings: Surroundings, profile: Profile, loop: FlowLoop): Translator {
  const b = new Builder();
  const { bytecode, flow } = profile;
  const frame = b.parameter(0, "i32");
  const bottom = b.effect("getStack", "i32", []);
  b.graph.saved.push(frame, bottom);
  const field = (offset: number): Node => b.loadNow("i32.load", frame, offset);
  const places = {
    frame: at(frame),
    arguments: at(field(FRAME.arguments)),
    variables: at(field(FRAME.variables)),
    bottom: at(bottom),
  };
  const activation: Activation = { profile, callee: object(field(FRAME.callee)), level: 0, bytesBelow: 0, ...places };
  const slots = flow.slots.map(({ captured }, slot): Value | undefined => {
    if (captured !== undefined) return undefined;
    const place = placeOfSlot(activation, slot);
    const node =
      slot < bytecode.argumentCount ? b.loadNow("i64.load", place.base, place.offset) : takeValue(b, place, 0);
    return any(node, ANY | KIND.uninitialised);
  });
  const t = new Translator(surroundings, b, activation, {
    slots: [...slots, undefined, undefined],
    stack: [],
    restart: undefined,
    linked: 1,
  });
  for (let index = 0; index < loop.header.first.depth; index++) t.push(any(takeValue(b, t.operands, index)));
  t.run(loop);
  return t;
}
