// A song repeats few different notes, so each is made once. Only as much of one is made as has been asked for.

import type { Channel } from "../song.ts";
import { framesIn } from "./maths.ts";
import { noteFrames, tonesOf } from "./notes.ts";
import { PIECE_FRAMES, ToneGenerator } from "./tone.ts";

const LONGEST_KEPT = framesIn(8);
/** 32 MiB of samples. */
const MAX_KEPT_FRAMES = 4 << 20;

export class NoteSamples {
  private readonly pieces: Float64Array[] = [];
  private made = 0;

  /** One that is not kept has a single piece, and can only be read forwards. */
  constructor(
    private readonly generators: readonly ToneGenerator[],
    private readonly isKept: boolean,
  ) {}

  piece(index: number): Float64Array {
    for (; this.made <= index; this.made++) {
      const slot = this.isKept ? this.made : 0;
      this.pieces[slot] = this.pieces[slot]?.fill(0) ?? new Float64Array(PIECE_FRAMES);
      for (const generator of this.generators) generator.addTo(this.pieces[slot]);
    }
    return this.pieces[this.isKept ? index : 0];
  }
}

export class NoteCache {
  private kept = new WeakMap<Channel, Map<number, NoteSamples>>();
  private keptFrames = 0;

  samplesOf(channel: Channel, key: number, held: number): NoteSamples {
    const id = (channel.instrument === "drums" ? 0 : held * 128) + key;
    const known = this.kept.get(channel)?.get(id);
    if (known) return known;
    const frames = noteFrames(channel, key, held);
    const generators = tonesOf(channel, key, held).map((tone, layer) => new ToneGenerator(tone, key * 16 + layer));
    const samples = new NoteSamples(generators, frames <= LONGEST_KEPT);
    if (frames > LONGEST_KEPT) return samples;
    if (this.keptFrames > MAX_KEPT_FRAMES) [this.kept, this.keptFrames] = [new WeakMap(), 0];
    this.keptFrames += frames + PIECE_FRAMES;
    this.kept.set(channel, (this.kept.get(channel) ?? new Map()).set(id, samples));
    return samples;
  }
}
