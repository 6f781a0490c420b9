// The one change that fast code needs in the binary: the interpreter hands a call over if the function's record says so.
import { STACK_USE } from "../code-layout.ts";
import { BYTECODE_FUNCTION } from "../layout.ts";
import { load, op, recordOf, set, when } from "./text.ts";
import { RECORD, STACK_TOP } from "./workspace.ts";

/** JS_CallInternal's locals, by what they hold. */
export const LOCAL = {
  callerContext: 0,
  callee: 1,
  flags: 6,
  operandsEnd: 17,
  context: 18,
  nextOperandsEnd: 19,
  pc: 21,
  stack: 24,
  frame: 25,
  bytecode: 28,
  variables: 29,
  outerVariables: 30,
  arguments: 32,
  runtime: 33,
  firstOwned: 34,
  operands: 35,
  function: 37,
} as const;

/** The index of JS_CallInternal's type. */
export const CALL_TYPE = 80;

/** The code that starts the check for a stack overflow. By then the interpreter has polled, and found a bytecode function. */
export const HOOK_PLACE = Uint8Array.of(0x20, LOCAL.runtime, 0x28, 2, 0x80, 1, 0x20, LOCAL.stack);

const get = (local: number): string => `(local.get ${local})`;
const SPARE = LOCAL.nextOperandsEnd;

export const HOOK_CODE = [
  set(String(SPARE), recordOf(load(get(LOCAL.function), BYTECODE_FUNCTION.bytecode))),
  when(
    op(
      "i32.lt_u",
      op("i32.sub", STACK_TOP - STACK_USE.interpreter, get(LOCAL.stack)),
      load(get(SPARE), RECORD.start + RECORD.room),
    ),
    op("global.set 0", op("i32.add", get(LOCAL.stack), STACK_USE.interpreter)),
    op(
      "return",
      op(
        `call_indirect (type ${CALL_TYPE})`,
        ...[0, 1, 2, 3, 4, 5, 6].map(get),
        load(get(SPARE), RECORD.start + RECORD.entry),
      ),
    ),
  ),
].join("\n");
