// The translator of each instruction that goes on to the next. One that has none is left to the interpreter's own code.
import { INNER_TAG } from "../../../engine/code-layout.ts";
import { Bytecode } from "../../../engine/fast/bytecode.ts";
import { stringOfAtom } from "../../../engine/fast/objects.ts";
import type { Opcode } from "../../../engine/fast/opcodes.ts";
import { BYTECODE_FUNCTION, TAG } from "../../../engine/layout.ts";
import { catchingMarker, SPECIAL } from "../watch/flow.ts";
import { COUNTED, isOnly, KIND, kindOfTag } from "../watch/kinds.ts";
import { binary, unary } from "./arithmetic.ts";
import { call, construct, knownObject, MOST_ROOM } from "./calls.ts";
import { equality, instanceOf, order, test, typeOf } from "./comparisons.ts";
import { getElement, setElement } from "./elements.ts";
import { type CallArguments, interpret } from "./interpreted.ts";
import { closeIteration, startIteration, stepIteration } from "./iteration.ts";
import { checkBrand, defineField, getProperty, setProperty, usePrivateField } from "./properties.ts";
import type { Value } from "./state.ts";
import type { Translation } from "./translation.ts";
import {
  asObject,
  boolean,
  boxed,
  constant,
  double,
  doubleOfBits,
  expected,
  int,
  object,
  putValue,
  retained,
  STRUCTURE,
} from "./values.ts";
import { changeVariable, closeVariable, getVariable, setVariable } from "./variables.ts";

type Translator = (t: Translation, args: CallArguments | undefined) => void;

/** What each leaves of its operands, by their indices. */
// biome-ignore format: a table
const SHUFFLES: Partial<Record<Opcode, readonly number[]>> = {
  drop: [], nip: [1], nip1: [1, 2], dup: [0, 0], dup1: [0, 0, 1], dup2: [0, 1, 0, 1], dup3: [0, 1, 2, 0, 1, 2],
  insert2: [1, 0, 1], insert3: [2, 0, 1, 2], insert4: [3, 0, 1, 2, 3], perm3: [1, 0, 2], perm4: [2, 0, 1, 3],
  perm5: [3, 0, 1, 2, 4], swap: [1, 0], swap2: [2, 3, 0, 1], rot3l: [1, 2, 0], rot3r: [2, 0, 1], rot4l: [1, 2, 3, 0],
  rot5l: [1, 2, 3, 4, 0], nop: [],
};

function shuffle(t: Translation): void {
  const operands = t.pop(t.site.point.pops);
  for (const index of SHUFFLES[t.site.point.op] ?? []) t.push(operands[index]);
}

/** A function holds its constants, and an inlined one may be freed before the code is done with them. */
function literal(t: Translation, tag: number, payload: number): Value {
  const value = constant(t.b, tag, payload);
  const { level, callee } = t.activation;
  if (level === 0 || !(value.kinds & COUNTED)) return value;
  const node = t.b.add("literal", "i64", [callee.node], value.node.constant);
  node.holding = "borrowed";
  node.after = t.activation.after ? [t.activation.after] : [];
  return { ...value, node };
}

function pushConstant(t: Translation): void {
  const { memory } = t.runtime;
  const at = t.activation.profile.bytecode.constantAt(t.site.point.operand);
  const [tag, payload] = [memory.tagAt(at), memory.word(at)];
  if (kindOfTag(tag) === KIND.double) t.push(double(t.b.f64(doubleOfBits(memory.view.getBigUint64(at, true))), 0));
  else t.push(tag === TAG.int ? int(t.b.i32(payload)) : literal(t, tag, payload));
}

function pushAtom(t: Translation): void {
  const atom = t.site.point.operand;
  const string = stringOfAtom(t.runtime.memory, atom);
  if (string === undefined) interpret(t);
  else t.push({ ...literal(t, TAG.string, string), atom });
}

function pushSlot(t: Translation, slot: number): void {
  const value = t.state.slots[slot];
  if (!value) throw new Error("A dead slot is read");
  t.push(value.form === "any" && value.node.op !== "constant" ? { ...value, isFresh: true } : value);
}

function pushSpecial(t: Translation, args: CallArguments | undefined): void {
  const { callee, profile, after } = t.activation;
  const { operand } = t.site.point;
  if (operand === SPECIAL.callee) t.push(callee);
  else if (operand === SPECIAL.newTarget) pushSlot(t, profile.flow.newTargetSlot);
  else if (operand !== SPECIAL.homeObject || t.site.isGeneral) interpret(t, args);
  else {
    const home = t.b.follow(callee.node, BYTECODE_FUNCTION.homeObject, STRUCTURE, after);
    const held = t.b.add("copy", "i32", [home]);
    held.after = [t.guard(home) ?? home];
    held.holding = "borrowed";
    t.push(object(held));
  }
}

function newObject(t: Translation): void {
  const { point, profile } = t.site;
  let fields = 0;
  // The literal's fields are defined while the object is the stack's second value, until it is taken off.
  for (const { op, depth } of profile.flow.points.slice(point.index + 1, point.index + 20 * MOST_ROOM)) {
    if (depth <= point.depth) break;
    if (op === "define_field" && depth === point.depth + 2) fields++;
  }
  let room = 2;
  while (room < Math.min(fields, MOST_ROOM)) room = Math.max(room + 1, (room * 3) >> 1);
  const cache = t.shapeCache;
  t.enterEngine();
  const made = t.call("newObject", [cache, room], []);
  t.throwIfException(made);
  t.push(knownObject(t, made));
}

