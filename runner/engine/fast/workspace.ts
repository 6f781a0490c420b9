// The memory that fast code and the allocator keep for themselves. It lies far down the C stack, of which QuickJS may use only the top.
import { KIB, MIB } from "../../base/limits.ts";
import { C_HEAP } from "../layout.ts";

export const STACK_TOP = C_HEAP.start;

/**
 * A record for each value of `BYTECODE.id`. A call goes to the table index `entry` if less of the stack than `room` is
 * in use, so zeros leave every function to the interpreter. The watching interpreter lowers `fuel` at each instruction.
 */
export const RECORD = { start: 1 * MIB, bytes: 16, shift: 4, count: 65_536, entry: 0, room: 4, fuel: 8 } as const;

/** The shapes that one instruction saw before and after it added a property. Each holds a reference, or is 0. */
export const SHAPE_CACHE = { start: 2 * MIB, bytes: 8, count: 16_384, from: 0, to: 4 } as const;

const CONSTANTS = SHAPE_CACHE.start + SHAPE_CACHE.bytes * SHAPE_CACHE.count;

/** Always holds `undefined`. */
export const UNDEFINED_SLOT = CONSTANTS;
/** Takes the stores that must do nothing. */
export const DISCARD_SLOT = CONSTANTS + 8;
/** Holds the opcode `return`. */
export const RETURN_CODE = CONSTANTS + 16;
/** How many turns a loop's code makes before it hands back. */
export const LOOP_TURNS = CONSTANTS + 24;
/** Two values, for calls that run no JavaScript. */
export const SCRATCH_ARGUMENTS = CONSTANTS + 32;

/** The allocator's lists of freed blocks, a word for each size up to `largest`. A block holds the next, then the list's length. */
export const SPARE_BLOCKS = { start: CONSTANTS + 64, largest: 128, shift: 1, most: 32, next: 0, length: 4 } as const;

/** Where compiled code leaves its values when it hands over, 8 bytes each. */
export const SAVED_VALUES = { start: CONSTANTS + 192, count: 32 * KIB } as const;

/** What snapshots keep. The records are not in it, as compiled code outlives a restore. */
export const LASTING_WORKSPACE = { start: SHAPE_CACHE.start, end: SAVED_VALUES.start } as const;

/** More flags of a call, which only the watching interpreter takes. Its first argument is then a frame. */
export const RESUME_FLAG = { resume: 8, oneInstruction: 16, throwing: 32 } as const;

/** What resuming needs beyond `FRAME`, from the same address. All but the first overlay the interpreter's temporaries. */
export const RESUME = {
  /** The first value that the frame frees when it ends. */
  firstOwned: 44,
  receiver: 56,
  newTarget: 64,
  argumentCount: 72,
  arguments: 76,
  stackBottom: 80,
  flags: 84,
  ending: 88,
  /** Where the caller goes on if this call returns. */
  callerPc: 92,
  /** How many of `arguments` to free afterwards. */
  heldArguments: 96,
} as const;

/** What becomes of a resumed call's result. */
export const ENDING = { push: 0, drop: 1, construct: 2, return: 3, suspended: 4 } as const;
export type Ending = (typeof ENDING)[keyof typeof ENDING];
