import { KIB } from "../../base/limits.ts";

const START = 768 * KIB;

/** The addresses through which the debugging binary and the host talk. They lie in the unused part of the C stack. */
export const HOOK_WORD = {
  /** The table index of a function from an instruction's address to the opcode to run there. */
  hook: START,
  /** -1 counts every instruction against `fuel`, and 0 none. */
  counts: START + 4,
  /** The hook is called when this runs out. */
  fuel: START + 8,
  /** The first function called since the last counted instruction. The hook is called if that was not interpreted. */
  callee: START + 12,
  /** The function of the last counted instruction. */
  lastFunction: START + 16,
  /** Set for the hook: where the running call's operands end, and its `this`, which is a value. */
  operandsEnd: START + 20,
  receiver: START + 24,
} as const;

/** In place of an instruction's opcode, this calls the hook. As the hook's answer, it throws. */
export const TRAP = 0;

/** The name of that binary among the firmware's files. */
export const DEBUG_BINARY = "quickjs-debug.wasm";
