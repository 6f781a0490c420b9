import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const HEADER_BYTES = 8;
const EXPORT_SECTION = 7;
/** A name of five letters, the kind "table", and its index. */
const TABLE_EXPORT = Uint8Array.of(5, ...Buffer.from("table"), 1, 0);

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

/** The library's QuickJS, with its table of functions exported for runner/engine/rejections.ts. */
export function quickjsWasm(): Uint8Array {
  const wasm = readFileSync(createRequire(import.meta.url).resolve("@jitl/quickjs-wasmfile-release-sync/wasm"));
  for (let start = HEADER_BYTES; start < wasm.length; ) {
    const size = readNumber(wasm, start + 1);
    const end = size.end + size.value;
    if (wasm[start] === EXPORT_SECTION) {
      const count = readNumber(wasm, size.end);
      const exports = [...numberBytes(count.value + 1), ...wasm.subarray(count.end, end), ...TABLE_EXPORT];
      const section = Uint8Array.of(EXPORT_SECTION, ...numberBytes(exports.length), ...exports);
      return Buffer.concat([wasm.subarray(0, start), section, wasm.subarray(end)]);
    }
    start = end;
  }
  throw new Error("This build of QuickJS has no exports");
}
