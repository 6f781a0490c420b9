// The built-in functions that compiled code does itself. Each is known by its address, and gives the engine's very result.

import { ARRAY_VISITS } from "../../../engine/fast/helpers.ts";
import { MATH_OF_ONE_DOUBLE } from "../../../engine/fast/runtime.ts";
import { SCRATCH_ARGUMENTS, UNDEFINED_SLOT } from "../../../engine/fast/workspace.ts";
import { ARRAY, C_FUNCTION, CLASS, MAP, MAP_ENTRY, STRING, TAG } from "../../../engine/layout.ts";
import type { Node, Region } from "../ir/graph.ts";
import type { Arithmetic } from "../ir/operations.ts";
import { isOnly, KIND, NUMBER } from "../watch/kinds.ts";
import { bitsOfNumber, numeric, power } from "./arithmetic.ts";
import {
  append,
  BOUNDS,
  countOf,
  ELEMENTS,
  elementAddress,
  LENGTH,
  lengthCell,
  requireIndexed,
  requireResizable,
} from "./elements.ts";
import type { Value } from "./state.ts";
import type { Translation } from "./translation.ts";
import {
  asDouble,
  asInt,
  asObject,
  boolean,
  boxed,
  classOf,
  constant,
  expected,
  fresh,
  hasTags,
  int,
  loadValue,
  numberResult,
  release,
  requireClass,
  STRUCTURE,
} from "./values.ts";
import { loadCell } from "./variables.ts";

const VISITS: readonly string[] = ARRAY_VISITS;
const MAPS: Region = "maps";
const RANDOM: Region = "random";

/** Gives undefined, before it makes any guard, if it does not cover the call. */
type BuiltIn = (t: Translation, receiver: Value, args: readonly Value[], name: string) => Value | undefined;

/** For a function of `least` to `most` numbers. `seen` is what the interpreter got. */
function ofNumbers(
  least: number,
  most: number,
  work: (t: Translation, args: Value[], seen: number, name: string) => Value,
): BuiltIn {
  return (t, _receiver, args, name) => {
    const { others, point, next } = t.site;
    const isNumber = (value: Value): boolean => value.form === "boolean" || isOnly(expected(value, others), NUMBER);
    if (args.length < least || args.length > most || !args.every(isNumber)) return undefined;
    // No site sees the result of a call that is returned at once.
    const seen = point.op.startsWith("tail") ? NUMBER : next.top;
    return work(
      t,
      args.flatMap((value) => numeric(t, value, others) ?? []),
      seen,
      name,
    );
  };
}

const rounding = (op: Arithmetic): BuiltIn =>
  ofNumbers(1, 1, (t, [x], seen) => (x.form === "int" ? x : numberResult(t, t.b.op(op, x.node), seen)));

const extreme = (onInts: Arithmetic, onDoubles: Arithmetic): BuiltIn =>
  ofNumbers(1, 8, (t, args, seen) => {
    const { b } = t;
    if (args.every(({ form }) => form === "int"))
      return int(args.map(({ node }) => node).reduce((best, node) => b.select(node, best, b.op(onInts, node, best))));
    return numberResult(
      t,
      args.map((value) => asDouble(t, value)).reduce((best, node) => b.op(onDoubles, best, node)),
      seen,
    );
  });

/** The engine's own function of doubles, through the table. */
const ofDoubles = (count: number): BuiltIn =>
  ofNumbers(count, count, (t, args, seen, name) => {
    const index = t.runtime.memory.word(t.runtime.builtIn(name) + C_FUNCTION.tableIndex);
    const inputs = [...args.map((value) => asDouble(t, value)), index];
    return numberResult(t, t.b.add("callTable", "f64", inputs, `${"d".repeat(count)}>d`), seen);
  });

const abs = ofNumbers(1, 1, (t, [x], seen) => {
  const { b } = t;
  if (x.form !== "int" || seen & KIND.double) return numberResult(t, b.op("f64.abs", asDouble(t, x)), seen);
  t.guard(b.op("i32.ne", x.node, -(2 ** 31)));
  return int(b.select(b.op("i32.sub", 0, x.node), x.node, b.op("i32.lt_s", x.node, 0)));
});

const sign = ofNumbers(1, 1, (t, [value], seen) => {
  const { b } = t;
  const x = asDouble(t, value);
  return numberResult(
    t,
    b.select(b.op("f64.copysign", b.f64(1), x), x, b.op("f64.gt", b.op("f64.abs", x), b.f64(0))),
    seen,
  );
});

const random: BuiltIn = (t) => {
  const { b } = t;
  const bits = t.call(
    "js_math_random",
    [t.runtime.context, constant(b, TAG.undefined).node, 0, SCRATCH_ARGUMENTS],
    [RANDOM],
  );
  bits.holding = "none";
  return fresh(bits, NUMBER);
};

const push: BuiltIn = (t, receiver, args) => {
  if (t.site.receiverClass !== CLASS.Array || args.length !== 1) return undefined;
  const indexed = requireIndexed(t, receiver, CLASS.Array);
  requireResizable(t, indexed, true);
  const length = t.b.op("i32.add", countOf(t, indexed), 1);
  append(t, indexed, args[0]);
  return int(length);
};

