// `object[key]`: directly for arrays and typed arrays with integer keys, and else through the engine.
import { ATOM, OBJECT_BITS, SET_FLAG } from "../../../engine/code-layout.ts";
import { DISCARD_SLOT, UNDEFINED_SLOT } from "../../../engine/fast/workspace.ts";
import { ARRAY, CLASS, OBJECT, SHAPE, TAG, TYPED_ARRAY } from "../../../engine/layout.ts";
import type { Node, Region } from "../ir/graph.ts";
import type { Load, Store } from "../ir/operations.ts";
import { ANY, isOnly, KIND, NUMBER } from "../watch/kinds.ts";
import { FLAG_BYTE } from "../watch/watcher.ts";
import { bitsOfNumber, numeric } from "./arithmetic.ts";
import { interpret } from "./interpreted.ts";
import { propertyRegion, shapeOf } from "./shapes.ts";
import type { Value } from "./state.ts";
import type { Translation } from "./translation.ts";
import {
  asDouble,
  asInt,
  asObject,
  boxed,
  constant,
  double,
  expected,
  fresh,
  hasBits,
  int,
  loadValue,
  requireClass,
  retained,
  STRUCTURE,
} from "./values.ts";
import { type Cell, loadCell, storeCell } from "./variables.ts";

/** An array's count, and where its elements lie. */
export const BOUNDS: Region = "bounds";
export const ELEMENTS: Region = "elements";
export const LENGTH = propertyRegion(ATOM.length);
/** Only a call can change these. */
export const TYPED_BOUNDS: Region = "typed bounds";
const TYPED_ELEMENTS: Region = "typed elements";

type Typed = readonly [shift: number, load: Load, store: Store];

const TYPED: Readonly<Partial<Record<number, Typed>>> = {
  [CLASS.Uint8ClampedArray]: [0, "i32.load8_u", "i32.store8"],
  [CLASS.Int8Array]: [0, "i32.load8_s", "i32.store8"],
  [CLASS.Uint8Array]: [0, "i32.load8_u", "i32.store8"],
  [CLASS.Int16Array]: [1, "i32.load16_s", "i32.store16"],
  [CLASS.Uint16Array]: [1, "i32.load16_u", "i32.store16"],
  [CLASS.Int32Array]: [2, "i32.load", "i32.store"],
  [CLASS.Uint32Array]: [2, "i32.load", "i32.store"],
  [CLASS.Float32Array]: [2, "f32.load", "f32.store"],
  [CLASS.Float64Array]: [3, "f64.load", "f64.store"],
};

export function isTypedClass(classId: number): boolean {
  return TYPED[classId] !== undefined;
}

/** An object of a known class. */
export interface Indexed {
  readonly array: Node;
  readonly isOfClass: Node | undefined;
}

export function requireIndexed(t: Translation, value: Value, classId: number): Indexed {
  const array = asObject(t, value);
  return { array, isOfClass: requireClass(t, array, classId) };
}

/** 0 for an array that keeps its elements as properties. */
export function countOf({ b }: Translation, { array, isOfClass }: Indexed): Node {
  return b.load("i32.load", array, ARRAY.count, BOUNDS, isOfClass);
}

export function lengthCell({ b }: Translation, { array, isOfClass }: Indexed): Cell {
  return { base: b.follow(array, OBJECT.values, STRUCTURE), offset: 0, regions: [LENGTH], after: [isOfClass] };
}

export function elementAddress({ b }: Translation, { array, isOfClass }: Indexed, index: Node): Node {
  return b.offset(b.follow(array, ARRAY.elements, BOUNDS, isOfClass), b.op("i32.shl", index, 3));
}

/** An element, or `undefined` unless `isInside`. */
export function elementOrNothing(t: Translation, indexed: Indexed, index: Node, isInside: Node): Value {
  const address = t.b.select(elementAddress(t, indexed, index), UNDEFINED_SLOT, isInside);
  address.holding = "inside";
  return fresh(loadValue(t.b, address, 0, ELEMENTS));
}

/** Guards that an index which the array lacks is nowhere else. */
function requireDense(t: Translation, { array }: Indexed, moreBits = 0): void {
  const { b } = t;
  t.guard(hasBits(b, array, OBJECT_BITS.fastArray | moreBits, OBJECT_BITS.fastArray | moreBits));
  const prototype = b.follow(shapeOf(b, { object: array }), SHAPE.prototype, STRUCTURE);
  t.guard(hasBits(b, prototype, OBJECT_BITS.hasNoIndices, OBJECT_BITS.hasNoIndices));
}

/** Guards that the array can grow and shrink at its end. With `isFull`, also that its length is its count. */
export function requireResizable(t: Translation, indexed: Indexed, isFull: boolean): void {
  const { b } = t;
  requireDense(t, indexed, OBJECT_BITS.extensible);
  const flags = b.load("i32.load8_u", shapeOf(b, { object: indexed.array }), SHAPE.properties + 3, STRUCTURE);
  t.guard(b.op("i32.and", flags, FLAG_BYTE.writable));
  if (isFull) t.guard(b.op("i64.eq", loadCell(t, lengthCell(t, indexed)), boxed(b, int(countOf(t, indexed)))));
}

export function append(t: Translation, { array }: Indexed, value: Value): void {
  t.enterEngine();
  const inputs = [t.runtime.context, array, retained(t.b, value), SET_FLAG.throws];
  t.throwUnless(t.b.op("i32.ge_s", t.call("add_fast_array_element", inputs, [BOUNDS, ELEMENTS, LENGTH]), 0));
}

function isDirect({ site }: Translation): boolean {
  return !site.isGeneral && !site.isUnusual && (site.receiverClass === CLASS.Array || isTypedClass(site.receiverClass));
}

