// Runs in the build, and is in no bundle. It makes the binary that the editor and the debugging commands use. Only the
// interpreter's code differs, so a cart's memory, its stack depth and its results are those of the player's binary.
import { IMPORTED_FUNCTIONS } from "../binary.ts";
import { LOCAL } from "../fast/call-hook.ts";
import { ENGINE_FUNCTIONS } from "../fast/helpers.ts";
import { bodiesOf, numberBytes, readNumber, withBodies } from "../sections.ts";
import { HOOK_WORD } from "./hook-words.ts";

type Code = readonly number[];

/** More of JS_CallInternal's locals, as they are where it picks the next instruction. */
const [RECEIVER, INSTRUCTION, OPCODE] = [2, 6, 22];
/** The index of the function type (i32) -> i32. */
const WORD_TO_WORD = 4;

// biome-ignore format: a table
const OP = {
  block: 0x02, if: 0x04, end: 0x0b, brTable: 0x0e, callIndirect: 0x11, get: 0x20, set: 0x21, tee: 0x22, load: 0x28,
  loadByte: 0x2d, loadHalf: 0x2f, store: 0x36, storeWide: 0x37, constant: 0x41, isZero: 0x45, differs: 0x47, less: 0x48,
  subtract: 0x6b, and: 0x71, or: 0x72, wrap: 0xa7,
} as const;
const NO_RESULT = 0x40;

const get = (local: number): Code => [OP.get, local];
const small = (value: number): Code => [OP.constant, value];
const load = (address: number): Code => [...small(0), OP.load, 2, ...numberBytes(address)];
const store = (address: number, value: Code, op: number = OP.store): Code => [
  ...small(0),
  ...value,
  op,
  2,
  ...numberBytes(address),
];
const when = (condition: Code, ...body: Code[]): Code => [...condition, OP.if, NO_RESULT, ...body.flat(), OP.end];

const READ_CLASS: Code = [...get(LOCAL.callee), OP.wrap, OP.tee, LOCAL.function, OP.loadHalf, 1, 6];
const NOTE_CALLEE = when(
  [...load(HOOK_WORD.callee), OP.isZero],
  store(HOOK_WORD.callee, [...get(LOCAL.callee), OP.wrap]),
);

/** The table of instructions starts at opcode 1, so a trap falls outside it. */
const READ_OPCODE: Code = [...get(INSTRUCTION), OP.loadByte, 0, 0, OP.tee, OPCODE, ...small(1), OP.subtract];
const IS_HOOK_DUE: Code = [
  ...[...get(OPCODE), OP.isZero],
  ...[...load(HOOK_WORD.fuel), ...small(0), OP.less, OP.or],
  ...[...load(HOOK_WORD.callee), ...small(0), OP.differs],
  ...[...load(HOOK_WORD.callee), ...get(LOCAL.function), OP.differs, OP.and, OP.or],
];
const SLOW_WAY: Code = [
  ...store(HOOK_WORD.fuel, [...load(HOOK_WORD.fuel), ...small(1), OP.subtract]),
  ...when(
    IS_HOOK_DUE,
    store(HOOK_WORD.operandsEnd, get(LOCAL.operandsEnd)),
    store(HOOK_WORD.receiver, get(RECEIVER), OP.storeWide),
    [...get(INSTRUCTION), ...load(HOOK_WORD.hook), OP.callIndirect, WORD_TO_WORD, 0, OP.set, OPCODE],
  ),
  ...store(HOOK_WORD.callee, small(0)),
  ...store(HOOK_WORD.lastFunction, get(LOCAL.function)),
];

function find(body: Uint8Array, code: Code): number {
  const at = body.findIndex((_, start) => code.every((byte, offset) => body[start + offset] === byte));
  if (at < 0) throw new Error("JS_CallInternal has changed, so the debugger's hooks do not fit. See docs/engine.md");
  return at;
}

/** A copy of the jump to each instruction's code, from one block further in. What is not in its table leaves that block. */
function jumpFromBlock(body: Uint8Array, at: number): Code {
  let next = readNumber(body, at + 1);
  const count = next.value;
  const targets = Array.from({ length: count }, () => {
    next = readNumber(body, next.end);
    return numberBytes(next.value + 1);
  });
  return [OP.brTable, ...numberBytes(count), ...targets.flat(), 0];
}

/** @param prepared The binary that `prepareBinary` made. */
export function withDebugHooks(prepared: Uint8Array): Uint8Array {
  const bodies = bodiesOf(prepared);
  const index = ENGINE_FUNCTIONS.JS_CallInternal - IMPORTED_FUNCTIONS;
  const body = bodies[index];
  const [call, dispatch] = [find(body, READ_CLASS), find(body, [...READ_OPCODE, OP.brTable])];
  const jump = dispatch + READ_OPCODE.length;
  bodies[index] = Uint8Array.from([
    ...body.subarray(0, call),
    ...NOTE_CALLEE,
    ...body.subarray(call, dispatch),
    // With nothing set, an instruction costs one load and one `or` more.
    ...[OP.block, NO_RESULT, ...READ_OPCODE, ...load(HOOK_WORD.counts), OP.or, ...jumpFromBlock(body, jump), OP.end],
    ...SLOW_WAY,
    ...[...get(OPCODE), ...small(1), OP.subtract],
    ...body.subarray(jump),
  ]);
  return withBodies(prepared, bodies);
}
