import { Gunzip, Inflate } from "fflate";
import { joinBytes, viewOf } from "../../base/bytes.ts";
import { crc32 } from "../../base/crc32.ts";
import { FileError, messageOf } from "../../base/errors.ts";
import { MIB } from "../../base/limits.ts";
import { hasSignature } from "../../base/text.ts";

// Deflate expands about a thousandfold at most, so one step overshoots a cap by no more than 16 MiB.
const STEP_BYTES = 16 * 1024;
const TRAILER_BYTES = 8;

/** Feeds the stream until the input ends or more than `enough` bytes have come out. No stated size is trusted. */
function drain(
  stream: Inflate | Gunzip,
  bytes: Uint8Array,
  name: string,
  enough: number,
): { chunks: Uint8Array[]; length: number } {
  const chunks: Uint8Array[] = [];
  let length = 0;
  stream.ondata = (chunk) => {
    chunks.push(chunk);
    length += chunk.length;
  };
  try {
    for (let at = 0; at < bytes.length && length <= enough; at += STEP_BYTES) {
      stream.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
    }
  } catch (error) {
    const cause = messageOf(error);
    throw new FileError(
      name,
      cause === "unexpected EOF"
        ? "it is truncated: its compressed data ends early"
        : `its compressed data is corrupt (${cause})`,
    );
  }
  return { chunks, length };
}

/** Inflates raw deflate data that should give `size` bytes. It stops soon after that, so the result may be longer. */
export function inflate(bytes: Uint8Array, name: string, size: number): Uint8Array {
  return joinBytes(drain(new Inflate(), bytes, name, size).chunks);
}

export function isGzip(bytes: Uint8Array): boolean {
  return hasSignature(bytes, "\x1f\x8b");
}

/** At least the first `count` bytes of a gzip stream, if it has that many. Unchecked. */
export function gunzipStart(bytes: Uint8Array, name: string, count: number): Uint8Array {
  return joinBytes(drain(new Gunzip(), bytes, name, count).chunks);
}

/** Unpacks every member of a gzip stream, and checks each against its trailer. */
export function gunzip(bytes: Uint8Array, name: string, maxBytes: number): Uint8Array {
  const memberEnds: number[] = [];
  const stream = new Gunzip();
  stream.onmember = (offset) => memberEnds.push(offset);
  const { chunks, length } = drain(stream, bytes, name, maxBytes);
  if (length > maxBytes) throw new FileError(name, `it unpacks to more than the limit of ${maxBytes / MIB} MiB`);
  const data = joinBytes(chunks);
  const view = viewOf(bytes);
  let checked = 0;
  for (const end of [...memberEnds, bytes.length]) {
    if (end < TRAILER_BYTES || end > bytes.length)
      throw new FileError(name, "it is truncated: its gzip trailer is missing");
    const member = data.subarray(checked, checked + view.getUint32(end - 4, true));
    if (
      member.length !== view.getUint32(end - 4, true) ||
      crc32(member) !== view.getUint32(end - TRAILER_BYTES, true)
    ) {
      throw new FileError(name, "it is corrupt or truncated: its gzip CRC or size does not match its data");
    }
    checked += member.length;
  }
  if (checked !== length) throw new FileError(name, "it is corrupt: its gzip size does not match its data");
  return data;
}
