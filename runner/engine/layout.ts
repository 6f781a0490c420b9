// How the pinned QuickJS lays out its memory. Fields are byte offsets of 32-bit words, unless a comment gives another
// width. test/unit/engine/layout.test.ts probes each fact in the real engine.

/** A value is 64 bits: an integer or an address, then a tag. The tags below 0 point at a block that counts references. */
export const VALUE = { bytes: 8, payload: 0, tag: 4 } as const;

/** Any other tag belongs to a double. */
export const TAG = {
  bigInt: -9,
  symbol: -8,
  string: -7,
  rope: -6,
  object: -1,
  int: 0,
  boolean: 1,
  null: 2,
  undefined: 3,
  uninitialised: 4,
  exception: 6,
  shortBigInt: 7,
} as const;

/** Add this to a double's value, modulo 2^64, to get its IEEE bits. */
export const DOUBLE_BIAS = 0x7ff8000an << 32n;
/** The IEEE bits of the only NaN that a value may hold. */
export const NAN_BITS = 0x7ff8000000000000n;

/** A node of a circular list. It lies inside the thing listed, and the list's head is a node too. */
export const LINK = { previous: 0, next: 4 } as const;

/** The start of all that the cycle collector tracks. `kind` is a byte, under `KIND_MASK`. */
export const COLLECTABLE = { references: 0, kind: 4, link: 8 } as const;
export const KIND_MASK = 0xf;
export const KIND = { object: 0, bytecode: 1, shape: 2, variable: 3, context: 5 } as const;

/** `flags` is a byte, and `class` 16 bits. `values` points at the properties' values, in the shape's order. */
export const OBJECT = { flags: 5, class: 6, shape: 20, values: 24 } as const;
export const OBJECT_FLAG = { extensible: 1, exotic: 4, fastArray: 8, isConstructor: 16 } as const;

export const CLASS = {
  Object: 1,
  Array: 2,
  cFunction: 12,
  bytecodeFunction: 13,
  ArrayBuffer: 19,
  Uint8ClampedArray: 21,
  Int8Array: 22,
  Uint8Array: 23,
  Int16Array: 24,
  Uint16Array: 25,
  Int32Array: 26,
  Uint32Array: 27,
  Float32Array: 31,
  Float64Array: 32,
  Map: 35,
  Set: 36,
  WeakMap: 37,
} as const;

/** An entry of the runtime's `classes`. `mark` is the table index of what lists an instance's hidden children, or 0. */
export const CLASS_ENTRY = { bytes: 24, mark: 12 } as const;

// What follows `OBJECT`, by class.
/** With the flag `fastArray`. An array's `length` is also its property 0. */
export const ARRAY = { capacity: 32, elements: 36, count: 40 } as const;
export const TYPED_ARRAY = { data: 36, count: 40 } as const;
export const ARRAY_BUFFER = { record: 32 } as const;
export const ARRAY_BUFFER_RECORD = { byteLength: 0, data: 12 } as const;
/** `convention` is a byte, and `magic` 16 bits. */
export const C_FUNCTION = { context: 32, tableIndex: 36, convention: 41, magic: 42 } as const;
/** `variables` points at the addresses of the captured variables. */
export const BYTECODE_FUNCTION = { bytecode: 32, variables: 36, homeObject: 40 } as const;
/** Maps, sets and their weak kinds. */
export const MAP = { state: 32 } as const;

/** `generic` is (context, this: i64, count, arguments) -> i64, which borrows its arguments and owns its result. */
export const CONVENTION = { generic: 0, genericWithMagic: 1, oneDouble: 6, twoDoubles: 7 } as const;

/** A captured variable. */
export const VARIABLE = { valueAddress: 16 } as const;

/** `entries` is the head of a list. A weak map's state is also in the runtime's `weakHolders`. */
export const MAP_STATE = { entries: 4, weakLink: 32 } as const;
export const MAP_ENTRY = { link: 8, key: 24, value: 32 } as const;

/** Shapes are freed, reused and changed in place, so a cache must remember a property's index and not a shape's address. */
export const SHAPE = { capacity: 28, count: 32, prototype: 44, properties: 48 } as const;
/** The flags are the top bits of their word. */
export const PROPERTY = { bytes: 8, flags: 0, atom: 4 } as const;
export const PROPERTY_FLAG_SHIFT = 26;
/** The last three are the values of one field, of two bits. */
export const PROPERTY_FLAG = {
  configurable: 1,
  writable: 2,
  enumerable: 4,
  arrayLength: 8,
  accessor: 16,
  variable: 32,
  lazy: 48,
} as const;

/** The top bit of `length` says that the characters have 16 bits, and not 8. */
export const STRING = { length: 4, hash: 8, characters: 16 } as const;
/** A symbol is laid out as a string. With all these bits of its `hash` set, it is a private name. */
export const PRIVATE_SYMBOL_HASH = 0x3fff_ffff;

export const RUNTIME = {
  allocator: 16,
  /** Points at the addresses of the atoms' strings. */
  atoms: 56,
  classes: 68,
  /** The head of a list. */
  contexts: 72,
  /** The head of a list, through which every instance of a class can be found. */
  collectables: 80,
  /** A byte that is not 0 while objects are being freed. */
  collectorPhase: 104,
  /** Making an object collects if the allocator's `usedBytes` is past this, and then sets it to 1.5 times what is left. */
  collectorThreshold: 108,
  /** The head of a list. */
  weakHolders: 112,
  interruptHandler: 152,
  rejectionTracker: 160,
} as const;

/** `pollCountdown` falls at each call and jump. When it runs out, the interrupt handler is called. */
export const CONTEXT = { runtime: 16, link: 20, pollCountdown: 232 } as const;
export const POLL_INTERVAL = 10_000;

/** The runtime's allocator, with the meanings that allocator-code.ts gives to QuickJS's fields. */
export const ALLOCATOR = { blocks: 0, usedBytes: 4, collectAbove: 8, largeBlockHandler: 12 } as const;

/** The C library's heap lies above the static data and a stack of 5 MiB. Its top, kept at `topAddress`, only rises. */
export const C_HEAP = { staticEnd: 90_208, start: 5_333_088, topAddress: 86_864 } as const;
/** The word before a block holds its whole size, and flags in the bits outside the mask. */
export const BLOCK = { sizeBefore: 4, sizeMask: -8, smallest: 16 } as const;