const pop: BuiltIn = (t, receiver) => {
  const { b } = t;
  if (t.site.receiverClass !== CLASS.Array) return undefined;
  const indexed = requireIndexed(t, receiver, CLASS.Array);
  requireResizable(t, indexed, true);
  const count = countOf(t, indexed);
  const left = b.op("i32.sub", count, 1);
  const last = loadValue(b, elementAddress(t, indexed, left), 0, ELEMENTS, t.guard(count));
  b.store("i32.store", indexed.array, ARRAY.count, left, BOUNDS);
  b.store("i64.store", lengthCell(t, indexed).base, 0, boxed(b, int(left)), LENGTH);
  release(b, last);
  t.changed();
  return fresh(last);
};

const visit: BuiltIn = (t, receiver, args, name) => {
  const { b, site, runtime } = t;
  const [callback, initial = constant(b, TAG.undefined)] = args;
  if (site.receiverClass !== CLASS.Array || args.length !== (name === "reduce" ? 2 : 1) || callback.form !== "object")
    return undefined;
  const indexed = requireIndexed(t, receiver, CLASS.Array);
  requireClass(t, callback.node, CLASS.bytecodeFunction);
  t.guard(hasTags(b, loadCell(t, lengthCell(t, indexed)), TAG.int, 1));
  t.enterEngine();
  const which = VISITS.indexOf(name);
  const result = t.call("visitArray", [
    runtime.builtIn(name),
    indexed.array,
    boxed(b, callback),
    boxed(b, initial),
    which,
  ]);
  t.throwIfException(result);
  return fresh(result);
};

function lookUp(classId: number, result: (t: Translation, entry: Node) => Value): BuiltIn {
  return (t, receiver, args) => {
    if (t.site.receiverClass !== classId || args.length !== 1) return undefined;
    const map = asObject(t, receiver);
    const state = t.b.follow(map, MAP.state, undefined, requireClass(t, map, classId));
    const entry = t.ask("findMapEntry", [state, boxed(t.b, args[0])], MAPS, t.guard(state));
    entry.holding = "inside";
    return result(t, entry);
  };
}

const has = ({ b }: Translation, entry: Node): Value => boolean(b.op("i32.ne", entry, 0));

const mapGet = lookUp(CLASS.Map, ({ b }, entry) => {
  const address = b.select(entry, UNDEFINED_SLOT - MAP_ENTRY.value, entry);
  address.holding = "inside";
  return fresh(loadValue(b, address, MAP_ENTRY.value, MAPS));
});

const charCodeAt: BuiltIn = (t, receiver, args) => {
  const { b, site } = t;
  if (receiver.form !== "any" || args.length !== 1 || site.others !== KIND.int || site.next.top & KIND.double)
    return undefined;
  const text = b.op("i32.wrap_i64", receiver.node);
  text.holding = "inside";
  const word = b.load("i32.load", text, STRING.length, STRUCTURE, t.guard(hasTags(b, receiver.node, TAG.string, 1)));
  const [index, isWide] = [asInt(t, args[0], true), b.op("i32.shr_u", word, 31)];
  const isInside = t.guard(b.op("i32.lt_u", index, b.op("i32.and", word, 0x7fff_ffff)));
  const unit = b.load(
    "i32.load16_u",
    b.offset(text, b.op("i32.shl", index, isWide)),
    STRING.characters,
    STRUCTURE,
    isInside,
  );
  return int(b.op("i32.and", unit, b.select(0xffff, 0xff, isWide)));
};

const isArray: BuiltIn = (t, _receiver, [value]) => {
  const { b } = t;
  if (value?.form !== "object") return value && !(value.kinds & KIND.object) ? boolean(b.i32(0)) : undefined;
  // A proxy answers for its target.
  t.guard(b.op("i32.le_u", classOf(b, value.node), CLASS.Set));
  return boolean(b.op("i32.eq", classOf(b, value.node), CLASS.Array));
};

export const BUILT_INS: Readonly<Partial<Record<string, BuiltIn>>> = {
  abs,
  sign,
  floor: rounding("f64.floor"),
  ceil: rounding("f64.ceil"),
  trunc: rounding("f64.trunc"),
  sqrt: ofNumbers(1, 1, (t, [x], seen) => numberResult(t, t.b.op("f64.sqrt", asDouble(t, x)), seen)),
  fround: ofNumbers(1, 1, (t, [x], seen) =>
    numberResult(t, t.b.op("f64.promote_f32", t.b.op("f32.demote_f64", asDouble(t, x))), seen),
  ),
  min: extreme("i32.lt_s", "f64.min"),
  max: extreme("i32.gt_s", "f64.max"),
  imul: ofNumbers(2, 2, (t, [x, y]) => int(t.b.op("i32.mul", bitsOfNumber(t, x), bitsOfNumber(t, y)))),
  clz32: ofNumbers(1, 1, (t, [x]) => int(t.b.op("i32.clz", bitsOfNumber(t, x)))),
  pow: ofNumbers(2, 2, (t, [x, y], seen) => numberResult(t, power(t, asDouble(t, x), asDouble(t, y)), seen)),
  hypot: ofNumbers(2, 4, (t, args, seen) =>
    numberResult(
      t,
      args.map((value) => asDouble(t, value)).reduce((sum, node) => t.ask("hypot", [sum, node])),
      seen,
    ),
  ),
  atan2: ofDoubles(2),
  ...Object.fromEntries(MATH_OF_ONE_DOUBLE.map((name) => [name, ofDoubles(1)])),
  Number: ofNumbers(1, 1, (_t, [x]) => x),
  random,
  push,
  pop,
  ...Object.fromEntries(ARRAY_VISITS.map((name) => [name, visit])),
  isArray,
  mapGet,
  mapHas: lookUp(CLASS.Map, has),
  setHas: lookUp(CLASS.Set, has),
  charCodeAt,
};
