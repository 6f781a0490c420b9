// Runs in the build, and is in no bundle. Makes the module that only carts with fast code load.
import loadWabt from "wabt";
import { IMPORTED_FUNCTIONS } from "../binary.ts";
import { bodiesOf, withBodies, withCalls } from "../sections.ts";
import { CALL_CODE, CALL_PARAMETERS } from "./call-code.ts";
import { ENGINE_FUNCTIONS, exportName } from "./helpers.ts";
import { PIECE_FUNCTIONS, watchingInterpreter } from "./interpreter-copy.ts";
import { OBJECT_CODE } from "./object-code.ts";
import { VALUE_CODE } from "./value-code.ts";

const EMPTY_BODY = Uint8Array.of(0, 0x00, 0x0b);
const INTERPRETER = ENGINE_FUNCTIONS.JS_CallInternal;

const IMPORTS = `
  (import "engine" "memory" (memory 1))
  (import "engine" "table" (table 1 funcref))
  (import "engine" "stack" (global $stack (mut i32)))
  (import "host" "context" (global $context i32))
  (import "host" "runtime" (global $runtime i32))
  (import "host" "identify" (func $identify (param i32)))
  (import "host" "observe" (func $observe (param i32 i32 i32) (result i32)))
  (import "host" "rebuild" (func $rebuild (param i32) (result i32)))
  (import "host" "poll" (func $pollWithFrames (param i32) (result i32)))`;

const HOST_FUNCTIONS = IMPORTS.split("(func").length - 1;

/** The interpreter's copy comes first, then its pieces, then the helper that stands in for it. */
const FUNCTIONS = [
  '(func $interpret (export "interpret") (type $entry) unreachable)',
  ...PIECE_FUNCTIONS,
  ...CALL_CODE,
  ...OBJECT_CODE,
  ...VALUE_CODE,
].join("\n");

function interpreterOf(published: Uint8Array): Uint8Array {
  return bodiesOf(published)[INTERPRETER - IMPORTED_FUNCTIONS];
}

/** The indices of the functions that the binary must export for fast code. */
export function functionsForFastCode(published: Uint8Array): number[] {
  const called = new Set<number>(Object.values(ENGINE_FUNCTIONS));
  withCalls(interpreterOf(published), (index) => called.add(index).size);
  return [...called].sort((a, b) => a - b);
}

export async function prepareRuntime(published: Uint8Array): Promise<Uint8Array> {
  const wabt = await loadWabt();
  const outline = withBodies(published, bodiesOf(published).fill(EMPTY_BODY));
  const printed = wabt.readWasm(outline, {}).toText({});
  const typeOf = [...printed.matchAll(/\(func \(;\d+;\) (\(type \d+\))/g)].map(([, type]) => type);
  const called = functionsForFastCode(published);
  const imports = called.map((at) => `(import "engine" "${exportName(at)}" (func $${exportName(at)} ${typeOf[at]}))`);
  // The binary's types keep their indices, which the interpreter's indirect calls name.
  const types = `${printed.match(/^ {2}\(type .*$/gm)?.join("\n")}
    (type $entry (func ${CALL_PARAMETERS})) (type $loop (func (param i32) (result i64)))`;
  const { buffer } = wabt
    .parseWat("runtime.wat", `(module ${types} ${IMPORTS} ${imports.join("\n")} ${FUNCTIONS})`)
    .toBinary({});

  const bodies = bodiesOf(buffer);
  const firstHelper = 1 + PIECE_FUNCTIONS.length;
  const renumbered = withCalls(interpreterOf(published), (index) =>
    index === INTERPRETER ? HOST_FUNCTIONS + called.length + firstHelper : HOST_FUNCTIONS + called.indexOf(index),
  );
  bodies[0] = watchingInterpreter(renumbered, bodies.slice(1, firstHelper));
  return withBodies(buffer, bodies.fill(EMPTY_BODY, 1, firstHelper));
}
