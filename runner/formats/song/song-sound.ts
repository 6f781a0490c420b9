// The feature "songs": a song as a sound like any other, whose decoder is the synthesiser.

import type { SongSoundReader } from "../sound/read.ts";
import type { Samples, Sound } from "../sound/sound.ts";
import { readSong } from "./read-song.ts";
import type { Song } from "./song.ts";
import { SAMPLE_RATE } from "./synth/maths.ts";
import { extentOf, Sequencer } from "./synth/sequencer.ts";

/** A cart's start or its next frame may be waiting for a block. The first are the shortest, as the code is still cold. */
const [SHORTEST_BLOCK, LONGEST_BLOCK] = [256, 4096];

function* blocksOf(song: Song, length: number): Generator<Samples> {
  const sequencer = new Sequencer(song);
  for (let done = 0; done < length; ) {
    const frames = Math.min(Math.max(done, SHORTEST_BLOCK), LONGEST_BLOCK, length - done);
    done += frames;
    yield sequencer.play(frames);
  }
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
