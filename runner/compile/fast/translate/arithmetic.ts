import type { Opcode } from "../../../engine/fast/opcodes.ts";
import { RESUME } from "../../../engine/fast/workspace.ts";
import { VALUE } from "../../../engine/layout.ts";
import type { Node } from "../ir/graph.ts";
import type { Arithmetic } from "../ir/operations.ts";
import { isOnly, KIND, NUMBER } from "../watch/kinds.ts";
import { interpret } from "./interpreted.ts";
import type { Value } from "./state.ts";
import type { Translation } from "./translation.ts";
import {
  asDouble,
  asInt,
  double,
  expected,
  fresh,
  int,
  numberResult,
  putValue,
  retained,
  takeValue,
} from "./values.ts";

const [LEAST, MOST] = [-(2 ** 31), 2 ** 31 - 1];
const ON_DOUBLES: Partial<Record<Opcode, Arithmetic>> = {
  add: "f64.add",
  sub: "f64.sub",
  mul: "f64.mul",
  div: "f64.div",
};
const ON_BITS: Partial<Record<Opcode, Arithmetic>> = {
  and: "i32.and",
  or: "i32.or",
  xor: "i32.xor",
  shl: "i32.shl",
  sar: "i32.shr_s",
  shr: "i32.shr_u",
};

/** The value as an int or a double, if only numbers are expected. A boolean counts as its number. */
export function numeric(t: Translation, value: Value, seen: number): Value | undefined {
  if (value.form === "int" || value.form === "double") return value;
  if (value.form === "boolean") return int(value.node);
  const kinds = expected(value, seen);
  if (!isOnly(kinds, NUMBER)) return undefined;
  return kinds === KIND.int ? int(asInt(t, value)) : double(asDouble(t, value), kinds);
}

/** Makes no guard unless both are numbers. */
export function numericPair(
  t: Translation,
  left: Value,
  right: Value,
  seen = [t.site.second, t.site.top],
): Value[] | undefined {
  const isNumber = (value: Value, kinds: number): boolean =>
    value.form === "boolean" || isOnly(expected(value, kinds), NUMBER);
  if (t.site.isGeneral || !isNumber(left, seen[0]) || !isNumber(right, seen[1])) return undefined;
  return [left, right].flatMap((value, index) => numeric(t, value, seen[index]) ?? []);
}

/** The low 32 bits of a double that is known to hold an integer exactly, without going through it. */
function lowBitsOf(t: Translation, { op, inputs, constant }: Node, depth = 0): Node | undefined {
  if (op === "f64.convert_i32_s" || op === "f64.convert_i32_u") return inputs[0];
  if (op === "constant")
    return Number.isInteger(constant) && Math.abs(Number(constant)) < 2 ** 40 ? t.b.i32(Number(constant)) : undefined;
  if ((op !== "f64.add" && op !== "f64.sub") || depth > 4) return undefined;
  const [left, right] = inputs.map((input) => lowBitsOf(t, input, depth + 1));
  return left && right && t.b.op(op === "f64.add" ? "i32.add" : "i32.sub", left, right);
}

/** ToInt32 of an int or a double. */
export function bitsOfNumber(t: Translation, { node, form }: Value): Node {
  return form === "int" ? node : (lowBitsOf(t, node) ?? t.b.op("toInt32", node));
}

function checkedSum(t: Translation, isAdding: boolean, left: Node, right: Node): Node {
  const { b } = t;
  const result = b.op(isAdding ? "i32.add" : "i32.sub", left, right);
  if (right.op === "constant") {
    const step = isAdding ? Number(right.constant) : -Number(right.constant);
    if (step !== 0) t.guard(step > 0 ? b.op("i32.le_s", left, MOST - step) : b.op("i32.ge_s", left, LEAST - step));
  } else {
    const other = isAdding ? b.op("i32.xor", right, result) : b.op("i32.xor", left, right);
    t.guard(b.op("i32.ge_s", b.op("i32.and", b.op("i32.xor", left, result), other), 0));
  }
  return result;
}