function asIndex(t: Translation, key: Value, seen: number): Node {
  return asInt(t, key.form === "any" && expected(key, seen) !== KIND.int ? double(asDouble(t, key)) : key, true);
}

/** If the site has seen an index outside, such a one gets a harmless address. */
function typedPlace(
  t: Translation,
  { array, isOfClass }: Indexed,
  index: Node,
  shift: number,
): { address: Node; isInside: Node; after?: Node } {
  const { b } = t;
  const isInside = b.op("i32.lt_u", index, b.load("i32.load", array, TYPED_ARRAY.count, TYPED_BOUNDS, isOfClass));
  const data = b.follow(array, TYPED_ARRAY.data, TYPED_BOUNDS, isOfClass);
  const address = b.offset(data, shift === 0 ? index : b.op("i32.shl", index, shift));
  if (!t.site.isOutside) return { address, isInside, after: t.guard(isInside) };
  const either = b.select(address, DISCARD_SLOT, isInside);
  either.holding = "inside";
  return { address: either, isInside };
}

function readTyped(t: Translation, indexed: Indexed, index: Node, [shift, load]: Typed): Value {
  const { b, site } = t;
  const { address, isInside, after } = typedPlace(t, indexed, index, shift);
  const node = b.load(load, address, 0, TYPED_ELEMENTS, after, indexed.isOfClass);
  let value =
    load === "f32.load" ? double(b.op("f64.promote_f32", node), 0) : load === "f64.load" ? double(node, 0) : int(node);
  if (site.receiverClass === CLASS.Uint32Array) {
    if (site.isOutside || site.next.top & KIND.double) value = double(b.op("f64.convert_i32_u", node));
    else t.guard(b.op("i32.ge_s", node, 0));
  }
  return site.isOutside
    ? fresh(b.select(boxed(b, value), constant(b, TAG.undefined).node, isInside), NUMBER | KIND.undefined)
    : value;
}

function readDirectly(t: Translation, receiver: Value, key: Value): Value {
  const { b, site } = t;
  const indexed = requireIndexed(t, receiver, site.receiverClass);
  const index = asIndex(t, key, site.top);
  const typed = TYPED[site.receiverClass];
  if (typed) return readTyped(t, indexed, index, typed);
  const isInside = b.op("i32.lt_u", index, countOf(t, indexed));
  if (!site.isOutside) return fresh(loadValue(b, elementAddress(t, indexed, index), 0, ELEMENTS, t.guard(isInside)));
  requireDense(t, indexed);
  t.guard(b.op("i32.ge_s", index, 0));
  return elementOrNothing(t, indexed, index, isInside);
}

export function getElement(t: Translation): void {
  const { b, site } = t;
  const { op, pushes } = site.point;
  const [receiver, key] = [t.peek(1), t.peek()];
  // This one leaves its key behind, converted unless it is an int, a string or a symbol.
  const isKeyKept = isOnly(key.kinds, KIND.int | KIND.string | KIND.symbol) && receiver.form === "object";
  if (op === "get_array_el3" && !isDirect(t) && !isKeyKept) {
    interpret(t);
    return;
  }
  t.pop(3 - pushes);
  if (isDirect(t)) {
    t.push(readDirectly(t, receiver, key));
    return;
  }
  t.enterEngine();
  const result = t.call("JS_GetPropertyValue", [t.runtime.context, boxed(b, receiver), retained(b, key)]);
  t.throwIfException(result);
  t.push(fresh(result, ANY));
}

function writeTyped(t: Translation, indexed: Indexed, index: Node, value: Value, [shift, , store]: Typed): void {
  const { b } = t;
  const { address } = typedPlace(t, indexed, index, shift);
  let stored: Node;
  if (store === "f32.store" || store === "f64.store") {
    stored = value.form === "int" ? asDouble(t, value) : b.op("canonical", value.node);
    if (store === "f32.store") stored = b.op("f32.demote_f64", stored);
  } else if (t.site.receiverClass !== CLASS.Uint8ClampedArray) stored = bitsOfNumber(t, value);
  else
    stored = b.op(
      "toInt32",
      b.op("f64.nearest", b.op("f64.min", b.op("f64.max", asDouble(t, value), b.f64(0)), b.f64(255))),
    );
  b.store(store, address, 0, stored, TYPED_ELEMENTS);
  t.changed();
}

/** False if it takes the engine. */
function writeDirectly(t: Translation, receiver: Value, key: Value, value: Value): boolean {
  const { b, site } = t;
  const typed = TYPED[site.receiverClass];
  const number = typed && numeric(t, value, site.top);
  // A site that both overwrites and appends is left to the engine, which does either quickly.
  if (typed ? !number : site.isOutside && site.others !== 0) return false;
  const indexed = requireIndexed(t, receiver, site.receiverClass);
  const index = asIndex(t, key, site.second);
  if (typed && number) writeTyped(t, indexed, index, number, typed);
  else if (site.isOutside) {
    requireResizable(t, indexed, false);
    t.guard(b.op("i32.eq", index, countOf(t, indexed)));
    append(t, indexed, value);
  } else {
    const after = [t.guard(b.op("i32.lt_u", index, countOf(t, indexed)))];
    storeCell(t, { base: elementAddress(t, indexed, index), offset: 0, regions: [ELEMENTS], after }, value);
  }
  return true;
}

export function setElement(t: Translation): void {
  const { b } = t;
  const [receiver, key, value] = t.pop(3);
  if (isDirect(t) && writeDirectly(t, receiver, key, value)) return;
  t.enterEngine();
  const inputs = [t.runtime.context, boxed(b, receiver), retained(b, key), retained(b, value), SET_FLAG.throwsIfStrict];
  t.throwUnless(b.op("i32.ge_s", t.call("JS_SetPropertyValue", inputs), 0));
}
