// fflate's own reader checks no CRC, believes every size, and reads macOS's unmarked UTF-8 names as Latin-1.

import { viewOf } from "../../base/bytes.ts";
import { crc32 } from "../../base/crc32.ts";
import { FileError } from "../../base/errors.ts";
import { LIMITS, MIB } from "../../base/limits.ts";
import { decodeStrictly, hasSignature } from "../../base/text.ts";
import { CP437, decodeSingleBytes } from "../text/single-byte.ts";
import { inflate } from "./inflate.ts";

export interface ZipMember {
  /** As it is stated, but with forward slashes. It may be unsafe. */
  readonly path: string;
  /** As it is stated, which `read` checks. */
  readonly size: number;
  /** If so, it holds the path that it leads to. */
  readonly isLink: boolean;
  /** Throws a FileError that names the member. */
  read(): Uint8Array;
}

interface Stored {
  readonly path: string;
  readonly isLocked: boolean;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly data: Uint8Array;
}

const [END_BYTES, LOCATOR_BYTES, END64_BYTES, RECORD_BYTES, LOCAL_BYTES] = [22, 20, 56, 46, 30];
const MAX_COMMENT_BYTES = 0xffff;
/** With all that `npm install` fetches, a project can have this many files and folders. */
const MAX_RECORDS = 500_000;
/** In place of a number that the Zip64 field has. */
const SEE_ZIP64 = 0xffffffff;
const [ZIP64_FIELD, UNICODE_PATH_FIELD] = [1, 0x7075];
const [STORED, DEFLATE, DEFLATE64] = [0, 8, 9];
const METHOD_NAMES: Readonly<Record<number, string>> = {
  9: "Deflate64",
  12: "bzip2",
  14: "LZMA",
  93: "Zstandard",
  95: "XZ",
  98: "PPMd",
};
const UNIX_LINK = 0xa;
const UNZIP = "Unzip it, and open the folder";

export function isZip(bytes: Uint8Array): boolean {
  return ["PK\x03\x04", "PK\x05\x06", "PK\x07\x08", "PK00"].some((signature) => hasSignature(bytes, signature));
}

/** A zip's bytes, with a check of each record before it is read. */
class Records {
  readonly view: DataView;

  constructor(
    readonly bytes: Uint8Array,
    readonly name: string,
  ) {
    this.view = viewOf(bytes);
  }

  has(signature: string, at: number, length: number): boolean {
    return at + length <= this.bytes.length && hasSignature(this.bytes, signature, at);
  }

  require(signature: string, at: number, length: number): void {
    if (!this.has(signature, at, length)) throw new FileError(this.name, "the zip is corrupt");
  }

  u16 = (at: number): number => this.view.getUint16(at, true);
  u32 = (at: number): number => this.view.getUint32(at, true);
  u64 = (at: number): number => Number(this.view.getBigUint64(at, true));
}

function findList(zip: Records): { start: number; count: number } {
  const { bytes, name, u16, u32, u64 } = zip;
  const split = new FileError(name, `this is one part of a split zip, which is not supported. ${UNZIP}`);
  const last = bytes.length - END_BYTES;
  for (let end = last; end >= Math.max(0, last - MAX_COMMENT_BYTES); end--) {
    if (bytes[end] !== 0x50 || !zip.has("PK\x05\x06", end, END_BYTES)) continue;
    if (zip.has("PK\x06\x07", end - LOCATOR_BYTES, LOCATOR_BYTES)) {
      if (u32(end - 4) > 1) throw split;
      const end64 = u64(end - 12);
      zip.require("PK\x06\x06", end64, END64_BYTES);
      return { start: u64(end64 + 48), count: u64(end64 + 32) };
    }
    if (u16(end + 4) > 0) throw split;
    return { start: u32(end + 16), count: u16(end + 10) };
  }
  throw hasSignature(bytes, "PK\x07\x08")
    ? split
    : new FileError(name, "the zip is truncated: its list of files is missing");
}

