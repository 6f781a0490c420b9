// The containers that fonts come in. Each is a directory of named tables.
import { Unzlib } from "fflate";
import { viewOf } from "../../base/bytes.ts";
import { FileError } from "../../base/errors.ts";
import { type FeatureKey, type Features, NO_FEATURES } from "../../base/features.ts";
import { LIMITS, MIB } from "../../base/limits.ts";
import { hasSignature } from "../../base/text.ts";

export type FontTables = ReadonlyMap<string, Uint8Array>;

/** Gives every table of one font of a WOFF2 file. */
export type Woff2Reader = (bytes: Uint8Array, name: string, member: number) => FontTables;

const WOFF2: FeatureKey<Woff2Reader> = { name: "woff2" };
const TRUETYPE = "\0\x01\0\0";
const SIGNATURES = [TRUETYPE, "true", "OTTO", "wOFF"];
const OTHER_FORMATS: readonly (readonly [format: string, signature: string, at?: number])[] = [
  ["Type 1", "%!PS-AdobeFont"],
  ["Type 1", "%!FontType1"],
  ["Type 1", "\x80\x01"],
  ["BDF", "STARTFONT"],
  ["PCF", "\x01fcp"],
  ["PSF", "\x72\xb5\x4a\x86"],
  ["Windows FON", "MZ"],
  ["EOT", "LP", 34],
];
const SFNT_LAYOUT = { countAt: 4, firstEntry: 12, entryBytes: 16, offsetAt: 8, storedAt: 12 };
const WOFF_LAYOUT = { countAt: 12, firstEntry: 44, entryBytes: 20, offsetAt: 4, storedAt: 8 };
const LENGTH_AT = 12;
/** Deflate expands at most about a thousandfold, so a piece of this size cannot overshoot by much. */
const INFLATE_STEP = 4096;

export function tagAt(bytes: Uint8Array, at: number): string {
  return String.fromCharCode(...bytes.subarray(at, at + 4));
}

export function isWoff2(bytes: Uint8Array): boolean {
  return tagAt(bytes, 0) === "wOF2";
}

export function checkMember(name: string, member: number, count: number): void {
  if (member >= count) throw new FileError(name, `there is no font ${member} in it: it holds ${count}, counted from 0`);
}

export function checkFontBytes(name: string, length: number): void {
  if (length > LIMITS.fontBytes) throw new FileError(name, `the font is larger than ${LIMITS.fontBytes / MIB} MiB`);
}

function inflate(stored: Uint8Array, length: number): Uint8Array {
  const table = new Uint8Array(length);
  let filled = 0;
  const stream = new Unzlib((piece) => {
    table.set(piece, filled);
    filled += piece.length;
  });
  for (let at = 0; at < stored.length; at += INFLATE_STEP) {
    stream.push(stored.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= stored.length);
  }
  if (filled < length) throw new RangeError("a table is shorter than it claims");
  return table;
}

function findDirectory(bytes: Uint8Array, name: string, member: number): number {
  const isCollection = tagAt(bytes, 0) === "ttcf";
  const count = isCollection ? viewOf(bytes).getUint32(8) : 1;
  checkMember(name, member, count);
  return isCollection ? viewOf(bytes).getUint32(12 + member * 4) : 0;
}

function unknownFont(bytes: Uint8Array, name: string): FileError {
  const format = OTHER_FORMATS.find(([, signature, at]) => hasSignature(bytes, signature, at))?.[0];
  if (!format) return new FileError(name, "this is not a TTF, OTF, TTC, WOFF or WOFF2 font");
  return new FileError(name, `${format} fonts are not supported. Convert it to TTF or OTF, as with FontForge`);
}

/** The `wanted` tables of a font file, or of one member of a collection. A damaged file may throw any error. */
export function readTables(
  bytes: Uint8Array,
  name: string,
  member: number,
  wanted: readonly string[],
  features: Features = NO_FEATURES,
): FontTables {
  if (isWoff2(bytes)) {
    return new Map([...features.require(WOFF2, name)(bytes, name, member)].filter(([tag]) => wanted.includes(tag)));
  }
  const start = findDirectory(bytes, name, member);
  const signature = tagAt(bytes, start);
  if (!SIGNATURES.includes(signature)) throw unknownFont(bytes, name);
  const { countAt, firstEntry, entryBytes, offsetAt, storedAt } = signature === "wOFF" ? WOFF_LAYOUT : SFNT_LAYOUT;
  const view = viewOf(bytes);
  const tables = new Map<string, Uint8Array>();
  let total = 0;
  for (let index = 0; index < view.getUint16(start + countAt); index++) {
    const entry = start + firstEntry + index * entryBytes;
    const [offset, storedLength, length] = [offsetAt, storedAt, LENGTH_AT].map((at) => view.getUint32(entry + at));
    const tag = tagAt(bytes, entry);
    if (!wanted.includes(tag)) continue;
    if (offset + storedLength > bytes.length) throw new FileError(name, `the font is cut short in its ${tag} table`);
    total += length;
    checkFontBytes(name, total);
    const stored = bytes.subarray(offset, offset + storedLength);
    tables.set(tag, storedLength < length ? inflate(stored, length) : stored);
  }
  return tables;
}

/** A plain font file of these tables, without the checksums and search hints that opentype.js ignores. */
export function joinTables(tables: FontTables): ArrayBuffer {
  const { countAt, firstEntry, entryBytes, offsetAt } = SFNT_LAYOUT;
  let offset = firstEntry + tables.size * entryBytes;
  const file = new Uint8Array([...tables.values()].reduce((sum, table) => sum + table.length, offset));
  const view = viewOf(file);
  const encoder = new TextEncoder();
  file.set(encoder.encode(tables.has("glyf") ? TRUETYPE : "OTTO"));
  view.setUint16(countAt, tables.size);
  for (const [index, [tag, table]] of [...tables].entries()) {
    const entry = firstEntry + index * entryBytes;
    file.set(encoder.encode(tag), entry);
    view.setUint32(entry + offsetAt, offset);
    view.setUint32(entry + LENGTH_AT, table.length);
    file.set(table, offset);
    offset += table.length;
  }
  return file.buffer;
}
