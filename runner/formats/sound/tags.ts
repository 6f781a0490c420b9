// What sound files say of themselves: ID3 tags, and the comments of Vorbis, Opus and FLAC.

import { viewOf } from "../../base/bytes.ts";
import { hasSignature } from "../../base/text.ts";
import type { LoopPoints } from "./sound.ts";
import { textAt } from "./unsupported.ts";

/** The few that we use: LOOPSTART, LOOPLENGTH, LOOPEND and ITUNSMPB. */
export type Tags = ReadonlyMap<string, string>;

const ID3_HEADER_BYTES = 10;
const MAX_ID3_TAGS = 16;
const MAX_TAG_BYTES = 400;
const USED_TAG = /^(LOOP[_ -]?(?:START|LENGTH|END)|iTunSMPB)=?\s*([\d a-f:.]+)$/i;

function addTag(tags: Map<string, string>, text: string): void {
  const [, key, value] = USED_TAG.exec(text.trim()) ?? [];
  if (key) tags.set(key.toUpperCase().replace(/[_ -]/, ""), value);
}

function sizeAt(bytes: Uint8Array, at: number, count: number, bitsInByte: number): number {
  return bytes.subarray(at, at + count).reduce((size, byte) => size * 2 ** bitsInByte + byte, 0);
}

function id3Length(bytes: Uint8Array): number {
  if (!hasSignature(bytes, "ID3")) return 0;
  const hasFooter = bytes[5] & 0x10;
  return sizeAt(bytes, 6, 4, 7) + ID3_HEADER_BYTES * (hasFooter ? 2 : 1);
}

/** What follows any ID3 tags, which taggers put before files of every format, and their padding. */
export function withoutId3(bytes: Uint8Array): Uint8Array {
  let rest = bytes;
  for (let count = 0; count < MAX_ID3_TAGS && hasSignature(rest, "ID3"); count++) {
    let length = id3Length(rest);
    while (rest[length] === 0) length++;
    rest = rest.subarray(length);
  }
  return rest;
}

/** From the ID3 tag at the start of a file, if it has one. */
export function readId3(bytes: Uint8Array): Tags {
  const tag = bytes.subarray(0, id3Length(bytes));
  const version = tag[3];
  const [fieldBytes, headerBytes] = version === 2 ? [3, 6] : [4, 10];
  const tags = new Map<string, string>();
  for (let at = ID3_HEADER_BYTES; tag[at] > 0; ) {
    const id = textAt(tag, at, 3);
    const size = sizeAt(tag, at + fieldBytes, fieldBytes, version === 4 ? 7 : 8);
    at += headerBytes;
    if ((id === "TXX" || id === "COM") && size < MAX_TAG_BYTES) {
      // After the encoding, and a comment's language. Ours are ASCII, which UTF-16 only pads and marks.
      const text = textAt(tag, at, size).slice(id === "COM" ? 4 : 1);
      addTag(tags, text.replaceAll("\0", "").replace(/[\xfe\xff]/g, ""));
    }
    at += size;
  }
  return tags;
}

/** From a list of comments, which starts with the encoder's name. One that is cut short gives what it has. */
export function readComments(list: Uint8Array): Tags {
  const view = viewOf(list);
  const tags = new Map<string, string>();
  if (list.length < 4) return tags;
  for (let at = 8 + view.getUint32(0, true); at + 4 <= list.length; ) {
    const size = view.getUint32(at, true);
    if (size < MAX_TAG_BYTES) addTag(tags, textAt(list, at + 4, size));
    at += 4 + size;
  }
  return tags;
}

/** A position is a count of samples, or a time such as 1:02.5. */
function positionOf(text: string | undefined, rate: number): number | undefined {
  if (text === undefined || !/^\d+(:\d+)*(\.\d*)?$/.test(text)) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  return Math.round(text.split(":").reduce((seconds, part) => seconds * 60 + Number(part), 0) * rate);
}

export function loopInTags(tags: Tags, rate: number): Partial<LoopPoints> {
  const [start, length, end] = ["LOOPSTART", "LOOPLENGTH", "LOOPEND"].map((key) => positionOf(tags.get(key), rate));
  // Either may be given as 0, to mean the rest.
  return { start, end: length ? (start ?? 0) + length : end || undefined };
}
