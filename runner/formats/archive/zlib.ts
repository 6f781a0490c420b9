import { viewOf } from "../../base/bytes.ts";
import { FileError } from "../../base/errors.ts";
import { inflate } from "./inflate.ts";

const ADLER_MODULUS = 65_521;
/** The most bytes whose sums stay small integers. */
const ADLER_RUN = 2000;

export function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let at = 0; at < bytes.length; ) {
    for (const end = Math.min(bytes.length, at + ADLER_RUN); at < end; at++) {
      low += bytes[at];
      high += low;
    }
    low %= ADLER_MODULUS;
    high %= ADLER_MODULUS;
  }
  return high * 0x10000 + low;
}

/** Unpacks and checks a zlib stream that should give `size` bytes. The caller must check the result's length. */
export function unzlib(bytes: Uint8Array, name: string, size: number): Uint8Array {
  const view = viewOf(bytes);
  if (bytes.length < 6 || (bytes[0] & 15) !== 8 || view.getUint16(0) % 31 !== 0) {
    throw new FileError(name, "its compressed data is not zlib");
  }
  const data = inflate(bytes.subarray(2, -4), name, size);
  if (data.length === size && adler32(data) !== view.getUint32(bytes.length - 4)) {
    throw new FileError(name, "its compressed data is corrupt: the checksum does not match");
  }
  return data;
}
