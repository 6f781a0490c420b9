import { Decompress } from "fzstd";
import { joinBytes } from "../../base/bytes.ts";
import { FileError } from "../../base/errors.ts";
import { MIB } from "../../base/limits.ts";
import { hasSignature } from "../../base/text.ts";

/** What the strongest level asks for. */
const MAX_WINDOW = 128 * MIB;
const RUN_BLOCK = 1;

/** The decoder allocates whatever window each frame claims, so there must be just one frame, with a sane claim. */
function isOneFrame(bytes: Uint8Array, size: number): boolean {
  const flags = bytes[4];
  const isOneSegment = (flags & 0x20) !== 0;
  const sizeBytes = flags >> 6 ? 1 << (flags >> 6) : Number(isOneSegment);
  let at = (isOneSegment ? 5 : 6) + sizeBytes;
  const stated = bytes.subarray(at - sizeBytes, at).reduceRight((sum, byte) => sum * 256 + byte, 0);
  const windowBytes = isOneSegment ? stated : 2 ** (10 + (bytes[5] >> 3));
  const needsDictionary = (flags & 3) !== 0;
  if (needsDictionary || windowBytes > Math.max(size, MAX_WINDOW)) return false;
  for (let isLast = false; !isLast; ) {
    if (at + 3 > bytes.length) return false;
    const header = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);
    isLast = (header & 1) === 1;
    at += 3 + (((header >> 1) & 3) === RUN_BLOCK ? 1 : header >> 3);
  }
  return at + (flags & 4) === bytes.length;
}

/** Unpacks a Zstandard frame that should give `size` bytes. It stops soon after that, so the result may be longer. */
export function unzstd(bytes: Uint8Array, name: string, size: number): Uint8Array {
  const corrupt = (): FileError => new FileError(name, "its Zstandard data is corrupt or cut short");
  if (!hasSignature(bytes, "\x28\xb5\x2f\xfd") || !isOneFrame(bytes, size)) throw corrupt();
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    new Decompress((chunk) => {
      chunks.push(chunk);
      length += chunk.length;
      if (length > size) throw new RangeError("enough");
    }).push(bytes, true);
  } catch {
    if (length <= size) throw corrupt();
  }
  return joinBytes(chunks);
}
