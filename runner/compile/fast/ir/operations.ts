// The IR's operations, each with the type of its result.

export type Type = "i32" | "i64" | "f32" | "f64" | "void";

function giving<Name extends string>(type: Type, ...names: Name[]): Record<Name, Type> {
  // Object.fromEntries forgets its keys.
  return Object.fromEntries(names.map((name) => [name, type])) as Record<Name, Type>;
}

/** Plain arithmetic, named and defined as in WebAssembly. */
// biome-ignore format: a table
export const ARITHMETIC = {
  ...giving("i32", "i32.eqz", "i32.eq", "i32.ne", "i32.lt_s", "i32.lt_u", "i32.gt_s", "i32.gt_u", "i32.le_s", "i32.le_u",
    "i32.ge_s", "i32.ge_u", "i64.eq", "i64.ne", "i64.lt_u", "i64.ge_u", "f64.eq", "f64.ne", "f64.lt", "f64.gt", "f64.le",
    "f64.ge", "i32.clz", "i32.add", "i32.sub", "i32.mul", "i32.rem_s", "i32.and", "i32.or", "i32.xor", "i32.shl",
    "i32.shr_s", "i32.shr_u", "i32.wrap_i64"),
  ...giving("i64", "i64.add", "i64.sub", "i64.mul", "i64.or", "i64.shl", "i64.shr_u", "i64.extend_i32_s",
    "i64.extend_i32_u", "i64.reinterpret_f64"),
  ...giving("f64", "f64.abs", "f64.neg", "f64.ceil", "f64.floor", "f64.trunc", "f64.nearest", "f64.sqrt", "f64.add",
    "f64.sub", "f64.mul", "f64.div", "f64.min", "f64.max", "f64.copysign", "f64.convert_i32_s", "f64.convert_i32_u",
    "f64.promote_f32", "f64.reinterpret_i64"),
  ...giving("f32", "f32.demote_f64"),
};

/** They take an address, and their constant is an offset from it. */
export const LOADS = {
  ...giving("i32", "i32.load", "i32.load8_s", "i32.load8_u", "i32.load16_s", "i32.load16_u"),
  ...giving("i64", "i64.load"),
  ...giving("f32", "f32.load"),
  ...giving("f64", "f64.load"),
};
export const STORES = giving("void", "i32.store", "i32.store8", "i32.store16", "i64.store", "f32.store", "f64.store");

/** The operations on QuickJS's values and objects. */
export const ENGINE_OPERATIONS = {
  tag: "i32",
  /** Its constant, which its input holds a reference to. */
  literal: "i64",
  /** Its constant is the tag. */
  box: "i64",
  /** A guard that the value has the tag that is its constant. */
  unbox: "i32",
  boxDouble: "i64",
  /** As an integer if it is one. */
  boxNumber: "i64",
  /** A guard. */
  unboxNumber: "f64",
  /** A guard that the value counts no references. */
  requireUncounted: "void",
  /** A guard that the double is an integer of 32 bits. With the constant 1, it takes -0 for 0. */
  exactInt: "i32",
  /** JavaScript's ToInt32. */
  toInt32: "i32",
  /** Turns every NaN into the one that values hold. */
  canonical: "f64",
  /** (shape, atom): the property's index counted from 1, or 0. */
  findOwn: "i32",
  /** `===` of any two values. */
  strictlyEquals: "i32",
  /** A guard that its input is above its constant. */
  requireAbove: "void",
  /** Drops a reference. */
  release: "void",
  getStack: "i32",
  setStack: "void",
  /** The first node of a loop. Now and then it lets the engine collect garbage, or interrupt. */
  poll: "void",
  /** The fuel that loops without calls have used since the function began. */
  fuelUsed: "i32",
} satisfies Record<string, Type>;

export const RESULT_TYPES = { ...ARITHMETIC, ...LOADS, ...STORES, ...ENGINE_OPERATIONS, guard: "void" as Type };

export type Arithmetic = keyof typeof ARITHMETIC;
export type Load = keyof typeof LOADS;
export type Store = keyof typeof STORES;
export type FixedOperation = keyof typeof RESULT_TYPES;

/**
 * The rest take their types from their nodes. `select` is (ifTrue, ifFalse, condition). `retain` adds a reference and
 * gives its input back, as `copy` does without. The constant of `call` names a helper. That of `callTable` is a signature,
 * and its last input the table index.
 */
export type Operation =
  FixedOperation | "constant" | "parameter" | "phi" | "select" | "retain" | "copy" | "call" | "callTable";