function newArray(t: Translation): void {
  const { b, operands } = t;
  const elements = t.pop(t.site.point.pops);
  t.enterEngine();
  for (const [index, value] of elements.entries()) putValue(b, operands, index, retained(b, value));
  const made = t.call("newArray", [b.addressOf(operands), elements.length], []);
  t.throwIfException(made);
  t.push(knownObject(t, made));
}

function newClosure(t: Translation): void {
  const { memory } = t.runtime;
  const inner = new Bytecode(memory, memory.word(t.activation.profile.bytecode.constantAt(t.site.point.operand)));
  if (!inner.isOrdinary) {
    interpret(t);
    return;
  }
  const cache = t.shapeCache;
  t.enterEngine();
  const made = t.call("newClosure", [inner.address, t.outerVariables, t.b.addressOf(t.activation.frame), cache], []);
  t.throwIfException(made);
  t.push(knownObject(t, made));
}

function setName(t: Translation): void {
  const { b } = t;
  t.enterEngine();
  t.throwUnless(
    b.op("i32.ge_s", t.call("JS_DefineObjectName", [t.runtime.context, boxed(b, t.peek()), t.site.point.operand]), 0),
  );
}

/** For a conversion that leaves values of these kinds as they are. */
function unlessAlready(kinds: number): Translator {
  return (t) => {
    const value = t.peek();
    if (isOnly(value.kinds, kinds) && value.form !== "double") return;
    if (kinds !== KIND.object || t.site.isGeneral || expected(value, t.site.top) !== KIND.object) return interpret(t);
    t.push(object(asObject(t, t.pop(1)[0])));
  };
}

function each(translator: Translator, ...ops: Opcode[]): Partial<Record<Opcode, Translator>> {
  return Object.fromEntries(ops.map((op) => [op, translator]));
}

const TRANSLATORS: Readonly<Partial<Record<Opcode, Translator>>> = {
  ...Object.fromEntries(Object.keys(SHUFFLES).map((op) => [op, shuffle])),
  push_i32: (t) => t.push(int(t.b.i32(t.site.point.operand))),
  push_false: (t) => t.push(boolean(t.b.i32(0))),
  push_true: (t) => t.push(boolean(t.b.i32(1))),
  undefined: (t) => t.push(constant(t.b, TAG.undefined)),
  null: (t) => t.push(constant(t.b, TAG.null)),
  push_const: pushConstant,
  push_atom_value: pushAtom,
  push_this: (t) => pushSlot(t, t.activation.profile.flow.receiverSlot),
  special_object: pushSpecial,
  object: newObject,
  array_from: newArray,
  fclosure: newClosure,
  set_name: setName,
  catch: (t) => t.push(constant(t.b, INNER_TAG.catchOffset, t.site.point.operand)),
  nip_catch(t): void {
    const value = t.peek();
    t.state.stack.length = catchingMarker(t.site.point)?.position ?? 0;
    t.push(value);
  },
  check_ctor(t): void {
    pushSlot(t, t.activation.profile.flow.newTargetSlot);
    const [target] = t.pop(1);
    if (target.form !== "object") t.guard(t.b.op("i32.eq", t.b.op("tag", boxed(t.b, target)), TAG.object), "exception");
  },
  to_object: unlessAlready(KIND.object),
  to_propkey: unlessAlready(KIND.int | KIND.string | KIND.symbol),
  ...each(getVariable, "get_loc", "get_loc_check", "get_var_ref", "get_var_ref_check", "get_var", "get_var_undef"),
  ...each(
    setVariable,
    "put_loc",
    "set_loc",
    "set_loc_uninitialized",
    "put_loc_check",
    "set_loc_check",
    "put_loc_check_init",
  ),
  ...each(setVariable, "put_var_ref", "set_var_ref", "put_var_ref_check", "put_var_ref_check_init"),
  ...each(changeVariable, "inc_loc", "dec_loc", "add_loc"),
  close_loc: closeVariable,
  ...each(binary, "add", "sub", "mul", "div", "mod", "pow", "and", "or", "xor", "shl", "sar", "shr"),
  ...each(unary, "neg", "plus", "not", "inc", "dec", "post_inc", "post_dec"),
  ...each(order, "lt", "lte", "gt", "gte"),
  ...each(equality, "eq", "neq", "strict_eq", "strict_neq"),
  ...each(test, "lnot", "is_undefined", "is_null", "is_undefined_or_null", "typeof_is_undefined", "typeof_is_function"),
  typeof: typeOf,
  instanceof: instanceOf,
  ...each(getProperty, "get_field", "get_field2"),
  put_field: setProperty,
  ...each(defineField, "define_field", "define_private_field"),
  ...each(usePrivateField, "get_private_field", "put_private_field"),
  check_brand: checkBrand,
  ...each(getElement, "get_array_el", "get_array_el2", "get_array_el3"),
  put_array_el: setElement,
  for_of_start: startIteration,
  for_of_next: (t) => stepIteration(t).either(),
  iterator_close: closeIteration,
  ...each(
    (t) => {
      const result = call(t);
      if (result) t.push(result);
    },
    ...(["call", "call_method", "tail_call", "tail_call_method"] as const),
  ),
  call_constructor: construct,
};

/** @param args Those of the compiled function, if the instruction is its own. */
export function translateInstruction(t: Translation, args: CallArguments | undefined): void {
  const { op } = t.site.point;
  (TRANSLATORS[op] ?? interpret)(t, op === "special_object" || op === "rest" || op === "init_ctor" ? args : undefined);
}
