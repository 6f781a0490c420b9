import { FileError } from "../../base/errors.ts";
import { type FeatureKey, type Features, NO_FEATURES } from "../../base/features.ts";
import { hasSignature } from "../../base/text.ts";
import { isSong } from "../song/signature.ts";
import { startsAsMp3 } from "./codecs/mp3-frames.ts";
import { readVorbis } from "./codecs/vorbis.ts";
import { isOgg, type OggStream, oggStreams } from "./ogg.ts";
import type { Sound } from "./sound.ts";
import { readId3, type Tags, withoutId3 } from "./tags.ts";
import { soundOf, type Track } from "./track.ts";
import { otherFormatOf, unknownFormat } from "./unsupported.ts";
import { isWav, mp3InWav, readWav } from "./wav.ts";

/** The APIs of the features that read sounds. */
export type Mp3Reader = (frames: Uint8Array, name: string, tags: Tags) => Track;
export type OpusReader = (stream: OggStream, name: string) => Track;
export type FlacReader = (source: Uint8Array | OggStream, name: string) => Track;
export type SongSoundReader = (bytes: Uint8Array, name: string) => Sound;

const MP3: FeatureKey<Mp3Reader> = { name: "mp3" };
const OPUS: FeatureKey<OpusReader> = { name: "opus" };
const FLAC: FeatureKey<FlacReader> = { name: "flac" };
const SONGS: FeatureKey<SongSoundReader> = { name: "songs" };

/** One track of a file, and the codec that reads it. */
type Part = OggStream | { readonly codec: "wav" | "mp3" | "flac"; readonly bytes: Uint8Array };

/** Empty for a file of no format that we play. */
function partsOf(file: Uint8Array, name: string, checked: boolean): Part[] {
  const bytes = withoutId3(file);
  if (isOgg(bytes)) return oggStreams(bytes, name, checked);
  if (hasSignature(bytes, "fLaC")) return [{ codec: "flac", bytes }];
  if (!isWav(bytes)) return !otherFormatOf(bytes) && startsAsMp3(bytes) ? [{ codec: "mp3", bytes }] : [];
  const frames = mp3InWav(bytes, name);
  return [frames ? { codec: "mp3", bytes: frames } : { codec: "wav", bytes }];
}

function codecsOf(file: Uint8Array): Part["codec"][] {
  try {
    return partsOf(file, "", false).map((part) => part.codec);
  } catch (error) {
    if (error instanceof FileError) return [];
    throw error;
  }
}

/** Each of the three features asks about every file of a cart. */
const knownCodecs = new WeakMap<Uint8Array, Part["codec"][]>();

/** Whether a file is a sound that needs this codec. */
export function hasCodec(file: Uint8Array, codec: Part["codec"]): boolean {
  const codecs = knownCodecs.get(file) ?? codecsOf(file);
  knownCodecs.set(file, codecs);
  return codecs.includes(codec);
}

/** Checks and measures a sound file, whose format is told by its content. Throws a FileError. */
export function readSound(file: Uint8Array, name: string, features: Features = NO_FEATURES): Sound {
  if (isSong(file)) return features.require(SONGS, name)(file, name);
  const readTrack = (part: Part): Track => {
    if (part.codec === "flac") return features.require(FLAC, name)("serial" in part ? part : part.bytes, name);
    if (part.codec === "opus") return features.require(OPUS, name)(part, name);
    if (part.codec === "mp3") return features.require(MP3, name)(part.bytes, name, readId3(file));
    return part.codec === "vorbis" ? readVorbis(part, name) : readWav(part.bytes, name);
  };
  const parts = partsOf(file, name, true);
  if (parts.length === 0) throw unknownFormat(withoutId3(file), name, file.length);
  return soundOf(parts.map(readTrack), file, name);
}
