// How the pinned QuickJS lays out functions and calls, in the manner of layout.ts. The tests in test/unit/fast
// compare compiled code with the interpreter, and depend on every one of these.

/** The tags that only the engine's own code holds. */
export const INNER_TAG = { bytecode: -2, catchOffset: 5 } as const;

/** A compiled function. `mode` and `flags` are bytes. `id` and the counts from `argumentCount` to `capturedCount` have 16 bits. */
export const BYTECODE = {
  /** Unused by QuickJS, and 0 at first. */
  id: 6,
  mode: 16,
  flags: 17,
  code: 20,
  codeLength: 24,
  name: 28,
  /** Points at a `DEFINITION` for each argument, then for each variable. */
  definitions: 32,
  /** Points at an `OUTER_VARIABLE` for each variable of the code around it that it uses. */
  outerVariables: 36,
  argumentCount: 40,
  variableCount: 42,
  declaredLength: 44,
  stackSize: 46,
  /** How many of its own variables inner functions use. */
  capturedCount: 48,
  context: 52,
  constants: 56,
  constantCount: 60,
  scriptName: 68,
  sourceLength: 72,
  /** Starts with the function's line and column, counted from 0, as LEB128. */
  lineTable: 80,
  source: 84,
} as const;
export const STRICT_MODE = 1;
/** `kind` is 0 unless the function is a generator or async. */
export const BYTECODE_FLAG = { hasPrototype: 1, isDerivedConstructor: 4, kind: 48 } as const;

/** `flags` is a byte, and `capturedIndex` has 16 bits. */
export const DEFINITION = { bytes: 12, name: 0, flags: 8, capturedIndex: 10 } as const;
export const IS_CAPTURED = 4;
/** `flags` is a byte. An import counts as a constant, though its own module may change it. */
export const OUTER_VARIABLE = { bytes: 8, flags: 0, name: 4 } as const;
export const IS_CONSTANT = 16;
/** A byte of a captured variable's record, beside `VARIABLE`. */
export const VARIABLE_IS_CONSTANT = 7;

/** One call. `pc` points just past the running instruction, and `operandsEnd` is set only while the call is suspended. */
export const FRAME = {
  caller: 0,
  callee: 8,
  arguments: 16,
  variables: 20,
  captured: 24,
  pc: 28,
  argumentCount: 32,
  mode: 36,
  operandsEnd: 40,
} as const;

/**
 * The C stack that each of these takes. Below the interpreter's lie a call's copied arguments, variables, operands and
 * captured variables' records, rounded up to 16 bytes.
 */
export const STACK_USE = { interpreter: 160, builtIn: 64, arrayLoop: 48, reduce: 64, getter: 32, setter: 64 } as const;
/** Where `FRAME` lies in that, from its low end. */
export const FRAME_OFFSET = { interpreter: 24, builtIn: 16 } as const;

export const CALL_FLAG = { construct: 1, copyArguments: 2 } as const;
/** For the functions that set properties. */
export const SET_FLAG = { plain: 7, throws: 1 << 14, throwsIfStrict: 1 << 15 } as const;

/** More of `RUNTIME` and `CONTEXT`. */
export const RUNTIME_STACK = { limit: 128, frame: 148 } as const;
export const CONTEXT_PROTOTYPES = 56;

/** An object's flags as 16 bits from `offset`, and so with its class in the upper half of that word. */
export const OBJECT_BITS = {
  offset: 4,
  /** On `Array.prototype`, while neither it nor `Object.prototype` has an index. */
  hasNoIndices: 1 << 7,
  extensible: 1 << 8,
  exotic: 1 << 10,
  fastArray: 1 << 11,
  isConstructor: 1 << 12,
} as const;
export const OBJECT_BYTES = 48;
export const WEAK_REFERENCES = 16;

/**
 * `isShared` is a byte. A shared shape with a second reference never changes. A shape's hash table lies just before it,
 * and holds indices from 1, as does the chain in the low bits of each property's first word.
 */
export const SHAPE_HASH = { isShared: 16, mask: 24, chainMask: (1 << 26) - 1 } as const;

export const MORE_CLASSES = { String: 5, ArrayIterator: 45 } as const;
/** `state` points at the rest. */
export const ARRAY_ITERATOR = { state: 32, array: 0, kind: 8, index: 12 } as const;
export const ITERATE_VALUES = 1;

export const MAP_HASH = { table: 16, bits: 20 } as const;
/** `isEmpty` is a byte. */
export const MAP_CHAIN = { isEmpty: 4, next: 16 } as const;

/** More of `STRING`. The top two bits of `kind` are 1 in a string that is an atom, and 3 in a symbol, which has `atom`. */
export const ATOM_STRING = { kind: 8, atom: 12 } as const;
/** The bits of `kind` from here up are 0 unless the string is an atom. */
export const ATOM_KIND_SHIFT = 30;
export const ATOM = {
  return: 6,
  function: 27,
  empty: 47,
  length: 50,
  prototype: 63,
  next: 110,
  brand: 224,
  iterator: 226,
  hasInstance: 234,
} as const;

/** Four bytes for each opcode: its size, pops, pushes and operand format. The short opcodes come `shortGap` rows late. */
export const OPCODE_TABLE = { address: 27_968, firstShort: 178, shortGap: 19 } as const;
