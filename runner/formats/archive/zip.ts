import { viewOf } from "../../base/bytes.ts";
import { crc32 } from "../../base/crc32.ts";
import { FileError } from "../../base/errors.ts";
import { LIMITS, MIB } from "../../base/limits.ts";
import { type FileMap, memberPath } from "../../base/paths.ts";
import { decodeStrictly, hasSignature } from "../../base/text.ts";
import { inflate } from "./inflate.ts";

// fflate's own reader checks no CRC, believes every size, and reads macOS's unmarked UTF-8 names as Latin-1.
const END_BYTES = 22;
const RECORD_BYTES = 46;
const LOCAL_BYTES = 30;
const MAX_COMMENT_BYTES = 0xffff;
const ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
const UNIX_LINK = 0xa;

interface Member {
  readonly path: string;
  readonly crc: number;
  readonly size: number;
  readonly method: number;
  readonly stored: Uint8Array;
}

export function isZip(bytes: Uint8Array): boolean {
  return hasSignature(bytes, "PK\x03\x04") || hasSignature(bytes, "PK\x05\x06");
}

function findEnd(bytes: Uint8Array, name: string): number {
  const last = bytes.length - END_BYTES;
  for (let at = last; at >= Math.max(0, last - MAX_COMMENT_BYTES); at--) {
    if (hasSignature(bytes, "PK\x05\x06", at)) return at;
  }
  throw new FileError(name, "the zip is truncated: its list of files is missing");
}

function* membersOf(bytes: Uint8Array, name: string, wanted: (path: string) => boolean): Generator<Member> {
  const view = viewOf(bytes);
  const u16 = (at: number): number => view.getUint16(at, true);
  const u32 = (at: number): number => view.getUint32(at, true);
  const expect = (signature: string, at: number, length: number): void => {
    if (at === ZIP64) throw new FileError(name, "Zip64 is not supported. Unzip it, and open the folder");
    if (at + length > bytes.length || !hasSignature(bytes, signature, at))
      throw new FileError(name, "the zip is corrupt");
  };
  const end = findEnd(bytes, name);
  let next = u32(end + 16);
  for (let left = u16(end + 10); left > 0; left--) {
    const at = next;
    expect("PK\x01\x02", at, RECORD_BYTES);
    next += RECORD_BYTES + u16(at + 28) + u16(at + 30) + u16(at + 32);
    const path = decodeStrictly(bytes.subarray(at + RECORD_BYTES, at + RECORD_BYTES + u16(at + 28)));
    if (path === undefined) throw new FileError(name, "a file's name is not UTF-8. Unzip it, and open the folder");
    if (/[\\/]$/.test(path) || !wanted(path.replaceAll("\\", "/"))) continue;
    if (u16(at + 8) & 1) throw new FileError(name, `${path} needs a password. Unzip it, and open the folder`);
    if (u32(at + 38) >>> 28 === UNIX_LINK)
      throw new FileError(name, `${path} is a symbolic link, which a cart cannot hold`);
    const local = u32(at + 24) === ZIP64 ? ZIP64 : u32(at + 42);
    expect("PK\x03\x04", local, LOCAL_BYTES);
    const start = local + LOCAL_BYTES + u16(local + 26) + u16(local + 28);
    const stored = bytes.subarray(start, start + u32(at + 20));
    yield { path, stored, crc: u32(at + 16), size: u32(at + 24), method: u16(at + 10) };
  }
}

function extract({ path, crc, size, method, stored }: Member, name: string): Uint8Array {
  if (method !== STORED && method !== DEFLATED) {
    throw new FileError(name, `${path} is not compressed with deflate. Unzip it, and open the folder`);
  }
  const data = method === STORED ? new Uint8Array(stored) : inflate(stored, name, size);
  if (data.length !== size || crc32(data) !== crc) {
    throw new FileError(name, `the zip is corrupt: the size or CRC of ${path} does not match`);
  }
  return data;
}

/** The `wanted` files of a zip, within a cart's limits. */
export function readZip(bytes: Uint8Array, name: string, wanted: (path: string) => boolean): FileMap {
  const files = new Map<string, Uint8Array>();
  let unpacked = 0;
  let read = 0;
  for (const member of membersOf(bytes, name, wanted)) {
    unpacked += member.size;
    read += member.stored.length;
    if (read > bytes.length) throw new FileError(name, "the zip is corrupt: its files overlap");
    if (unpacked > LIMITS.packBytes) {
      throw new FileError(name, `it unpacks to more than the limit of ${LIMITS.packBytes / MIB} MiB`);
    }
    if (files.size === LIMITS.cartFiles) throw new FileError(name, `it holds more than ${LIMITS.cartFiles} files`);
    files.set(memberPath(member.path, name, files), extract(member, name));
  }
  return files;
}