function checkedProduct(t: Translation, left: Node, right: Node): Node {
  const { b } = t;
  const [factor, other] = right.op === "constant" ? [right, left] : [left, right];
  if (factor.op === "constant" && Number(factor.constant) > 1) {
    const most = Math.floor(MOST / Number(factor.constant));
    t.guard(b.op("i32.le_u", b.op("i32.add", other, most), 2 * most));
    return b.op("i32.mul", left, right);
  }
  const wide = b.op("i64.mul", b.op("i64.extend_i32_s", left), b.op("i64.extend_i32_s", right));
  const result = b.op("i32.wrap_i64", wide);
  t.guard(b.op("i64.eq", wide, b.op("i64.extend_i32_s", result)));
  // 0 times a negative number is -0.
  if (![left, right].some(({ op, constant }) => op === "constant" && Number(constant) > 0) && left !== right)
    t.guard(b.op("i32.or", result, b.op("i32.ge_s", b.op("i32.or", left, right), 0)));
  return result;
}

function checkedRemainder(t: Translation, left: Node, right: Node): Node {
  const { b } = t;
  const isSafe = t.guard(right);
  const result = b.op("i32.rem_s", left, right);
  if (isSafe) result.after = [isSafe];
  t.guard(b.op("i32.or", result, b.op("i32.ge_s", left, 0)));
  return result;
}

export function power(t: Translation, base: Node, exponent: Node): Node {
  return exponent.op === "constant" && exponent.constant === 2
    ? t.b.op("f64.mul", base, base)
    : t.ask("js_pow", [base, exponent]);
}

/** @param seen The kinds of result that the interpreter got. */
export function calculate(t: Translation, op: Opcode, left: Value, right: Value, seen: number): Value {
  const { b } = t;
  const onBits = ON_BITS[op];
  if (onBits) {
    const bits = b.op(onBits, bitsOfNumber(t, left), bitsOfNumber(t, right));
    if (op !== "shr" || (right.node.op === "constant" && Number(right.node.constant) & 31)) return int(bits);
    if (seen & KIND.double) return double(b.op("f64.convert_i32_u", bits));
    t.guard(b.op("i32.ge_s", bits, 0));
    return int(bits);
  }
  if (left.form === "int" && right.form === "int" && !(seen & KIND.double)) {
    if (op === "add" || op === "sub") return int(checkedSum(t, op === "add", left.node, right.node));
    if (op === "mul") return int(checkedProduct(t, left.node, right.node));
    if (op === "mod") return int(checkedRemainder(t, left.node, right.node));
  }
  const [x, y] = [asDouble(t, left), asDouble(t, right)];
  const onDoubles = ON_DOUBLES[op];
  return numberResult(
    t,
    onDoubles ? b.op(onDoubles, x, y) : op === "pow" ? power(t, x, y) : t.ask("remainder", [x, y]),
    seen,
  );
}

/** `+` of anything. Joining strings is too common to go through the interpreter. */
export function addAnything(t: Translation, left: Value, right: Value): Value {
  const { b, activation } = t;
  const place = { base: activation.frame.base, offset: activation.frame.offset + RESUME.receiver };
  t.enterEngine();
  putValue(b, place, 0, retained(b, left));
  putValue(b, place, 1, retained(b, right));
  const end = b.addressOf({ ...place, offset: place.offset + 2 * VALUE.bytes });
  t.throwUnless(b.not(t.call("js_add_slow", [t.runtime.context, end])));
  return fresh(takeValue(b, place, 0));
}

export function binary(t: Translation): void {
  const { op } = t.site.point;
  const pair = numericPair(t, t.peek(1), t.peek());
  if (!pair && op !== "add") {
    interpret(t);
    return;
  }
  const [left, right] = t.pop(2);
  t.push(pair ? calculate(t, op, pair[0], pair[1], t.site.next.top) : addAnything(t, left, right));
}

export function unary(t: Translation): void {
  const { b, site } = t;
  const { op } = site.point;
  const value = site.isGeneral ? undefined : numeric(t, t.peek(), site.top);
  if (!value) {
    interpret(t);
    return;
  }
  const seen = site.next.top;
  t.pop(1);
  if (op === "plus" || op === "post_inc" || op === "post_dec") t.push(value);
  if (op === "not") t.push(int(b.op("i32.xor", bitsOfNumber(t, value), -1)));
  else if (op === "neg" && value.form === "int" && !(seen & KIND.double)) {
    // Neither 0 nor the least int has an opposite that is an int.
    t.guard(b.op("i32.and", value.node, MOST));
    t.push(int(b.op("i32.sub", 0, value.node)));
  } else if (op === "neg") t.push(numberResult(t, b.op("f64.neg", asDouble(t, value))));
  else if (op !== "plus") t.push(calculate(t, op.endsWith("inc") ? "add" : "sub", value, int(b.i32(1)), seen));
}
