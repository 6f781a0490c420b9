// More of the pinned QuickJS's memory, in the manner of layout.ts. The tests in test/unit/debug depend on every fact.

export const MORE_BYTECODE = { outerVariableCount: 64, lineTableLength: 76 } as const;
/** A row of a line table packs an offset and a line into one byte, unless that is 0. */
export const LINE_TABLE = { firstPacked: 1, linesPacked: 5, leastLine: -1 } as const;

/** The state of a generator's or an async function's call is a collectable that holds its frame. */
export const SUSPENDABLE = { kind: 4, frame: 56 } as const;

export const ROPE = { left: 16, right: 24 } as const;
/** The limbs have 32 bits, lowest first, in two's complement. */
export const BIG_INT = { limbCount: 4, limbs: 8 } as const;
/** An atom with this bit is an array index. */
export const INDEX_ATOM = 0x8000_0000;
/** In `ATOM_STRING.kind`: the top two bits. */
export const ATOM_KIND = { shift: 30, string: 1, symbol: 3 } as const;

/** In a map's state: how many entries it has. */
export const MAP_COUNT = 12;
/** In a `CLASS_ENTRY`: an atom. */
export const CLASS_NAME = 4;
export const OTHER_CLASS = {
  Error: 3,
  Number: 4,
  Boolean: 6,
  Date: 10,
  boundFunction: 14,
  RegExp: 18,
  BigInt64Array: 28,
  BigUint64Array: 29,
  Float16Array: 30,
} as const;
/** A wrapper's or a date's value, a regular expression's pattern, or the address of a proxy's target. */
export const OBJECT_DATA = 32;
