// JavaScript values as nodes, and the changes between their forms.
import { OBJECT_BITS } from "../../../engine/code-layout.ts";
import { DOUBLE_BIAS, OBJECT, TAG, VALUE } from "../../../engine/layout.ts";
import type { Builder, Place } from "../ir/builder.ts";
import type { Node, Region } from "../ir/graph.ts";
import { NotCompiled } from "../watch/flow.ts";
import { ANY, COUNTED, isOnly, KIND, kindOfTag, NULLISH, NUMBER } from "../watch/kinds.ts";
import type { Site } from "../watch/profile.ts";
import type { Form, Value } from "./state.ts";
import type { Translation } from "./translation.ts";

/** Shapes, flags, prototypes, accessors, and where an object's values lie. */
export const STRUCTURE: Region = "structure";

const doubles = new Float64Array(1);
const doubleBits = new BigUint64Array(doubles.buffer);

export const int = (node: Node): Value => ({ node, form: "int", kinds: KIND.int });
export const boolean = (node: Node): Value => ({ node, form: "boolean", kinds: KIND.boolean });
export const object = (node: Node): Value => ({ node, form: "object", kinds: KIND.object });
export const double = (node: Node, kinds: number = NUMBER): Value => ({
  node,
  form: "double",
  kinds: kinds | KIND.double,
});
export const fresh = (node: Node, kinds: number = ANY): Value => ({ node, form: "any", kinds, isFresh: true });

export function bitsOf(tag: number, payload = 0): bigint {
  return (BigInt(tag) << 32n) + BigInt(payload >>> 0);
}

export function constant(b: Builder, tag: number, payload = 0): Value {
  return { node: b.i64(bitsOf(tag, payload)), form: "any", kinds: kindOfTag(tag) };
}

export function doubleOfBits(bits: bigint): number {
  doubleBits[0] = bits + DOUBLE_BIAS;
  return doubles[0];
}

/** The kinds to expect of a value, given those that a site has seen in its place. */
export function expected(value: Value, seen: number): number {
  return value.kinds & seen || value.kinds;
}

/** The 64 bits that QuickJS would hold. They count no reference of their own. */
export function boxed(b: Builder, { node, form, kinds }: Value): Node {
  if (form === "any") return node;
  if (form === "iterated" || form === "position") throw new NotCompiled("an iterator is used in an unforeseen way");
  if (form === "double") return b.op(kinds & KIND.int ? "boxNumber" : "boxDouble", node);
  if (node.op === "constant") return b.i64(bitsOf(TAG[form], Number(node.constant)));
  const box = b.add("box", "i64", [node], TAG[form]);
  if (form === "object") box.holding = "same";
  return box;
}

/** With a reference, which must be stored or passed on before the next guard. */
export function retained(b: Builder, value: Value): Node {
  return value.kinds & COUNTED ? b.effect("retain", "i64", [boxed(b, value)]) : boxed(b, value);
}

/** Drops the reference that some slot held. */
export function release(b: Builder, old: Node): void {
  b.effect("release", "void", [old]).mayFree = true;
}

export function loadValue(
  b: Builder,
  base: Node,
  offset: number,
  region: Region,
  ...after: (Node | undefined)[]
): Node {
  const node = b.load("i64.load", base, offset, region, ...after);
  node.holding = "borrowed";
  return node;
}

/** Takes over the reference of a value in a frame. */
export function takeValue(b: Builder, { base, offset }: Place, index: number): Node {
  const node = b.effect("i64.load", "i64", [base], offset + index * VALUE.bytes);
  node.holding = "owned";
  return node;
}

export function putValue(b: Builder, { base, offset }: Place, index: number, value: Node): void {
  b.store("i64.store", base, offset + index * VALUE.bytes, value);
}

function unboxed(t: Translation, value: Value, form: "int" | "boolean" | "object"): Node {
  if (value.form === form) return value.node;
  const node = t.check("unbox", boxed(t.b, value), TAG[form]);
  if (form === "object") node.holding = "same";
  return node;
}

export function asObject(t: Translation, value: Value): Node {
  return unboxed(t, value, "object");
}

/** With `isIndex`, -0 passes for 0. */
export function asInt(t: Translation, value: Value, isIndex = false): Node {
  if (value.form !== "double") return unboxed(t, value, "int");
  return t.check("exactInt", value.node, isIndex ? 1 : 0);
}

