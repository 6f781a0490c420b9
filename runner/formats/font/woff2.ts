// The feature "woff2". Google's own decoder, as npm has it, makes functions from text, which an export's policy forbids.

import startBrotli, { BrotliDecStream } from "brotli-dec-wasm/web";
import { ByteReader } from "../../base/byte-reader.ts";
import { viewOf } from "../../base/bytes.ts";
import { FileError } from "../../base/errors.ts";
import type { FeatureFiles } from "../../base/features.ts";
import { checkFontBytes, checkMember, type FontTables, tagAt, type Woff2Reader } from "./sfnt.ts";
import { readSmallNumber, rebuildGlyphs, rebuildMetrics } from "./woff2-glyphs.ts";

interface Entry {
  readonly tag: string;
  /** Whether it is stored in WOFF2's own form. */
  readonly isTransformed: boolean;
  /** Where it lies once all is decompressed. */
  readonly start: number;
  readonly end: number;
}

const HEADER_BYTES = 48;
const [FLAVOUR_AT, COUNT_AT, COMPRESSED_LENGTH_AT] = [4, 12, 20];
const [LOCA_FORMAT_AT, ADVANCE_COUNT_AT] = [50, 34];
/** The tags that a table's number stands for. After the last number, the tag is spelled out. */
const TAGS =
  `cmap head hhea hmtx maxp name OS/2 post cvt fpgm glyf loca prep CFF VORG EBDT EBLC gasp hdmx kern LTSH PCLT
  VDMX vhea vmtx BASE GDEF GPOS GSUB EBSC JSTF MATH CBDT CBLC COLR CPAL SVG sbix acnt avar bdat bloc bsln cvar fdsc feat
  fmtx fvar gvar hsty just lcar mort morx opbd prop trak Zapf Silf Glat Gloc Feat Sill`
    .split(/\s+/)
    .map((tag) => tag.padEnd(4));

function readLength(header: ByteReader): number {
  let length = 0;
  for (let count = 0; count < 5; count++) {
    const byte = header.u8();
    length = length * 128 + (byte & 0x7f);
    if (byte < 0x80) return length;
  }
  throw new RangeError("a table's length has no end");
}

function readEntries(header: ByteReader, count: number): Entry[] {
  let end = 0;
  return Array.from({ length: count }, () => {
    const flags = header.u8();
    const tag = TAGS[flags & 63] ?? tagAt(header.take(4), 0);
    const isTransformed = flags >> 6 !== (tag === "glyf" || tag === "loca" ? 3 : 0);
    const [start, plainLength] = [end, readLength(header)];
    end += isTransformed ? readLength(header) : plainLength;
    return { tag, isTransformed, start, end };
  });
}

/** The tables of each font in a collection. */
function readCollection(header: ByteReader, entries: readonly Entry[]): Entry[][] {
  header.skip(4);
  return Array.from({ length: readSmallNumber(header) }, () => {
    const count = readSmallNumber(header);
    header.skip(4);
    return Array.from({ length: count }, () => entries[readSmallNumber(header)]).filter(Boolean);
  });
}

/** Stops at `length`, whatever more the data would give. */
function decompress(compressed: Uint8Array, length: number): Uint8Array {
  const stream = new BrotliDecStream();
  try {
    const result = stream.decompress(compressed, length);
    const data = result.buf;
    result.free();
    if (data.length === length) return data;
  } catch {
    // The library's messages are only the names of its error codes.
  } finally {
    stream.free();
  }
  throw new RangeError("its compressed data does not unpack");
}

function rebuildTables(data: Uint8Array, entries: readonly Entry[]): FontTables {
  const tables = new Map(entries.map(({ tag, start, end }) => [tag, data.subarray(start, end)]));
  const transformed = new Set(entries.filter((entry) => entry.isTransformed).map(({ tag }) => tag));
  const tableOf = (tag: string): Uint8Array => tables.get(tag) ?? new Uint8Array();
  if (transformed.delete("glyf")) {
    const { glyf, loca, lefts } = rebuildGlyphs(tableOf("glyf"));
    tables.set("glyf", glyf).set("loca", loca);
    transformed.delete("loca");
    viewOf(tableOf("head")).setUint16(LOCA_FORMAT_AT, 1);
    if (transformed.delete("hmtx")) {
      tables.set("hmtx", rebuildMetrics(tableOf("hmtx"), viewOf(tableOf("hhea")).getUint16(ADVANCE_COUNT_AT), lefts));
    }
  }
  if (transformed.size > 0) throw new RangeError("a table is stored in an unknown form");
  return tables;
}

const readWoff2: Woff2Reader = (bytes, name, member) => {
  if (bytes.length < HEADER_BYTES) throw new FileError(name, "the font is cut short");
  const view = viewOf(bytes);
  const header = new ByteReader(bytes.subarray(HEADER_BYTES));
  const entries = readEntries(header, view.getUint16(COUNT_AT));
  const fonts = tagAt(bytes, FLAVOUR_AT) === "ttcf" ? readCollection(header, entries) : [entries];
  checkMember(name, member, fonts.length);
  const [length, compressedLength] = [entries.at(-1)?.end ?? 0, view.getUint32(COMPRESSED_LENGTH_AT)];
  checkFontBytes(name, length);
  if (compressedLength > header.left) throw new FileError(name, "the font is cut short");
  return rebuildTables(decompress(header.take(compressedLength), length), fonts[member]);
};

export default async function start(files: FeatureFiles): Promise<Woff2Reader> {
  await startBrotli({ module_or_path: files["brotli.wasm"] });
  return readWoff2;
}
