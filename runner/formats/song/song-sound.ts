// The feature "songs": a song as a sound like any other, whose decoder is the synthesiser.

import type { SongSoundReader } from "../sound/read.ts";
import type { Samples, Sound } from "../sound/sound.ts";
import { readSong } from "./read-song.ts";
import type { Song } from "./song.ts";
import { SAMPLE_RATE } from "./synth/maths.ts";
import { extentOf, Sequencer } from "./synth/sequencer.ts";

/** Half of other formats' blocks, as the first also makes the tables and the notes that it needs. */
const BLOCK_FRAMES = 16_384;

function* blocksOf(song: Song, length: number): Generator<Samples> {
  const sequencer = new Sequencer(song);
  for (let done = 0; done < length; done += BLOCK_FRAMES) yield sequencer.play(Math.min(BLOCK_FRAMES, length - done));
}

/**
 * The first time round, a loop starts under the intro's last notes, and later under its own. So the sound runs on into
 * the second time, until those have died away, and its loop points lie as far in. Both places then sound the same.
 */
export function soundOfSong(song: Song, bytes: Uint8Array, name: string): Sound {
  const { intro, loop, ring } = extentOf(song);
  const length = intro + loop + ring;
  const layout = { name, format: "song", rate: SAMPLE_RATE, length, channels: 2, isVorbis: false };
  const once = { ...layout, bytes, decode: () => blocksOf({ ...song, loopStart: undefined }, length) };
  if (loop === 0) return once;
  return {
    ...layout,
    bytes,
    loop: { start: intro + ring, end: length },
    // Outputs know sounds apart by the identity of their bytes.
    unlooped: { ...once, bytes: bytes.subarray() },
    decode: () => blocksOf(song, length),
  };
}

export default function start(): SongSoundReader {
  return (bytes, name) => soundOfSong(readSong(bytes, name), bytes, name);
}
