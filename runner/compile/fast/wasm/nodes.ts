// The code of each operation. It leaves the node's result on the stack.
import { ATOM_KIND_SHIFT, ATOM_STRING, SHAPE_HASH } from "../../../engine/code-layout.ts";
import type { Helper, Signature } from "../../../engine/fast/helpers.ts";
import { COLLECTABLE, DOUBLE_BIAS, PROPERTY, SHAPE, TAG } from "../../../engine/layout.ts";
import type { Node } from "../ir/graph.ts";
import { type Arithmetic, LOADS, type Load, STORES, type Store } from "../ir/operations.ts";
import type { Code } from "./code.ts";

export interface NodeSurroundings {
  /** The address of QuickJS's runtime. */
  readonly runtime: number;
  /** Leaves through the node's guard if the stack's top is not 0. */
  exitIf(node: Node): void;
}

/** Adding this leaves a double's nearest integer in its lowest bits, which is quicker than any conversion. */
const ROUNDER = 2 ** 52 + 2 ** 51;
const BIAS = Number(DOUBLE_BIAS >> 32n);
const BOXED_NAN = TAG.bigInt - 1;
const TRUNCATE_TO_I64 = 6;
const ENTRY = SHAPE.properties - PROPERTY.bytes;
/** The turns that loops without calls make between polls, where a turn of a larger loop counts as several. */
export const LOOP_FUEL = 100_000;

const tagOf = (code: Code, value: Node): Code => code.get(value).i64(32n).op("i64.shr_u").op("i32.wrap_i64");
const lowBits = (code: Code): Code => code.f64(ROUNDER).op("f64.add").op("i64.reinterpret_f64").op("i32.wrap_i64");
const isCounted = (code: Code, value: Node): Code => tagOf(code, value).i32(TAG.bigInt).op("i32.ge_u");

/** Leaves whether the double differs from the integer in `word`. */
function differsFromInt(code: Code, double: Node): Code {
  lowBits(code.get(double)).own("tee", "word").op("f64.convert_i32_s").op("i64.reinterpret_f64");
  return code.get(double).op("i64.reinterpret_f64").op("i64.ne");
}

function boxDouble(code: Code, double: Node): void {
  code.get(double).get(double).op("f64.ne").rarely().open("if", undefined, "i64").upperHalf(BOXED_NAN).op("else");
  code.get(double).op("i64.reinterpret_f64").upperHalf(BIAS).op("i64.sub").close();
}

function toInt32(code: Code, double: Node): void {
  code
    .get(double)
    .op("f64.trunc")
    .own("tee", "double")
    .op("f64.abs")
    .f64(2 ** 51)
    .op("f64.lt")
    .op("i32.eqz");
  code
    .rarely()
    .open("if", undefined, "i32")
    .own("get", "double")
    .own("get", "double")
    .f64(2 ** -32)
    .op("f64.mul");
  code
    .op("f64.floor")
    .f64(2 ** 32)
    .op("f64.mul")
    .op("f64.sub")
    .op("saturating", TRUNCATE_TO_I64)
    .op("i32.wrap_i64");
  lowBits(code.op("else").own("get", "double")).close();
}

function findOwn(code: Code, shape: Node, atom: Node): void {
  const [found, next] = [{}, {}];
  code.get(shape).get(shape).access("i32.load", SHAPE_HASH.mask).get(atom).op("i32.and").i32(2).op("i32.shl");
  code.op("i32.sub").i32(4).op("i32.sub").access("i32.load", 0).own("set", "word");
  code.open("block", found).open("loop", next).own("get", "word").op("i32.eqz").jump("br_if", found);
  code.get(shape).own("get", "word").i32(3).op("i32.shl").op("i32.add").own("tee", "other");
  code
    .access("i32.load", ENTRY + PROPERTY.atom)
    .get(atom)
    .op("i32.eq")
    .jump("br_if", found);
  code
    .own("get", "other")
    .access("i32.load", ENTRY + PROPERTY.flags)
    .i32(SHAPE_HASH.chainMask)
    .op("i32.and");
  code.own("set", "word").jump("br", next).close().close().own("get", "word");
}

/** Objects, and strings that are atoms, are the same only if their bits are. Anything else takes a call. */
function strictlyEquals(code: Code, left: Node, right: Node): void {
  const [done, general] = [{}, {}];
  const isAtom = (text: Node): Code =>
    code.get(text).op("i32.wrap_i64").access("i32.load", ATOM_STRING.kind).i32(ATOM_KIND_SHIFT).op("i32.shr_u");
  const isSame = (): Code => code.get(left).get(right).op("i64.eq");
  code.open("block", done, "i32");
  tagOf(isSame(), left).i32(TAG.object).op("i32.eq").jump("br_if", done).drop().open("block", general);
  for (const text of [left, right]) tagOf(code, text).i32(TAG.string).op("i32.ne").jump("br_if", general);
  for (const text of [left, right]) isAtom(text).op("i32.eqz").jump("br_if", general);
  isSame().jump("br", done).close().get(left).get(right).call("strictlyEquals").close();
}

