import { joinBytes } from "../../base/bytes.ts";
import { FileError } from "../../base/errors.ts";
import { hasSignature } from "../../base/text.ts";
import { withoutId3 } from "./tags.ts";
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

/** One sound in an Ogg file. */
export interface OggStream {
  readonly codec: "vorbis" | "opus" | "flac";
  readonly serial: number;
  /** From its first page to the next file of the chain. */
  readonly bytes: Uint8Array;
}

const HEADER_BYTES = 27;
const CHECKSUM_AT = 22;
const ID3V1_BYTES = 128;
const MAX_CHAIN = 1024;
const CODECS = [
  ["\x01vorbis", "vorbis"],
  ["OpusHead", "opus"],
  ["\x7fFLAC", "flac"],
] as const;

/** For `downmix`, by channel count, in the order of Vorbis and Opus. */
export const OGG_SPEAKERS = ["", "C", "LR", "LCR", "LRlr", "LCRlr", "LCRlr_", "LCRlrc_", "LCRlrlr_"];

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

/** What follows the end of a stream, such as a tag, is ignored unless it is another page. */
export function* oggPages(bytes: Uint8Array, name: string, checked = true): Generator<OggPage> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let mayEnd = false;
  for (let at = 0; at < bytes.length; ) {
    if (!isOgg(bytes.subarray(at))) {
      // Each file of a chain may have come with a tag.
      const next =
        bytes.length - withoutId3(bytes.subarray(at + (hasSignature(bytes, "TAG", at) ? ID3V1_BYTES : 0))).length;
      if (mayEnd && !isOgg(bytes.subarray(next))) return;
      if (!mayEnd) throw new FileError(name, `the file is damaged at byte ${at}`);
      at = next;
    }
    const bodyAt = at + HEADER_BYTES + (bytes[at + HEADER_BYTES - 1] ?? 0);
    const lacing = bytes.subarray(at + HEADER_BYTES, bodyAt);
    const end = lacing.reduce((sum, size) => sum + size, bodyAt);
    if (end > bytes.length) throw new FileError(name, "the file is cut short");
    const page = bytes.subarray(at, end);
    if (checked && pageChecksum(page) !== view.getInt32(at + CHECKSUM_AT, true)) {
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

/** One sound for each file of a chain, leaving out the streams that run alongside it, such as video. */
export function oggStreams(bytes: Uint8Array, name: string, checked: boolean): OggStream[] {
  const starts: { codec: OggStream["codec"]; serial: number; at: number }[] = [];
  let other = "an Ogg file with no Vorbis, Opus or FLAC sound";
  /** A file opens with the first page of each of its streams. */
  let isOpening = false;
  for (const { isFirst, body, serial, bytes: page } of oggPages(bytes, name, checked)) {
    const signature = isFirst ? textAt(body, 0, 8) : "";
    const codec = CODECS.find(([start]) => signature.startsWith(start))?.[1];
    if (signature.startsWith("Speex")) other = "a Speex file";
    if (isOpening && codec === "vorbis" && starts.at(-1)?.codec !== codec) starts.pop();
    else if (isOpening && isFirst) continue;
    isOpening = codec !== undefined;
    if (codec) starts.push({ codec, serial, at: page.byteOffset - bytes.byteOffset });
    if (starts.length > MAX_CHAIN) throw unsupported(name, `a chain of more than ${MAX_CHAIN} Ogg files`);
  }
  if (starts.length === 0) throw unsupported(name, other);
  return starts.map(({ codec, serial, at }, index) => ({
    codec,
    serial,
    bytes: bytes.subarray(at, starts[index + 1]?.at),
  }));
}

function* pagesOf({ bytes, serial }: OggStream, name: string): Generator<OggPage> {
  let previous: OggPage | undefined;
  for (const page of oggPages(bytes, name, false)) {
    if (page.serial !== serial) continue;
    if (previous && page.sequence !== previous.sequence + 1) throw new FileError(name, "a part of the file is missing");
    previous = page;
    yield page;
  }
}

export function* oggPackets(stream: OggStream, name: string): Generator<OggPacket, undefined> {
  let pieces: Uint8Array[] = [];
  for (const page of pagesOf(stream, name)) {
    let [start, end] = [0, 0];
    for (const size of page.lacing) {
      end += size;
      if (size === 255) continue;
      const tail = page.body.subarray(start, end);
      const data = pieces.length === 0 ? tail : joinBytes([...pieces, tail]);
      if (data.length > 0) yield { data, page };
      pieces = [];
      start = end;
    }
    if (start < end) pieces.push(page.body.subarray(start, end));
  }
}
