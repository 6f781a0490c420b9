import { ATOM } from "../../../engine/code-layout.ts";
import { stringOfAtom, textOfAtom } from "../../../engine/fast/objects.ts";
import type { Opcode } from "../../../engine/fast/opcodes.ts";
import { TAG } from "../../../engine/layout.ts";
import type { Builder } from "../ir/builder.ts";
import type { Node } from "../ir/graph.ts";
import type { Arithmetic } from "../ir/operations.ts";
import { isOnly, KIND, NULLISH, NUMBER, TEXT } from "../watch/kinds.ts";
import { numericPair } from "./arithmetic.ts";
import { interpret } from "./interpreted.ts";
import type { Value } from "./state.ts";
import type { Translation } from "./translation.ts";
import { asDouble, asObject, boolean, boxed, expected, hasTags, isOfKinds, truthOf } from "./values.ts";

/** On ints, and on doubles. */
const ORDERS: Partial<Record<Opcode, readonly [Arithmetic, Arithmetic]>> = {
  lt: ["i32.lt_s", "f64.lt"],
  lte: ["i32.le_s", "f64.le"],
  gt: ["i32.gt_s", "f64.gt"],
  gte: ["i32.ge_s", "f64.ge"],
};
const EQUALITY = ["i32.eq", "f64.eq"] as const;
/** Two of these are the same only if their bits are. */
const BY_IDENTITY = KIND.object | KIND.boolean | KIND.symbol | NULLISH;

function compareNumbers(
  t: Translation,
  [left, right]: Value[],
  [onInts, onDoubles]: readonly [Arithmetic, Arithmetic],
): Node {
  if (left.form === "int" && right.form === "int") return t.b.op(onInts, left.node, right.node);
  return t.b.op(onDoubles, asDouble(t, left), asDouble(t, right));
}

function isNullish(b: Builder, value: Value): Node {
  return isOfKinds(b, value, NULLISH, (node) => hasTags(b, node, TAG.null, 2));
}

function isOfTag(b: Builder, value: Value, name: "null" | "undefined" | "boolean" | "symbol"): Node {
  return isOfKinds(b, value, KIND[name], (node) => hasTags(b, node, TAG[name], 1));
}

function isText(b: Builder, value: Value): Node {
  return isOfKinds(b, value, TEXT, (node) => hasTags(b, node, TAG.string, 2));
}

function isNumber(b: Builder, value: Value): Node {
  const isDouble = (node: Node): Node => b.not(hasTags(b, node, TAG.bigInt, TAG.shortBigInt - TAG.bigInt + 1));
  return isOfKinds(b, value, NUMBER, (node) => b.op("i32.or", hasTags(b, node, TAG.int, 1), isDouble(node)));
}

/** `typeof value === name`, where a tag tells. */
function hasType(t: Translation, value: Value, name: string): Node | undefined {
  if (name === "number") return isNumber(t.b, value);
  if (name === "string") return isText(t.b, value);
  return name === "boolean" || name === "undefined" || name === "symbol" ? isOfTag(t.b, value, name) : undefined;
}

function strictlyEqual(t: Translation, left: Value, right: Value): Node {
  const { b, site } = t;
  const typeTest = left.typeOf && right.atom && hasType(t, left.typeOf, textOfAtom(t.runtime.memory, right.atom));
  if (typeTest) return typeTest;
  if (left.form === right.form && (left.form === "object" || left.form === "boolean"))
    return b.op("i32.eq", left.node, right.node);
  for (const [one, other] of [
    [left, right],
    [right, left],
  ]) {
    if (one.kinds === KIND.null || one.kinds === KIND.undefined)
      return isOfTag(b, other, one.kinds === KIND.null ? "null" : "undefined");
    if (isOnly(one.kinds, BY_IDENTITY)) return b.op("i64.eq", boxed(b, left), boxed(b, right));
  }
  const pair = numericPair(t, left, right);
  if (pair) return compareNumbers(t, pair, EQUALITY);
  for (const [one, other] of [
    [left, right],
    [right, left],
  ]) {
    const seen = expected(other, other === left ? site.second : site.top);
    if (one.form !== "int" || other.form !== "any" || site.isGeneral || seen & KIND.double) continue;
    t.guard(hasTags(b, other.node, TAG.bigInt, TAG.shortBigInt - TAG.bigInt + 1));
    return b.op("i64.eq", boxed(b, one), other.node);
  }
  return b.op("strictlyEquals", boxed(b, left), boxed(b, right));
}

/** Undefined if the operands may have to be converted. */
function looselyEqual(t: Translation, left: Value, right: Value): Node | undefined {
  const { b, site } = t;
  if (isOnly(right.kinds, NULLISH)) return isNullish(b, left);
  if (isOnly(left.kinds, NULLISH)) return isNullish(b, right);
  const pair = numericPair(t, left, right);
  if (pair) return compareNumbers(t, pair, EQUALITY);
  const seen = site.isGeneral ? 0 : expected(left, site.second) | expected(right, site.top);
  if (seen === KIND.object) return b.op("i32.eq", asObject(t, left), asObject(t, right));
  if (!isOnly(seen, TEXT)) return undefined;
  t.guard(isText(b, left));
  t.guard(isText(b, right));
  return strictlyEqual(t, left, right);
}

function replaceOperands(t: Translation, result: Node | undefined): void {
  if (!result) {
    interpret(t);
    return;
  }
  t.pop(t.site.point.pops);
  t.push(boolean(result));
}

export function order(t: Translation): void {
  const ops = ORDERS[t.site.point.op];
  const pair = numericPair(t, t.peek(1), t.peek());
  replaceOperands(t, pair && ops && compareNumbers(t, pair, ops));
}

export function equality(t: Translation): void {
  const { op } = t.site.point;
  const isEqual = (op.startsWith("strict") ? strictlyEqual : looselyEqual)(t, t.peek(1), t.peek());
  replaceOperands(t, isEqual && op.endsWith("neq") ? t.b.not(isEqual) : isEqual);
}

function typeName(t: Translation, value: Value): Value {
  return { node: t.ask("typeOf", [boxed(t.b, value)]), form: "any", kinds: KIND.string, typeOf: value };
}

export function typeOf(t: Translation): void {
  t.push(typeName(t, t.pop(1)[0]));
}

export function test(t: Translation): void {
  const { b } = t;
  const { op } = t.site.point;
  const value = t.peek();
  if (op === "lnot") replaceOperands(t, b.not(truthOf(t, value)));
  else if (op === "is_undefined_or_null") replaceOperands(t, isNullish(b, value));
  else if (op !== "typeof_is_function") replaceOperands(t, isOfTag(b, value, op === "is_null" ? "null" : "undefined"));
  else {
    const isFunction = (): Node =>
      b.op("i32.eq", b.op("i32.wrap_i64", typeName(t, value).node), stringOfAtom(t.runtime.memory, ATOM.function) ?? 0);
    replaceOperands(t, value.kinds & KIND.object ? isFunction() : b.i32(0));
  }
}

export function instanceOf(t: Translation): void {
  const { b, site } = t;
  if (site.isGeneral || expected(t.peek(), site.top) !== KIND.object) {
    interpret(t);
    return;
  }
  const inputs = [boxed(b, t.peek(1)), asObject(t, t.peek()), t.runtime.builtIn("hasInstance")];
  const answer = t.ask("isInstance", inputs);
  // It reads both shapes and values, so no one region covers it.
  answer.isPinned = true;
  t.guard(b.op("i32.ge_s", answer, 0));
  replaceOperands(t, answer);
}
