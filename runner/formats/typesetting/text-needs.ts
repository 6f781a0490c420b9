// Which carts get the features for text. A cart that is missed all the same is told so when it draws.

import { viewOf } from "../../base/bytes.ts";
import { decodeLoosely } from "../../base/text.ts";
import { bestCharacterMap, mappedRanges } from "../font/character-map.ts";
import { isWoff2, readTables, tagAt } from "../font/sfnt.ts";
import { COMBINING, COMPLEX_SCRIPTS, needsShaping, type Ranges } from "./complex-text.ts";

/** The kit draws text, and its code is not part of the cart's. */
const DRAWS_OUTLINES = /smTTFont|"smelt\/kit"/;
const DRAWS_STYLES = /\b(draw|measure)Text\b|"smelt\/kit"/;
/** Every way to a character that is not written in the cart: the keyboard, options, numbers and bytes. */
const MAKES_TEXT =
  /chcode|type"?: ["'`](text|file)|fromC(harCode|odePoint)|%[-\d*]{0,9}l?c|TextDecoder|readTextFromMemory|readText\d*\([^()]{0,999},|decodeURI|unescape|normalize\(["'`]|\b(eval|Function)\(/;
/** Files may hold text in forms that are not searched, such as their names, or XML in a code page. */
const READS_FILES = /readText|loadMap|listFiles|smDtpFileR|readSave|"smelt\//;
const ESCAPE = /\\u([\da-fA-F]{4})|\\u\{([\da-fA-F]{1,6})\}|&#x([\da-fA-F]{1,6});|&#(\d{1,7});/g;
/** A script's text is in the compiled code, less its comments. */
const SCRIPT = /\.[cm]?[jt]sx?$/;
const FONT_TAGS = ["\0\x01\0\0", "true", "OTTO", "wOFF", "wOF2", "ttcf"];
const SAMPLE_BYTES = 512;

interface CodeFacts {
  readonly code: string;
  readonly drawsOutlines: boolean;
  readonly makesText: boolean;
  readonly readsFiles: boolean;
}

let latest: CodeFacts | undefined;

/** Asked again for each of a cart's files. */
function factsOf(code: string): CodeFacts {
  if (latest?.code === code) return latest;
  const drawsOutlines = DRAWS_OUTLINES.test(code);
  const has = (pattern: RegExp): boolean => drawsOutlines && pattern.test(code);
  latest = { code, drawsOutlines, makesText: has(MAKES_TEXT), readsFiles: has(READS_FILES) };
  return latest;
}

function spellsComplexText(text: string): boolean {
  const unescaped = text.replace(ESCAPE, (_, unit?: string, point?: string, hex?: string, decimal?: string) =>
    String.fromCodePoint(
      Math.min(decimal ? Number(decimal) : Number.parseInt(`${unit ?? point ?? hex}`, 16), 0x10ffff),
    ),
  );
  return needsShaping(unescaped);
}

function isOutlineFont(bytes: Uint8Array): boolean {
  return FONT_TAGS.includes(tagAt(bytes, 0));
}

function mayDraw(font: Uint8Array, wanted: Ranges): boolean {
  // One needs a decoder to look into, and the other holds many fonts.
  if (isWoff2(font) || tagAt(font, 0) === "ttcf") return true;
  const cmap = readTables(font, "", 0, ["cmap"]).get("cmap") ?? new Uint8Array();
  return mappedRanges(bestCharacterMap(cmap, "")).some(([from, to]) =>
    wanted.some(([first, last]) => from <= last && to >= first),
  );
}

function holdsComplexText(bytes: Uint8Array): boolean {
  const isUtf16 = [0xfffe, 0xfeff].includes(viewOf(bytes).getUint16(0));
  const isBinary = !isUtf16 && bytes.subarray(0, SAMPLE_BYTES).some((byte) => byte < 7);
  return !isBinary && spellsComplexText(decodeLoosely(bytes, ""));
}

/** Whether a file holds text to shape, or is a font that can draw some, in a cart that may come by any text. */
export function fileNeedsShaper(bytes: Uint8Array, path: string, code: string): boolean {
  const { drawsOutlines, makesText, readsFiles } = factsOf(code);
  if (!drawsOutlines || SCRIPT.test(path)) return false;
  try {
    if (!isOutlineFont(bytes)) return holdsComplexText(bytes);
    return makesText
      ? mayDraw(bytes, [...COMBINING, ...COMPLEX_SCRIPTS])
      : readsFiles && mayDraw(bytes, COMPLEX_SCRIPTS);
  } catch {
    // The cart cannot read a damaged file either.
    return false;
  }
}

/** Whether an edit to the code can make a file need the shaper that did not. */
export function changesTextSources(before: string, after: string): boolean {
  const [old, now] = [before, after].map(factsOf);
  return (
    old.drawsOutlines !== now.drawsOutlines || old.makesText !== now.makesText || old.readsFiles !== now.readsFiles
  );
}

export function codeNeedsShaper(code: string): boolean {
  return factsOf(code).drawsOutlines && spellsComplexText(code);
}

export function codeNeedsTextStyles(code: string): boolean {
  return DRAWS_STYLES.test(code);
}