/** Writes `change` for a value that counts references, with the address of its count in `word`. */
function withCount(code: Code, value: Node, change: () => void): void {
  const isObject = value.type === "i32" || (value.op === "box" && value.constant === TAG.object);
  if (!isObject) isCounted(code, value).open("if");
  code.get(value);
  if (value.type === "i64") code.op("i32.wrap_i64");
  code.own("tee", "word").own("get", "word").access("i32.load", COLLECTABLE.references).i32(1);
  change();
  if (!isObject) code.close();
}

function release(code: Code, value: Node, runtime: number): void {
  withCount(code, value, () => {
    code.op("i32.sub").own("tee", "other").access("i32.store", COLLECTABLE.references);
    code.own("get", "other").op("i32.eqz").rarely().open("if").i32(runtime).get(value);
    if (value.type === "i32") code.op("i64.extend_i32_u").upperHalf(TAG.object).op("i64.or");
    code.call("__JS_FreeValueRT").close();
  });
}

function writeGuard(code: Code, node: Node, { exitIf }: NodeSurroundings): void {
  const [input] = node.inputs;
  switch (node.op) {
    case "unbox":
      tagOf(code, input).i32(Number(node.constant)).op("i32.ne");
      exitIf(node);
      code.get(input).op("i32.wrap_i64");
      return;
    case "unboxNumber":
      tagOf(code, input)
        .own("tee", "word")
        .i32(TAG.bigInt)
        .op("i32.sub")
        .i32(TAG.shortBigInt - TAG.bigInt);
      code.op("i32.gt_u").open("if", undefined, "f64").get(input).upperHalf(BIAS).op("i64.add");
      code.op("f64.reinterpret_i64").op("else").own("get", "word");
      exitIf(node);
      code.get(input).op("i32.wrap_i64").op("f64.convert_i32_s").close();
      return;
    case "exactInt":
      if (node.constant === 0) differsFromInt(code, input);
      else lowBits(code.get(input)).own("tee", "word").op("f64.convert_i32_s").get(input).op("f64.ne");
      exitIf(node);
      code.own("get", "word");
      return;
    case "requireUncounted":
      isCounted(code, input);
      break;
    case "requireAbove":
      code.get(input).i32(Number(node.constant)).op("i32.le_u");
      break;
    default:
      code.get(input).op("i32.eqz");
  }
  exitIf(node);
}

export function writeNode(code: Code, node: Node, surroundings: NodeSurroundings): unknown {
  const { op, inputs, constant } = node;
  const [input] = inputs;
  if (node.guard) return writeGuard(code, node, surroundings);
  switch (op) {
    case "tag":
      return tagOf(code, input);
    case "literal":
      return code.i64(BigInt(constant));
    case "box":
      code.get(input).op("i64.extend_i32_u");
      return constant === TAG.int || code.upperHalf(Number(constant)).op("i64.or");
    case "boxDouble":
      return boxDouble(code, input);
    case "boxNumber":
      boxDouble(differsFromInt(code, input).open("if", undefined, "i64"), input);
      return code.op("else").own("get", "word").op("i64.extend_i32_u").close();
    case "toInt32":
      return toInt32(code, input);
    case "canonical":
      code.get(input).get(input).op("f64.ne").rarely().open("if", undefined, "f64");
      return code
        .upperHalf(BOXED_NAN + BIAS)
        .op("f64.reinterpret_i64")
        .op("else")
        .get(input)
        .close();
    case "findOwn":
      return findOwn(code, input, inputs[1]);
    case "strictlyEquals":
      return strictlyEquals(code, input, inputs[1]);
    case "retain":
      withCount(code, input, () => code.op("i32.add").access("i32.store", COLLECTABLE.references));
      return node.type === "void" || code.get(input);
    case "release":
      return release(code, input, surroundings.runtime);
    case "getStack":
      return code.op("global.get", 0);
    case "fuelUsed":
      return code.i32(LOOP_FUEL).own("get", "fuel").op("i32.sub");
  }
  for (const each of inputs) code.get(each);
  // The constants' types and these names follow from the operations, as ir/operations.ts describes them.
  if (op === "call") return code.call(constant as Helper);
  if (op === "callTable") return code.op("call_indirect", code.module.typeIndex(constant as Signature)).byte(0);
  if (op === "setStack") return code.op("global.set", 0);
  if (op in LOADS || op in STORES) return code.access(op as Load | Store, Number(constant));
  return op === "copy" || code.op(op as Arithmetic | "select");
}
