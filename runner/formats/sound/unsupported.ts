import { FileError } from "../../base/errors.ts";

/** Bytes as characters, for matching signatures. */
export function textAt(bytes: Uint8Array, start: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(start, start + length));
}

/** Names what a file is, and how to make it playable. */
export function unsupported(name: string, what: string, wanted = "WAV or Ogg Vorbis"): FileError {
  const conversion = "ffmpeg -i input -vn -c:a libvorbis output.ogg";
  return new FileError(name, `this is ${what}, but sounds must be ${wanted}. Convert it with: ${conversion}`);
}

const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^fLaC/, "a FLAC file"],
  [/^\xff[\xf0\xf1\xf8\xf9]/, "an AAC file"],
  [/^(ID3|\xff[\xe2-\xfd])/, "an MP3 file"],
  [/^.{4}ftyp/s, "an MP4 or M4A (AAC) file"],
  [/^FORM.{4}AIF/s, "an AIFF file"],
  [/^.E\xdf\xa3/s, "a WebM or Matroska file"],
  [/^0&\xb2u/, "a WMA file"],
  [/^caff/, "a CAF file"],
  [/^\.snd/, "an AU file"],
  [/^wvpk/, "a WavPack file"],
  [/^riff\.\x91/, "a Wave64 file"],
  [/^RIFX/, "a big-endian RIFX file"],
  [/^(Extended Module|IMPM)/, "a tracker module"],
];

/** The error for a file that is neither WAV nor Ogg. */
export function unknownFormat(bytes: Uint8Array, name: string): FileError {
  if (bytes.length === 0) return new FileError(name, "the file is empty");
  const start = textAt(bytes, 0, 16);
  if (start.startsWith("MThd")) {
    return new FileError(
      name,
      "this is a MIDI file, which holds notes and no sound. Render it to WAV with a synthesiser",
    );
  }
  const known = SIGNATURES.find(([signature]) => signature.test(start));
  return known ? unsupported(name, known[1]) : new FileError(name, "this is not a WAV or Ogg Vorbis file");
}
