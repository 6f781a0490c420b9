// AngelCode's BMFont, as text, XML or binary.

import { viewOf } from "../../base/bytes.ts";
import { FileError } from "../../base/errors.ts";
import { decodeStrictly, hasSignature, linesOf, quoted } from "../../base/text.ts";
import { checkDocumentSize, Fields, LINE } from "../documents/fields.ts";
import type { LinkedFiles } from "../documents/linked-files.ts";
import { startOf } from "../documents/start.ts";
import { decodeXml, parseXml } from "../documents/xml.ts";
import { blankImage, type RgbaImage } from "../image/rgba-image.ts";
import { readAnyText } from "../text/read-text.ts";
import { decodeSingleBytes, WINDOWS_1252 } from "../text/single-byte.ts";
import { type BmFont, pairKey } from "./kinds.ts";

/** A line of the text form, or an element of the XML one. */
type Entry = readonly [tag: string, values: Record<string, unknown>];

const MAX_ENTRIES = 1_000_000;
const MAX_PAGES = 256;
const MAX_CODE = 0x10ffff;
/** Some tools name each glyph's character, without escaping it. */
const LETTER = /\s(letter|char)="("|[^"\n]{0,16})"/g;
const PAIR = /\s*([\w-]+)\s*=(?:"(.*?)"(?=\s|$)|(\S*))/y;
/** By the bits of `chnl`: blue, green, red and alpha. */
const CHANNEL_OFFSETS = new Map([1, 2, 4, 8].map((bit, index) => [bit, [2, 1, 0, 3][index]]));

export function isBmFont(bytes: Uint8Array): boolean {
  return /^(BMF|(info|common)\s|<.*<font\b|<font\b)/s.test(startOf(bytes));
}

function textEntries(bytes: Uint8Array, file: string): Entry[] {
  const lines = linesOf(readAnyText(bytes, file, { codePage: "windows-1252" }).replace("\x1a", ""));
  if (lines.length > MAX_ENTRIES) throw new FileError(file, `it has more than ${MAX_ENTRIES} lines`);
  return lines.flatMap((whole, index): Entry[] => {
    const line = whole.trim().replace(LETTER, "");
    const tag = /^\w*/.exec(line)?.[0] ?? "";
    const values: Entry[1] = { [LINE]: index + 1 };
    if (line === "" || line[0] === "#") return [];
    let at = tag.length;
    for (PAIR.lastIndex = at; at < line.length; at = PAIR.lastIndex) {
      const found = PAIR.exec(line);
      // A face's name may be written without quotes, and nothing after it matters.
      if (!found && tag === "info") break;
      if (!found)
        throw new FileError(`${file}:${index + 1}`, `expected name=value, not ${quoted(line.slice(at).trim())}`);
      values[found[1]] = found[2] ?? found[3];
    }
    return [[tag, values]];
  });
}

function xmlEntries(bytes: Uint8Array, file: string): Entry[] {
  const root = parseXml(decodeXml(bytes, file).replace(LETTER, ""), file);
  return root.children.flatMap((child) => [child, ...child.children]).map(({ name, attributes }) => [name, attributes]);
}

function* blockEntries(type: number, block: Uint8Array): Generator<Entry> {
  const view = viewOf(block);
  const u16 = (at: number): number => view.getUint16(at, true);
  const i16 = (at: number): number => view.getInt16(at, true);
  const i32 = (at: number): number => view.getInt32(at, true);
  // The specification counts a byte's bits from the top, and some tools from the bottom.
  if (type === 1) yield ["info", { unicode: block[2] & 0x42 ? 1 : 0, charset: block[3] ? `${block[3]}` : "ANSI" }];
  if (type === 2) yield ["common", { lineHeight: u16(0), packed: block[10] & 0x81 ? 1 : 0 }];
  if (type === 3) {
    const names = (decodeStrictly(block) ?? decodeSingleBytes(block, WINDOWS_1252)).split("\0", MAX_PAGES + 1);
    for (const [id, file] of names.filter(Boolean).entries()) yield ["page", { id, file }];
  }
  for (let at = 0; type === 4 && at < block.length; at += 20) {
    const [x, y, width, height] = [4, 6, 8, 10].map((offset) => u16(at + offset));
    const [xoffset, yoffset, xadvance] = [12, 14, 16].map((offset) => i16(at + offset));
    const [page, chnl] = [view.getUint8(at + 18), view.getUint8(at + 19)];
    yield ["char", { id: i32(at), x, y, width, height, xoffset, yoffset, xadvance, page, chnl }];
  }
  for (let at = 0; type === 5 && at < block.length; at += 10) {
    yield ["kerning", { first: i32(at), second: i32(at + 4), amount: i16(at + 8) }];
  }
}

function binaryEntries(bytes: Uint8Array, file: string): Entry[] {
  if (bytes[3] !== 3)
    throw new FileError(file, `binary fonts of version ${bytes[3]} are not supported. Export it as text`);
  const entries: Entry[] = [];
  try {
    for (let at = 4; at < bytes.length; ) {
      const end = at + 5 + viewOf(bytes).getUint32(at + 1, true);
      if (end > bytes.length) throw new RangeError("it ends early");
      for (const entry of blockEntries(bytes[at], bytes.subarray(at + 5, end))) {
        if (entries.push(entry) > MAX_ENTRIES) throw new FileError(file, `it has more than ${MAX_ENTRIES} records`);
      }
      at = end;
    }
  } catch (error) {
    throw error instanceof RangeError ? new FileError(file, "the font is cut short or damaged") : error;
  }
  return entries;
}

/** White, with one channel of an image as its alpha. */
function maskOf({ width, height, data }: RgbaImage, channel: number): RgbaImage {
  const mask = blankImage(width, height);
  mask.data.fill(255);
  for (let at = 0; at < data.length; at += 4) mask.data[at + 3] = data[at + channel];
  return mask;
}

/** BMFont's 8-bit pages have no alpha: they are white glyphs on black. */
function isOpaqueGrey({ data }: RgbaImage): boolean {
  for (let at = 0; at < data.length; at += 4) {
    if (data[at + 3] !== 255 || data[at] !== data[at + 1] || data[at] !== data[at + 2]) return false;
  }
  return true;
}

/** From the file's numbers for characters to Unicode's. */
function codeReader(info: Fields | undefined, warn: LinkedFiles["warn"]): (record: Fields, key: string) => number {
  const charset = info?.get("unicode") === "0" || info?.get("unicode") === 0 ? info.text("charset", "") : "";
  const isWestern = charset.toUpperCase() === "ANSI";
  if (
    /^(RUSSIAN|GREEK|TURKISH|HEBREW|ARABIC|BALTIC|THAI|EASTEUROPE|VIETNAMESE|SHIFTJIS|HANGUL|GB2312|CHINESEBIG5|MAC|OEM|[1-9]\d\d)$/.test(
      charset,
    )
  ) {
    warn(
      `${info?.file}: its characters are numbered in the charset ${charset}, so only ASCII is right. Export it as Unicode`,
    );
  }
  return (record, key) => {
    const code = record.whole(key, undefined, -1, 0xffffffff) | 0;
    if (code > MAX_CODE || code < -1) throw record.wrong(key, "the code of a character");
    return (isWestern && WINDOWS_1252.charCodeAt(code - 128)) || code;
  };
}

export function readBmFont(bytes: Uint8Array, file: string, files: LinkedFiles): BmFont {
  checkDocumentSize(bytes, file);
  if (!isBmFont(bytes)) throw new FileError(file, "this is not a font. Export one from BMFont as text, XML or binary");
  const read = hasSignature(bytes, "BMF") ? binaryEntries : startOf(bytes)[0] === "<" ? xmlEntries : textEntries;
  const entries = read(bytes, file);
  const all = (tag: string): Fields[] =>
    entries.flatMap(([name, values]) => (name === tag ? new Fields(values, file) : []));
  const [[info], [common], [counted], chars] = ["info", "common", "chars", "char"].map(all);
  if (!common || chars.length === 0)
    throw new FileError(file, `the font has no ${common ? "characters" : '"common" record'}`);
  // Several tools count one too few or too many.
  if (counted && counted.whole("count", 0) > chars.length + 1) {
    files.warn(`${file}: it counts ${counted.whole("count")} characters and lists ${chars.length}. Is it cut short?`);
  }
  if (all("distanceField").length > 0)
    throw new FileError(file, "distance-field fonts are not supported. Export a plain one");
  const links = new Map(all("page").map((page) => [page.whole("id", undefined, 0, MAX_PAGES - 1), page.text("file")]));
  const isPacked = common.whole("packed", 0) !== 0;
  const codeOf = codeReader(info, files.warn);
  const pages = new Map<string, RgbaImage>();

  function pageOf(char: Fields): [name: string, page: RgbaImage] {
    const link = links.get(char.whole("page", 0));
    if (link === undefined) throw char.error(`the font has no page ${char.whole("page", 0)}`);
    const channel = isPacked ? CHANNEL_OFFSETS.get(char.whole("chnl", 15)) : undefined;
    const name = channel === undefined ? link : `${link}#${channel}`;
    let page = pages.get(name);
    if (!page) {
      const image = files.image(file, link);
      page = channel !== undefined || isOpaqueGrey(image) ? maskOf(image, channel ?? 0) : image;
      pages.set(name, page);
    }
    return [name, page];
  }

  const glyphs = chars.map((char) => {
    const [x, y, w, h] = ["x", "y", "width", "height"].map((key) => char.number(key));
    const [image, page] = pageOf(char);
    // Hiero lets a glyph's padding hang over the edge of its page.
    if (Math.min(w, h) < 0 || (w * h > 0 && (x >= page.width || y >= page.height))) {
      throw char.error(`the character lies outside its page, which is ${page.width} x ${page.height}`);
    }
    const [padBefore, top, advance] = ["xoffset", "yoffset", "xadvance"].map((key) => char.number(key));
    return { code: codeOf(char, "id"), image, x, y, w, h, top, padBefore, padAfter: advance - padBefore - w };
  });
  const pairs = all("kerning").map(
    (pair) => [pairKey(codeOf(pair, "first"), codeOf(pair, "second")), pair.number("amount")] as const,
  );
  return { pages, glyphs, lineHeight: common.number("lineHeight"), kerning: new Map(pairs) };
}
