// Runs in the build, and is in no bundle.
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import loadWabt from "wabt";
import { encodeText } from "../base/text.ts";
import { ALLOCATOR_CODE } from "./allocator-code.ts";
import { EXPORTED, FUNCTIONS, IMPORTED_FUNCTIONS, PINNED, TWO_WORDS_TO_WORD } from "./binary.ts";

const HEADER_BYTES = 8;
const SECTION = { exports: 7, code: 10 } as const;
const EXPORT_KIND = { function: 0, table: 1 } as const;

interface Section {
  readonly id: number;
  readonly content: Uint8Array;
}

function readNumber(bytes: Uint8Array, start: number): { value: number; end: number } {
  let value = 0;
  for (let at = start; ; at++) {
    value += (bytes[at] & 0x7f) * 128 ** (at - start);
    if (bytes[at] < 0x80) return { value, end: at + 1 };
  }
}

function numberBytes(value: number): number[] {
  return value < 0x80 ? [value] : [0x80 | (value & 0x7f), ...numberBytes(value >>> 7)];
}

/** The run of bytes whose length stands at `start`. */
function readSized(bytes: Uint8Array, start: number): { content: Uint8Array; end: number } {
  const { value, end } = readNumber(bytes, start);
  return { content: bytes.subarray(end, end + value), end: end + value };
}

function sized(content: Uint8Array): number[] {
  return [...numberBytes(content.length), ...content];
}

function sectionsOf(wasm: Uint8Array): Section[] {
  const sections: Section[] = [];
  for (let at = HEADER_BYTES; at < wasm.length; ) {
    const { content, end } = readSized(wasm, at + 1);
    sections.push({ id: wasm[at], content });
    at = end;
  }
  return sections;
}

function bodiesOf(code: Uint8Array): Uint8Array[] {
  const bodies: Uint8Array[] = [];
  for (let at = readNumber(code, 0).end; at < code.length; ) {
    const { content, end } = readSized(code, at);
    bodies.push(content);
    at = end;
  }
  return bodies;
}

async function assembleAllocator(): Promise<Uint8Array[]> {
  // The one type that the code names must have the same index as in QuickJS.
  const types = "(type (func (param i32 i32) (result i32)))".repeat(TWO_WORDS_TO_WORD + 1);
  const text = `(module ${types} (memory 1) (table 1 funcref) ${ALLOCATOR_CODE.map((code) => code.text).join("\n")})`;
  const { buffer } = (await loadWabt()).parseWat("allocator.wat", text).toBinary({});
  return sectionsOf(buffer).flatMap(({ id, content }) => (id === SECTION.code ? bodiesOf(content) : []));
}

function withAllocator(code: Uint8Array, allocator: readonly Uint8Array[]): Uint8Array {
  const bodies = bodiesOf(code);
  for (const [at, { replaces }] of ALLOCATOR_CODE.entries()) bodies[replaces - IMPORTED_FUNCTIONS] = allocator[at];
  return Uint8Array.from([...numberBytes(bodies.length), ...bodies.flatMap(sized)]);
}

function withExports(exports: Uint8Array): Uint8Array {
  const added = [
    [...sized(encodeText("table")), EXPORT_KIND.table, 0],
    ...EXPORTED.map((name) => [...sized(encodeText(name)), EXPORT_KIND.function, ...numberBytes(FUNCTIONS[name])]),
  ];
  const count = readNumber(exports, 0);
  return Uint8Array.from([...numberBytes(count.value + added.length), ...exports.subarray(count.end), ...added.flat()]);
}

/** The published binary with our allocator, and with more of its insides exported. Refuses any but the pinned one. */
export async function prepareBinary(published: Uint8Array): Promise<Uint8Array> {
  const hash = bytesToHex(sha256(published));
  if (hash !== PINNED.sha256)
    throw new Error(
      `The installed QuickJS is not the pinned ${PINNED.package} ${PINNED.version}: its SHA-256 is ${hash}. ` +
        'Run "npm run setup", or follow docs/engine.md to upgrade it.',
    );
  const allocator = await assembleAllocator();
  const sections = sectionsOf(published).flatMap(({ id, content }) => {
    if (id === SECTION.code) return [id, ...sized(withAllocator(content, allocator))];
    return [id, ...sized(id === SECTION.exports ? withExports(content) : content)];
  });
  return Uint8Array.from([...published.subarray(0, HEADER_BYTES), ...sections]);
}
