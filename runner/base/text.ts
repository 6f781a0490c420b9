import { FileError } from "./errors.ts";

const SAMPLE_BYTES = 4096;
const LINE_FEED = 0x0a;
const encoder = new TextEncoder();

export function encodeText(text: string): Uint8Array<ArrayBuffer> {
  return encoder.encode(text);
}

/** Whether `bytes` holds `signature` at `offset`. Each character of the signature stands for one byte. */
export function hasSignature(bytes: Uint8Array, signature: string, offset = 0): boolean {
  return [...signature].every((character, index) => bytes[offset + index] === character.charCodeAt(0));
}

/** Without a mark, UTF-16 shows by its ASCII characters: half of each is a zero, which UTF-8 text never holds. */
export function encodingOf(bytes: Uint8Array): string {
  if (hasSignature(bytes, "\xff\xfe")) return "utf-16le";
  if (hasSignature(bytes, "\xfe\xff")) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  for (let index = 0; index < sample.length; index++) if (sample[index] === 0) zeros[index % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) * 8 <= sample.length) return "utf-8";
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** The text, or undefined if the bytes are not valid in that encoding. A byte order mark is dropped. */
export function decodeStrictly(bytes: Uint8Array, encoding = "utf-8"): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function firstInvalidLine(bytes: Uint8Array): number {
  const mended = encodeText(new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes));
  let line = 1;
  for (let index = 0; index < bytes.length && bytes[index] === mended[index]; index++) {
    if (bytes[index] === LINE_FEED) line++;
  }
  return line;
}

/** Reads UTF-8 or UTF-16, with or without a byte order mark. A legacy code page cannot be told, so it is refused. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const encoding = encodingOf(bytes);
  const text = decodeStrictly(bytes, encoding);
  if (text === undefined) {
    const cause = encoding === "utf-8" ? `line ${firstInvalidLine(bytes)} is not UTF-8` : "this is damaged UTF-16";
    throw new FileError(name, `${cause}. Save the file as UTF-8`);
  }
  if (text.includes("\0")) throw new FileError(name, "this holds zero bytes, so it is not UTF-8 or UTF-16 text");
  return text;
}

/** As `decodeText`, but what is not valid becomes U+FFFD: for a file of which only some lines matter. */
export function decodeLoosely(bytes: Uint8Array, name: string): string {
  return decodeText(encodeText(new TextDecoder(encodingOf(bytes)).decode(bytes)), name);
}

export function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

/** A piece of a user's file, short enough for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}...` : text);
}
