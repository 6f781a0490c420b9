import { FileError } from "../../base/errors.ts";
import { isOgg } from "./ogg.ts";
import type { Sound } from "./sound.ts";
import { unknownFormat } from "./unsupported.ts";
import { readVorbis } from "./vorbis.ts";
import { isWav, readWav } from "./wav.ts";

/** Checks and measures a WAV or Ogg Vorbis file, which is told by its content. Throws a FileError. */
export function readSound(bytes: Uint8Array, name: string): Sound {
  if (!isWav(bytes) && !isOgg(bytes)) throw unknownFormat(bytes, name);
  const sound = isWav(bytes) ? readWav(bytes, name) : readVorbis(bytes, name);
  if (sound.length === 0) throw new FileError(name, "the sound has no samples");
  return sound;
}
