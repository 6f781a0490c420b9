import { FileError } from "../../base/errors.ts";

/** Bytes as characters, for matching signatures. */
export function textAt(bytes: Uint8Array, start: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(start, start + length));
}

/** Names what a file is, and how to make it playable. */
export function unsupported(name: string, what: string): FileError {
  // With no codec named, an ffmpeg that lacks libvorbis, as Homebrew's does, writes FLAC, which plays too.
  const conversion = "ffmpeg -i input -vn output.ogg";
  return new FileError(name, `this is ${what}, which is not supported. Convert it with: ${conversion}`);
}

const SIGNATURES: readonly (readonly [signature: RegExp, format: string, at?: number])[] = [
  [/^(\xff[\xf0\xf1\xf8\xf9]|ADIF)/, "an AAC file"],
  [/^.{4}ftyp/s, "an MP4 or M4A (AAC or ALAC) file"],
  [/^FORM.{4}AIF/s, "an AIFF file"],
  [/^FORM.{4}8SVX/s, "an Amiga 8SVX file"],
  [/^.E\xdf\xa3/s, "a WebM or Matroska file"],
  [/^(0&\xb2u|RIFF.{4}XWMA)/s, "a WMA file"],
  [/^RIFF.{4}AVI /s, "an AVI video"],
  [/^caff/, "a CAF file"],
  [/^\.snd/, "an AU file"],
  [/^wvpk/, "a WavPack file"],
  [/^MAC /, "a Monkey's Audio file"],
  [/^#!AMR/, "an AMR file"],
  [/^\vw/, "an AC-3 file"],
  [/^qoaf/, "a QOA file"],
  [/^Creative Voice/, "a VOC file"],
  [/^riff\.\x91/, "a Wave64 file"],
  [/^RIFX/, "a big-endian RIFX file"],
  [/^(NESM|NSFE|SNES-SPC|Vgm |GBS)/, "a game console's music file"],
  [/^(Extended Module|IMPM)/, "a tracker module"],
  [/^SCRM/, "a tracker module", 44],
  [/^(M[.!]K[.!]|FLT[48]|\dCHN|\d\dCH)/, "a tracker module", 1080],
];

/** The name of a known format that we do not play. */
export function otherFormatOf(bytes: Uint8Array): string | undefined {
  return SIGNATURES.find(([signature, , at = 0]) => signature.test(textAt(bytes, at, 16)))?.[1];
}

/** The error for a file of no format that we play. `bytes` is what follows its tags. */
export function unknownFormat(bytes: Uint8Array, name: string, fileLength: number): FileError {
  if (bytes.length === 0)
    return new FileError(name, fileLength > 0 ? "it has a tag and no sound" : "the file is empty");
  if (/^(MThd|RIFF.{4}RMID)/s.test(textAt(bytes, 0, 12))) {
    return new FileError(name, "this is a MIDI file, which holds notes and no sound. Make a song of it in the editor");
  }
  if (/\.song$/i.test(name)) return new FileError(name, 'this is not a song, which starts with "smelt-song 1"');
  const isFreeMp3 = bytes[0] === 0xff && (bytes[1] & 0xe6) === 0xe2 && bytes[2] < 0x10;
  const format = otherFormatOf(bytes) ?? (isFreeMp3 && "an MP3 file with a free bit rate");
  return format ? unsupported(name, format) : new FileError(name, "this is not a WAV, Ogg, MP3, FLAC or Opus file");
}
