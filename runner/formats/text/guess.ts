// Text in a legacy code page does not say which. These rules go by the shape of its bytes, so they need no tables.

import { decodeStrictly } from "../../base/text.ts";
import { decodeSingleBytes } from "./single-byte.ts";

export const WESTERN = "windows-1252";

/** A guess looks at this much, from the first byte that is not ASCII. */
const SAMPLE_BYTES = 4096;
const JAPANESE_PAIR = /[\x81-\x9f\xe0-\xfc][@-~\x80-\xfc]/g;
const PAIR = /[\x81-\xfe][@-~\x80-\xfe]/g;

function sampleOf(bytes: Uint8Array): string {
  const start = bytes.findIndex((byte) => byte >= 0x80);
  const sample = bytes.subarray(Math.max(start - 1, 0), start + SAMPLE_BYTES);
  // A cut must not halve a character, and no byte this low is half of one.
  const lastLow = sample.length < SAMPLE_BYTES ? -1 : sample.findLastIndex((byte) => byte < 0x40);
  return decodeSingleBytes(
    lastLow > 0 ? sample.subarray(0, lastLow) : sample.subarray(0, SAMPLE_BYTES + Math.min(start, 1)),
  );
}

function countOf(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

function isShiftJis(sample: string): boolean {
  // Single bytes from A1 to DF are narrow katakana.
  if (/[\x80-\xa0\xe0-\xff]/.test(sample.replace(JAPANESE_PAIR, ""))) return false;
  // A Western quotation mark before a letter also makes a pair, but hardly one of these.
  const pairs = sample.replace(JAPANESE_PAIR, (pair) =>
    pair < "\xa0" && (pair[0] < "\x84" || pair[1] > "~") ? "\u0100" : "\u0101",
  );
  return /[\x81\x8d\x8f\x90\x9d]/.test(sample) || /\u0100[\u0100\u0101]|\u0101\u0100/.test(pairs);
}

function isCyrillic(sample: string): boolean {
  const small = countOf(sample, /[\xe0-\xff]/g);
  // Most letters of a Western word are ASCII.
  const inWords = sample.match(/[\xc0-\xff\xa8\xb8]{2,}/g)?.join("") ?? "";
  const high = countOf(sample, /[\x80-\xff]/g);
  return (
    new Set(inWords).size >= 4 &&
    inWords.length > high * 0.8 &&
    small > high * 0.6 &&
    !/[a-z][\xe0-\xff]{2}/i.test(sample)
  );
}

function eastAsianOf(sample: string): string | undefined {
  const pairs = sample.match(PAIR) ?? [];
  const shareOf = (pattern: RegExp): number => pairs.filter((pair) => pattern.test(pair)).length / pairs.length;
  const isAllPairs = countOf(sample.replace(PAIR, ""), /[\x80-\xff]/g) === 0;
  // Below C0, Windows-1252 has only symbols, of which a level may well be drawn.
  if (
    !isAllPairs ||
    !/[\xc0-\xfe]/.test(sample) ||
    new Set(pairs).size < 3 ||
    !/([\xa1-\xfe][\xa1-\xfe]){2}/.test(sample)
  )
    return undefined;
  if (shareOf(/[@-~]/) > 0.15) return "big5";
  if (shareOf(/^[\xa4\xa5]/) > 0.25) return "euc-jp";
  // Common Hangul lies below this, and half of common Chinese above.
  return shareOf(/^[\xc9-\xfe]/) === 0 ? "euc-kr" : "gbk";
}

/** The likeliest code page of text that is not Unicode. */
export function guessCodePage(bytes: Uint8Array): string {
  const sample = sampleOf(bytes);
  if (isShiftJis(sample)) return "shift_jis";
  return isCyrillic(sample) ? "windows-1251" : (eastAsianOf(sample) ?? WESTERN);
}

/** Whether a file is text that we would read with a code page other than the Western one. */
export function isInOtherCodePage(bytes: Uint8Array): boolean {
  const isBinary = bytes.subarray(0, SAMPLE_BYTES).some((byte) => byte < 7);
  return !isBinary && decodeStrictly(bytes) === undefined && guessCodePage(bytes) !== WESTERN;
}
