// The watching interpreter: a copy of JS_CallInternal that the build changes in three ways. It reports instructions to
// the host, it can go on with a frame that compiled code made, and it can run just one instruction for compiled code.
import { BYTECODE, FRAME, FRAME_OFFSET, RUNTIME_STACK } from "../code-layout.ts";
import { BYTECODE_FUNCTION } from "../layout.ts";
import { codeStart, joined } from "../sections.ts";
import { LOCAL } from "./call-hook.ts";
import { CONTEXT_ADDRESS, element, load, op, RUNTIME_ADDRESS, recordOf, set, store, when } from "./text.ts";
import { RECORD, RESUME, RESUME_FLAG } from "./workspace.ts";

type Local = keyof typeof LOCAL;

const get = (local: Local): string => `(local.get ${LOCAL[local]})`;
const put = (local: Local, value: string): string => set(String(LOCAL[local]), value);
const inFrame = (offset: number): string => load(get("frame"), offset);

/** Skips the start of the call, and leaves the block with whether to throw. */
const RESUME_FRAME = when(
  op("i32.and", get("flags"), RESUME_FLAG.resume),
  set("$stepping", op("i32.and", get("flags"), RESUME_FLAG.oneInstruction)),
  put("frame", get("callerContext")),
  put("stack", op("i32.sub", get("frame"), FRAME_OFFSET.interpreter)),
  put("callee", load(get("frame"), FRAME.callee, "i64.load")),
  put("function", inFrame(FRAME.callee)),
  put("bytecode", load(get("function"), BYTECODE_FUNCTION.bytecode)),
  put("outerVariables", load(get("function"), BYTECODE_FUNCTION.variables)),
  put("callerContext", CONTEXT_ADDRESS),
  put("context", CONTEXT_ADDRESS),
  put("runtime", RUNTIME_ADDRESS),
  put("arguments", inFrame(FRAME.arguments)),
  put("variables", inFrame(FRAME.variables)),
  put("pc", inFrame(FRAME.pc)),
  put("operandsEnd", inFrame(FRAME.operandsEnd)),
  put("nextOperandsEnd", get("operandsEnd")),
  put("firstOwned", inFrame(RESUME.firstOwned)),
  put(
    "operands",
    op(
      "select",
      get("firstOwned"),
      element(get("variables"), load(get("bytecode"), BYTECODE.variableCount, "i32.load16_u")),
      "$stepping",
    ),
  ),
  store(get("runtime"), RUNTIME_STACK.frame, get("frame")),
  op("br $started", op("i32.and", get("flags"), RESUME_FLAG.throwing)),
);

const FUEL = RECORD.start + RECORD.fuel;

/** The host may answer with the table index of code for the loop that starts here. */
const WATCH = when(
  op("i32.lt_s", op("local.tee $answer", op("i32.sub", load("$record", FUEL), 1)), 0),
  set("$answer", op("call $observe", get("frame"), get("pc"), get("nextOperandsEnd"))),
  when(
    "$answer",
    set("$answer", op("i64.ne", op("call_indirect (type $loop)", get("frame"), "$answer"), "(i64.const 0)")),
    put("pc", inFrame(FRAME.pc)),
    put("operandsEnd", inFrame(FRAME.operandsEnd)),
    put("nextOperandsEnd", get("operandsEnd")),
    op("br_if $dispatch", op("i32.eqz", "$answer")),
    put("flags", "(i32.const 1)"),
    "(br $throwOrGo)",
  ),
  "(br $watched)",
);

/** `$stepping` turns negative at the first instruction, so the second is not run. */
const BEFORE_INSTRUCTION = `(block $watched
  ${when("$stepping", when(op("i32.lt_s", "$stepping", 0), "(return (i64.const 0))"), set("$stepping", -1), "(br $watched)")}
  ${WATCH}
  ${store("$record", FUEL, "$answer")})`;

/** JS_CallInternal has this many parameters and locals. Ours come after them. */
const LOCAL_COUNT = 53;
const [BLOCK, LOOP, IF, END, VOID, I32] = [0x02, 0x03, 0x04, 0x0b, 0x40, 0x7f];

/** Code to put in, with the labels of the blocks that are open there, from the outermost that it names. */
const PIECES: readonly (readonly [labels: readonly string[], code: string])[] = [
  [["$started"], RESUME_FRAME],
  [[], set("$record", recordOf(get("bytecode")))],
  [["$throwOrGo", "", "", "", "", "", "", "", "$dispatch"], BEFORE_INSTRUCTION],
  // When a single instruction throws, the compiled code still has the frame's captured variables.
  [[], `(i32.const 0) ${op("i32.eqz", "$stepping")} select`],
];

/** Each piece as a function, which is not valid by itself. wabt cannot parse code as deeply nested as the interpreter's. */
export const PIECE_FUNCTIONS: readonly string[] = PIECES.map(
  ([
    labels,
    code,
  ]) => `(func (param ${"i32 ".repeat(LOCAL_COUNT)}) (local $stepping i32) (local $record i32) (local $answer i32)
    ${labels.map((label) => `(block ${label}`).join(" ")} ${code} ${")".repeat(labels.length)})`,
);

/** The index of the only place where these bytes stand. */
function find(code: Uint8Array, ...bytes: number[]): number {
  const places = [...code.keys()].filter((start) => bytes.every((byte, at) => code[start + at] === byte));
  if (places.length !== 1)
    throw new Error(`JS_CallInternal has the bytes ${bytes} ${places.length} times, and not once`);
  return places[0];
}

/**
 * @param original The body of JS_CallInternal, with its calls renumbered.
 * @param assembled The bodies of `PIECE_FUNCTIONS`.
 */
export function watchingInterpreter(original: Uint8Array, assembled: readonly Uint8Array[]): Uint8Array {
  const [resume, findRecord, beforeInstruction, unlessStepping] = PIECES.map(([{ length }], at) =>
    assembled[at].subarray(codeStart(assembled[at]) + 2 * length, -1 - length),
  );
  const start = codeStart(original);
  // It opens two blocks, with a poll for interrupts between them. Whoever calls the copy has polled already.
  const [outerBlock, innerBlock] = [
    find(original, 0x21, 7, BLOCK, VOID, 0x20, 0, 0x10) + 2,
    find(original, 0x0d, 0, BLOCK, I32, BLOCK, VOID, BLOCK, VOID, BLOCK, VOID, BLOCK, VOID, BLOCK, VOID, 0x20, 1) + 2,
  ];
  const restart = find(original, 0x41, 1, END, 0x21, LOCAL.flags, LOOP, VOID) + 5;
  const dispatch = find(original, 0x21, 46, LOOP, VOID) + 4;
  const closing = find(original, 0x20, LOCAL.bytecode, 0x2f, 1, BYTECODE.capturedCount, IF, VOID) + 5;
  const parts = [
    [original[0] + 1, ...original.subarray(1, start), 3, I32],
    [BLOCK, VOID, BLOCK, I32],
    resume,
    original.subarray(start, outerBlock),
    original.subarray(innerBlock + 2, restart),
    findRecord,
    original.subarray(restart, dispatch),
    beforeInstruction,
    original.subarray(dispatch, closing),
    unlessStepping,
    original.subarray(closing),
  ];
  return joined(parts);
}
