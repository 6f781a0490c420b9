// Runs in the build, and is in no bundle.
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import loadWabt from "wabt";
import { encodeText } from "../base/text.ts";
import { ALLOCATOR_CODE } from "./allocator-code.ts";
import { EXPORTED, FUNCTIONS, IMPORTED_FUNCTIONS, PINNED, TWO_WORDS_TO_WORD } from "./binary.ts";
import { CALL_TYPE, HOOK_CODE, HOOK_PLACE } from "./fast/call-hook.ts";
import { ENGINE_FUNCTIONS, exportName } from "./fast/helpers.ts";
import { functionsForFastCode } from "./fast/prepare-runtime.ts";
import { samePagesCode } from "./page-code.ts";
import { bodiesOf, numberBytes, readNumber, SECTION, sized, withBodies, withSection } from "./sections.ts";

const EXPORT_KIND = { function: 0, table: 1, global: 3 } as const;

/** The one type that the functions name must have the same index as in QuickJS. */
async function assemble(functions: string, type: string, typeIndex: number): Promise<Uint8Array[]> {
  const types = `(type (func ${type}))`.repeat(typeIndex + 1);
  const text = `(module ${types} (memory 1) (table 1 funcref) (global (mut i32) (i32.const 0)) ${functions})`;
  return bodiesOf((await loadWabt()).parseWat("patch.wat", text, { simd: true }).toBinary({}).buffer);
}

async function replaceAllocator(bodies: Uint8Array[]): Promise<void> {
  const text = ALLOCATOR_CODE.map((code) => code.text).join("\n");
  const allocator = await assemble(text, "(param i32 i32) (result i32)", TWO_WORDS_TO_WORD);
  for (const [at, { replaces }] of ALLOCATOR_CODE.entries()) bodies[replaces - IMPORTED_FUNCTIONS] = allocator[at];
}

async function addCallHook(bodies: Uint8Array[]): Promise<void> {
  const [hook] = await assemble(`(func ${HOOK_CODE})`, "", CALL_TYPE);
  const index = ENGINE_FUNCTIONS.JS_CallInternal - IMPORTED_FUNCTIONS;
  const body = bodies[index];
  const at = body.findIndex((_, start) => HOOK_PLACE.every((byte, offset) => body[start + offset] === byte));
  // Without its empty list of locals, and its `end`.
  bodies[index] = Uint8Array.from([...body.subarray(0, at), ...hook.subarray(1, -1), ...body.subarray(at)]);
}

/** Adds entries to a section that is a list. */
function withEntries(section: Uint8Array, added: readonly number[][]): Uint8Array {
  const count = readNumber(section, 0);
  return Uint8Array.from([...numberBytes(count.value + added.length), ...section.subarray(count.end), ...added.flat()]);
}

function withExports(exports: Uint8Array, samePages: number, forFastCode: readonly number[]): Uint8Array {
  const entry = (name: string, kind: number, index: number): number[] => [
    ...sized(encodeText(name)),
    kind,
    ...numberBytes(index),
  ];
  return withEntries(exports, [
    entry("table", EXPORT_KIND.table, 0),
    entry("stack", EXPORT_KIND.global, 0),
    entry("samePages", EXPORT_KIND.function, samePages),
    ...EXPORTED.map((name) => entry(name, EXPORT_KIND.function, FUNCTIONS[name])),
    ...forFastCode.map((index) => entry(exportName(index), EXPORT_KIND.function, index)),
  ]);
}

/** The published binary with our allocator, the hook for fast code, `samePages` and more exports. It must be the pinned one. */
export async function prepareBinary(published: Uint8Array): Promise<Uint8Array> {
  const hash = bytesToHex(sha256(published));
  if (hash !== PINNED.sha256)
    throw new Error(
      `The installed QuickJS is not the pinned ${PINNED.package} ${PINNED.version}: its SHA-256 is ${hash}. ` +
        'Run "npm run setup", or follow docs/engine.md to upgrade it.',
    );
  const bodies = bodiesOf(published);
  await replaceAllocator(bodies);
  await addCallHook(bodies);
  const forFastCode = functionsForFastCode(published);
  const samePages = IMPORTED_FUNCTIONS + bodies.length;
  bodies.push(...(await assemble(samePagesCode(), "", 0)));
  const declared = withSection(published, SECTION.functions, (types) => withEntries(types, [[TWO_WORDS_TO_WORD]]));
  return withSection(withBodies(declared, bodies), SECTION.exports, (exports) =>
    withExports(exports, samePages, forFastCode),
  );
}