export function asDouble(t: Translation, value: Value): Node {
  const { node, form } = value;
  if (form === "double") return node;
  if (form !== "int") return t.check("unboxNumber", boxed(t.b, value));
  return node.op === "constant" ? t.b.f64(Number(node.constant)) : t.b.op("f64.convert_i32_s", node);
}

/** The tightest form that holds all these kinds. */
export function formOf(kinds: number): Form {
  if (kinds === KIND.int) return "int";
  if (isOnly(kinds, NUMBER)) return "double";
  return kinds === KIND.boolean ? "boolean" : kinds === KIND.object ? "object" : "any";
}

/** Has a guard where the value might not fit. */
export function inForm(t: Translation, value: Value, form: Form): Node {
  if (form === value.form) return value.node;
  if (form === "int") return asInt(t, value);
  if (form === "double") return asDouble(t, value);
  if (form === "any") return boxed(t.b, value);
  if (form === "iterated" || form === "position") throw new NotCompiled("an iterator is used in an unforeseen way");
  return unboxed(t, value, form);
}

/** Assumes that a fetched value is of the kinds that `site` has seen on top of the stack. */
export function narrowed(t: Translation, value: Value, site: Site): Value {
  const kinds = site.top & value.kinds;
  const form = formOf(kinds);
  const isSingle = kinds === KIND.undefined || kinds === KIND.null;
  if (site.isGeneral || (form === "any" && !isSingle)) return { ...value, isFresh: false };
  const blamed = t.site;
  t.site = site;
  const result = isSingle ? constant(t.b, kinds === KIND.null ? TAG.null : TAG.undefined) : undefined;
  if (result) t.guard(t.b.op("i64.eq", value.node, result.node));
  const node = result?.node ?? inForm(t, value, form);
  t.site = blamed;
  return { node, form, kinds };
}

/** The result of arithmetic on doubles, as an int if the interpreter has only ever got those. */
export function numberResult(t: Translation, node: Node, seen = t.site.next.top): Value {
  return (seen & NUMBER) === KIND.int ? int(t.check("exactInt", node)) : double(node, seen & NUMBER);
}

/** Whether a value has one of two tags in a row. */
export function hasTags(b: Builder, node: Node, first: number, count: number): Node {
  const tag = b.op("tag", node);
  return count === 1 ? b.op("i32.eq", tag, first) : b.op("i32.lt_u", b.op("i32.sub", tag, first), count);
}

/** Folds a test of a value's kind where what is known of it decides that. */
export function isOfKinds(b: Builder, value: Value, kinds: number, test: (node: Node) => Node): Node {
  const known = value.form === "double" ? NUMBER : value.kinds;
  if ((known & kinds) === 0 || isOnly(known, kinds)) return b.i32(known & kinds ? 1 : 0);
  return test(boxed(b, value));
}

/** Not 0 if the value is truthy. */
export function truthOf(t: Translation, value: Value): Node {
  const { b, site } = t;
  const { node, form, kinds } = value;
  if (form === "int" || form === "boolean") return node;
  if (form === "double") return b.op("f64.gt", b.op("f64.abs", node), b.f64(0));
  if (form === "object" || isOnly(kinds, NULLISH)) return b.i32(form === "object" ? 1 : 0);
  const seen = expected(value, site.top);
  if (site.isGeneral || !isOnly(seen, KIND.object | KIND.int | KIND.boolean | NULLISH))
    return t.ask("isTruthy", [node]);
  t.guard(hasTags(b, node, TAG.object, TAG.undefined - TAG.object + 1));
  return b.op("i32.wrap_i64", node);
}

/** An object's class never changes. */
export function classOf(b: Builder, pointer: Node): Node {
  return b.load("i32.load16_u", pointer, OBJECT.class, undefined);
}

export function requireClass(t: Translation, pointer: Node, classId: number, site = t.site): Node | undefined {
  return t.guard(t.b.op("i32.eq", classOf(t.b, pointer), classId), "assumption", site);
}

/** Whether those of an object's `OBJECT_BITS` that are in the mask are as wanted. */
export function hasBits(b: Builder, pointer: Node, mask: number, wanted: number, after?: Node): Node {
  return b.op(
    "i32.eq",
    b.op("i32.and", b.load("i32.load", pointer, OBJECT_BITS.offset, STRUCTURE, after), mask),
    wanted,
  );
}