function extraField(fields: Uint8Array, id: number): Uint8Array {
  for (let at = 0; at + 4 <= fields.length; ) {
    const [found, length] = [at, at + 2].map((place) => viewOf(fields).getUint16(place, true));
    at += 4 + length;
    if (found === id) return fields.subarray(at - length, at);
  }
  return new Uint8Array();
}

/** Windows writes names in a code page of DOS. Some tools add the same name in UTF-8, with a CRC of the first. */
function pathOf(stated: Uint8Array, fields: Uint8Array): string {
  const unicode = extraField(fields, UNICODE_PATH_FIELD);
  const isCurrent = unicode.length > 5 && viewOf(unicode).getUint32(1, true) === crc32(stated);
  return (decodeStrictly(isCurrent ? unicode.subarray(5) : stated) ?? decodeSingleBytes(stated, CP437)).replaceAll(
    "\\",
    "/",
  );
}

function extract({ path, isLocked, method, crc, size, data }: Stored, name: string): Uint8Array {
  if (isLocked) throw new FileError(name, `${path} needs a password. ${UNZIP}`);
  if (size > LIMITS.packBytes)
    throw new FileError(name, `${path} unpacks to more than the limit of ${LIMITS.packBytes / MIB} MiB`);
  let whole: Uint8Array | undefined;
  try {
    if (method === STORED) whole = new Uint8Array(data);
    // Deflate64 is the same as deflate until a match is very long or far back, and the CRC shows whether one was.
    if (method === DEFLATE || method === DEFLATE64) whole = inflate(data, name, size);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
  }
  if (whole?.length === size && crc32(whole) === crc) return whole;
  if (method === STORED || method === DEFLATE)
    throw new FileError(name, `the zip is corrupt: the size or CRC of ${path} does not match`);
  const methodName = METHOD_NAMES[method] ?? `method ${method}`;
  throw new FileError(name, `${path} is compressed with ${methodName}, which is not supported. ${UNZIP}`);
}

/** The files of a zip, from its own list of them. None is unpacked yet. */
export function listZip(bytes: Uint8Array, name: string): ZipMember[] {
  const zip = new Records(bytes, name);
  const { u16, u32 } = zip;
  const { start, count } = findList(zip);
  if (count > MAX_RECORDS) throw new FileError(name, `it lists more than ${MAX_RECORDS} files`);
  const members: ZipMember[] = [];
  let storedBytes = 0;
  for (let [index, next] = [0, start]; index < count; index++) {
    const at = next;
    zip.require("PK\x01\x02", at, RECORD_BYTES);
    const fieldsAt = at + RECORD_BYTES + u16(at + 28);
    const fields = bytes.subarray(fieldsAt, fieldsAt + u16(at + 30));
    next = fieldsAt + u16(at + 30) + u16(at + 32);
    const path = pathOf(bytes.subarray(at + RECORD_BYTES, fieldsAt), fields);
    const wide = viewOf(extraField(fields, ZIP64_FIELD));
    let used = 0;
    const [size, storedSize, local] = [24, 20, 42].map((field) => {
      if (u32(at + field) !== SEE_ZIP64 || used + 8 > wide.byteLength) return u32(at + field);
      used += 8;
      return Number(wide.getBigUint64(used - 8, true));
    });
    // Files that overlap would let a small zip take long to read.
    storedBytes += storedSize;
    if (storedBytes > bytes.length) throw new FileError(name, "the zip is corrupt: its files overlap");
    const read = (): Uint8Array => {
      zip.require("PK\x03\x04", local, LOCAL_BYTES);
      const from = local + LOCAL_BYTES + u16(local + 26) + u16(local + 28);
      const data = bytes.subarray(from, from + storedSize);
      return extract(
        { path, size, data, isLocked: (u16(at + 8) & 1) === 1, method: u16(at + 10), crc: u32(at + 16) },
        name,
      );
    };
    if (!path.endsWith("/")) members.push({ path, size, isLink: u32(at + 38) >>> 28 === UNIX_LINK, read });
  }
  return members;
}
