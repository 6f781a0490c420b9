import { BYTECODE, OBJECT_BITS, STACK_USE } from "../../../engine/code-layout.ts";
import { CALL_SIGNATURE } from "../../../engine/fast/helpers.ts";
import { ENDING, RECORD, STACK_TOP } from "../../../engine/fast/workspace.ts";
import { BYTECODE_FUNCTION, CLASS, CONTEXT, TAG, VALUE } from "../../../engine/layout.ts";
import { EVERYWHERE, type Node } from "../ir/graph.ts";
import { COUNTED } from "../watch/kinds.ts";
import type { Profile } from "../watch/profile.ts";
import { family } from "../watch/watcher.ts";
import { BUILT_INS } from "./built-ins.ts";
import type { Value } from "./state.ts";
import type { Translation } from "./translation.ts";
import {
  asObject,
  boxed,
  constant,
  fresh,
  hasBits,
  object,
  putValue,
  release,
  requireClass,
  retained,
  STRUCTURE,
} from "./values.ts";

/** An object gets room for its properties at once, up to this many. */
export const MOST_ROOM = 64;

/** The one fast function that the site has called, if it is to be inlined. */
export function inlinedCallee(t: Translation): Profile | undefined {
  const { callee, isGeneral } = t.site;
  const profile = typeof callee === "number" && !isGeneral ? t.surroundings.profileOf(callee) : undefined;
  return profile && t.mayInline(profile) ? profile : undefined;
}

function idOf(t: Translation, callee: Node): Node {
  const bytecode = t.b.follow(
    callee,
    BYTECODE_FUNCTION.bytecode,
    undefined,
    requireClass(t, callee, CLASS.bytecodeFunction),
  );
  return t.b.load("i32.load16_u", bytecode, BYTECODE.id, undefined);
}

/** No id is given out twice, so after this guard all that the profile says of the function's code holds. */
export function requireFunction(t: Translation, callee: Node, { id }: Profile): Node | undefined {
  return t.guard(t.b.op("i32.eq", idOf(t, callee), id));
}

/** The callee may change its arguments where they lie, so each has a reference there until the call is over. */
function withArguments(t: Translation, args: readonly Value[], call: (count: number, values: Node) => Node): Value {
  const { b, operands } = t;
  t.enterEngine();
  for (const [index, value] of args.entries()) putValue(b, operands, index, retained(b, value));
  const result = call(args.length, b.addressOf(operands));
  for (const index of args.keys())
    release(b, b.loadNow("i64.load", operands.base, operands.offset + index * VALUE.bytes));
  t.throwIfException(result);
  return fresh(result);
}

/** Goes straight to the callee's entry, unless it has none, the stack is too deep for it, or a poll is due. */
function callBytecode(t: Translation, callee: Value, receiver: Value, args: readonly Value[]): Value {
  const { b, runtime, activation } = t;
  const record = b.op("i32.shl", idOf(t, asObject(t, callee)), RECORD.shift);
  return withArguments(t, args, (count, values) => {
    const countdown = runtime.context + CONTEXT.pollCountdown;
    const left = b.op("i32.sub", b.loadNow("i32.load", countdown, 0), 1);
    b.store("i32.store", countdown, 0, left);
    const depth = b.op("i32.sub", STACK_TOP, b.addressOf(activation.bottom));
    const hasRoom = b.op("i32.lt_u", depth, b.loadNow("i32.load", record, RECORD.start + RECORD.room));
    const entry = b.loadNow("i32.load", record, RECORD.start + RECORD.entry);
    const index = b.select(entry, runtime.entries.interpreter, b.op("i32.and", hasRoom, b.op("i32.gt_s", left, 0)));
    const inputs = [
      runtime.context,
      boxed(b, callee),
      boxed(b, receiver),
      constant(b, TAG.undefined).node,
      count,
      values,
      0,
      index,
    ];
    return t.called(b.effect("callTable", "i64", inputs, CALL_SIGNATURE), EVERYWHERE);
  });
}

