import { FileError } from "../../base/errors.ts";
import { textAt, unsupported } from "./unsupported.ts";

export interface OggPage {
  readonly bytes: Uint8Array;
  readonly serial: number;
  readonly sequence: number;
  readonly isFirst: boolean;
  readonly isLast: boolean;
  /** Samples up to the end of the last packet that ends on this page. */
  readonly granule: number;
  /** The sizes of the body's pieces. One below 255 ends a packet. */
  readonly lacing: Uint8Array;
  readonly body: Uint8Array;
}

export interface OggPacket {
  readonly data: Uint8Array;
  /** The page on which it ends. */
  readonly page: OggPage;
}

const HEADER_BYTES = 27;
const CHECKSUM_AT = 22;

const OTHER_CODECS: readonly (readonly [RegExp, string])[] = [
  [/^Opus/, "an Opus file"],
  [/^.FLAC/s, "a FLAC file"],
  [/^Speex/, "a Speex file"],
];

// Ogg's CRC runs from the high bit down, so it is not the CRC-32 of packs.
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  return crc;
});

/** The checksum that a whole page should carry. */
export function pageChecksum(page: Uint8Array): number {
  let crc = 0;
  for (let at = 0; at < page.length; at++) {
    const byte = at >= CHECKSUM_AT && at < CHECKSUM_AT + 4 ? 0 : page[at];
    crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ byte];
  }
  return crc;
}

export function isOgg(bytes: Uint8Array): boolean {
  return textAt(bytes, 0, 4) === "OggS";
}

/** Checked pages. What follows the end of a stream, such as a tag, is ignored unless it is another page. */
export function* oggPages(bytes: Uint8Array, name: string): Generator<OggPage> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let mayEnd = false;
  for (let at = 0; at < bytes.length; ) {
    if (!isOgg(bytes.subarray(at))) {
      if (mayEnd) return;
      throw new FileError(name, `the file is damaged at byte ${at}`);
    }
    const bodyAt = at + HEADER_BYTES + (bytes[at + HEADER_BYTES - 1] ?? 0);
    const lacing = bytes.subarray(at + HEADER_BYTES, bodyAt);
    const end = lacing.reduce((sum, size) => sum + size, bodyAt);
    if (end > bytes.length) throw new FileError(name, "the file is cut short");
    const page = bytes.subarray(at, end);
    if (pageChecksum(page) !== view.getInt32(at + CHECKSUM_AT, true)) {
      throw new FileError(name, `the file is damaged: the page at byte ${at} fails its checksum`);
    }
    mayEnd = (page[5] & 4) !== 0;
    yield {
      bytes: page,
      serial: view.getUint32(at + 14, true),
      sequence: view.getUint32(at + 18, true),
      isFirst: (page[5] & 2) !== 0,
      isLast: mayEnd,
      granule: Number(view.getBigInt64(at + 6, true)),
      lacing,
      body: bytes.subarray(bodyAt, end),
    };
    at = end;
  }
}

/** The pages of the first Vorbis stream, leaving out any others that run alongside it, such as video. */
function* vorbisPages(bytes: Uint8Array, name: string): Generator<OggPage> {
  let previous: OggPage | undefined;
  let other = "an Ogg file with no Vorbis sound";
  for (const page of oggPages(bytes, name)) {
    if (page.isFirst && previous?.isLast) throw unsupported(name, "a chain of several Ogg files");
    if (previous ? page.serial === previous.serial : page.isFirst && textAt(page.body, 0, 7) === "\x01vorbis") {
      if (previous && page.sequence !== previous.sequence + 1)
        throw new FileError(name, "a part of the file is missing");
      previous = page;
      yield page;
    } else if (page.isFirst) {
      other = OTHER_CODECS.find(([signature]) => signature.test(textAt(page.body, 0, 8)))?.[1] ?? other;
    }
  }
  if (!previous) throw unsupported(name, other);
}

function join(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

export function* vorbisPackets(bytes: Uint8Array, name: string): Generator<OggPacket, undefined> {
  let pieces: Uint8Array[] = [];
  for (const page of vorbisPages(bytes, name)) {
    let [start, end] = [0, 0];
    for (const size of page.lacing) {
      end += size;
      if (size === 255) continue;
      const data = join([...pieces, page.body.subarray(start, end)]);
      if (data.length > 0) yield { data, page };
      pieces = [];
      start = end;
    }
    if (start < end) pieces.push(page.body.subarray(start, end));
  }
}
