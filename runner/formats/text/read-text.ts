import { viewOf } from "../../base/bytes.ts";
import { FileError } from "../../base/errors.ts";
import { type FeatureKey, type Features, NO_FEATURES } from "../../base/features.ts";
import type { Warn } from "../../base/paths.ts";
import { decodeStrictly, decodeText, hasSignature, quoted } from "../../base/text.ts";
import { guessCodePage } from "./guess.ts";
import { CP437, decodeSingleBytes, WINDOWS_1252 } from "./single-byte.ts";

/** Gives undefined for a label that names no encoding. */
export type CodePages = (bytes: Uint8Array, label: string) => string | undefined;

export interface TextOptions {
  /** The code page of a file that is not Unicode, or "guess" to have it guessed without a warning. */
  readonly codePage?: string;
  readonly features?: Features;
  readonly warn?: Warn;
}

const CODE_PAGES: FeatureKey<CodePages> = { name: "code-pages" };
const BUILT_IN: readonly (readonly [label: RegExp, upperHalf: string])[] = [
  [/^((windows-?|cp)1252|latin-?1|iso-?8859-1|(us-)?ascii)$/, WINDOWS_1252],
  [/^(cp|ibm)437$/, CP437],
];
const OTHER_LABEL =
  /["'`](shift.?jis|sjis|ms932|gb|big5|euc-|ks_?c|koi8|windows-(?!1252)\d|cp(?!437|1252)\d|iso-?(2022|8859-(?!1\b))|ibm866|latin[2-9]|(x-)?mac(intosh|-))/i;

/** Whether a cart's code may ask for a code page that is not built in. Bytes in memory may be in any. */
export function asksForCodePages(code: string): boolean {
  return code.includes("readTextFromMemory") || (code.includes("readText") && OTHER_LABEL.test(code));
}

/** Undefined unless the text starts with UTF-32's mark, or with two ASCII characters in it. */
function decodeUtf32(bytes: Uint8Array, name: string): string | undefined {
  const view = viewOf(bytes);
  const isSmall = (at: number, isLittle: boolean): boolean =>
    at + 4 <= bytes.length && (view.getUint32(at, isLittle) - 1) >>> 0 < 0x7f;
  const isLittle = [true, false].find(
    (little) =>
      hasSignature(bytes, little ? "\xff\xfe\0\0" : "\0\0\xfe\xff") || (isSmall(0, little) && isSmall(4, little)),
  );
  if (isLittle === undefined) return undefined;
  const units = new Uint16Array(bytes.length >> 1);
  let length = 0;
  for (let at = 0; at < bytes.length; at += 4) {
    const point = at + 4 <= bytes.length ? view.getUint32(at, isLittle) : 0;
    if (point === 0 || point > 0x10ffff) throw new FileError(name, "this is damaged UTF-32. Save the file as UTF-8");
    if (point > 0xffff) units[length++] = 0xd7c0 + (point >> 10);
    units[length++] = point > 0xffff ? 0xdc00 + (point & 0x3ff) : point;
  }
  return new TextDecoder("utf-16le").decode(units.subarray(0, length));
}

/** UTF-16 with no mark and little ASCII, as in Russian or Chinese, still shows by its line ends and spaces. */
function decodeUnmarkedUtf16(bytes: Uint8Array): string | undefined {
  const readings = ["utf-16le", "utf-16be"].map((encoding) => decodeStrictly(bytes, encoding) ?? "");
  const [little, big] = readings.map((text) =>
    /[^\P{Cc}\t\n\r]/u.test(text) ? 0 : (text.match(/[\n ]/g)?.length ?? 0),
  );
  return little === big ? undefined : readings[little > big ? 0 : 1];
}

function decodeLegacy(
  bytes: Uint8Array,
  name: string,
  { codePage, features = NO_FEATURES, warn }: TextOptions,
): string {
  const stated = codePage?.trim().toLowerCase();
  const label = stated && stated !== "guess" ? stated : guessCodePage(bytes);
  const upperHalf = BUILT_IN.find(([pattern]) => pattern.test(label))?.[1];
  const text = upperHalf ? decodeSingleBytes(bytes, upperHalf) : features.require(CODE_PAGES, name)(bytes, label);
  if (text === undefined)
    throw new FileError(name, `there is no encoding ${quoted(label)}. Use one such as "shift_jis"`);
  const fix = `Save it as UTF-8, or name its encoding, as in readText(path, "${label}")`;
  if (!stated) warn?.(`${name}: this is not Unicode, so it was read as ${label}, which is a guess. ${fix}`);
  else if (stated !== "guess" && text.includes("\ufffd"))
    warn?.(`${name}: some of it is not ${label}, and was read as \ufffd`);
  return text;
}

/** Text in any encoding. Unicode is told by the bytes themselves, whatever code page is named. */
export function readAnyText(bytes: Uint8Array, name: string, options: TextOptions = {}): string {
  const hasMark = ["\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"].some((mark) => hasSignature(bytes, mark));
  if (!hasMark && !bytes.includes(0)) return decodeStrictly(bytes) ?? decodeLegacy(bytes, name, options);
  return decodeUtf32(bytes, name) ?? (hasMark ? undefined : decodeUnmarkedUtf16(bytes)) ?? decodeText(bytes, name);
}