/** A C function only borrows its arguments. */
function callNative(t: Translation, callee: Value, receiver: Value, args: readonly Value[]): Value {
  const { b, operands } = t;
  requireClass(t, asObject(t, callee), CLASS.cFunction);
  t.enterEngine(STACK_USE.interpreter);
  for (const [index, value] of args.entries()) putValue(b, operands, index, boxed(b, value));
  const result = t.call("js_call_c_function", [
    t.runtime.context,
    boxed(b, callee),
    boxed(b, receiver),
    args.length,
    b.addressOf(operands),
    0,
  ]);
  result.keeps = args.filter(({ kinds }) => kinds & COUNTED).map(({ node }) => node);
  t.throwIfException(result);
  return fresh(result);
}

function callBuiltIn(
  t: Translation,
  callee: Value,
  receiver: Value,
  args: readonly Value[],
  name: string,
): Value | undefined {
  const builtIn = BUILT_INS[name];
  if (!builtIn) return undefined;
  t.guard(t.b.op("i32.eq", asObject(t, callee), t.runtime.builtIn(name)));
  return builtIn(t, receiver, args, name);
}

/** Gives the result, unless the callee was never seen to return. */
export function call(t: Translation): Value | undefined {
  const { b, site } = t;
  const nothing = constant(b, TAG.undefined);
  const args = t.pop(site.point.operand);
  const [callee] = t.pop(1);
  const [receiver] = site.point.op.endsWith("method") ? t.pop(1) : [nothing];
  const profile = inlinedCallee(t);
  if (profile) {
    const pointer = asObject(t, callee);
    const after = requireFunction(t, pointer, profile);
    return t.inline(profile, {
      callee: object(pointer),
      after,
      receiver,
      newTarget: nothing,
      args,
      ending: ENDING.push,
      gap: 0,
    });
  }
  const seen = site.isGeneral ? "anything" : (site.callee ?? "anything");
  if (family(seen) === "bytecode") return callBytecode(t, callee, receiver, args);
  if (family(seen) === "native") {
    const name = String(seen).replace("builtIn ", "");
    return callBuiltIn(t, callee, receiver, args, name) ?? callNative(t, callee, receiver, args);
  }
  return withArguments(t, args, (count, values) =>
    t.call("JS_CallInternal", [
      t.runtime.context,
      boxed(b, callee),
      boxed(b, receiver),
      nothing.node,
      count,
      values,
      0,
    ]),
  );
}

function returnsNothing({ flow }: Profile): boolean {
  return flow.points.every(({ op }) => op !== "return" && !op.startsWith("tail"));
}

export function construct(t: Translation): void {
  const { b, site } = t;
  const [callee, newTarget, ...args] = t.pop(site.point.pops);
  const profile = inlinedCallee(t);
  if (!profile || !returnsNothing(profile)) {
    const inputs = (count: number, values: Node): (Node | number)[] => [
      t.runtime.context,
      boxed(b, callee),
      boxed(b, newTarget),
      count,
      values,
      0,
    ];
    t.push(withArguments(t, args, (count, values) => t.call("JS_CallConstructorInternal", inputs(count, values))));
    return;
  }
  const [pointer, target] = [asObject(t, callee), asObject(t, newTarget)];
  const after = requireFunction(t, pointer, profile);
  for (const each of [pointer, target]) t.guard(hasBits(b, each, OBJECT_BITS.isConstructor, OBJECT_BITS.isConstructor));
  requireClass(t, target, CLASS.bytecodeFunction);
  const cache = t.shapeCache;
  t.enterEngine();
  // Its `prototype` may be made only now.
  const made = t.call("newInstance", [target, cache, Math.min(site.next.room, MOST_ROOM)], [STRUCTURE]);
  t.throwIfException(made);
  const receiver = knownObject(t, made);
  const call = {
    callee: object(pointer),
    after,
    receiver,
    newTarget: object(target),
    args,
    ending: ENDING.construct,
    gap: 0,
  };
  if (t.inline(profile, call)) t.push(receiver);
}

/** For the result of a helper that makes an object. */
export function knownObject({ b }: Translation, value: Node): Value {
  const pointer = b.op("i32.wrap_i64", value);
  pointer.holding = "same";
  pointer.isPinned = true;
  return object(pointer);
}
