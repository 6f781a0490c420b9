import type { Samples } from "../formats/sound/sound.ts";
import { MIX_RATE } from "./voice.ts";

/** Each playable copy is this many times as long as the one before, so that a song needs only a few. */
const GROWTH = 8;
/** A shorter first copy would run out before the second could take over. */
const SHORTEST_COPY = 16_384;

/**
 * A sound that is still arriving. A playing AudioBuffer cannot be changed, so a long sound starts from a copy of its
 * beginning. Every buffer claims MIX_RATE, as browsers refuse some rates; the speed of playback makes up for it.
 */
export class GrowingBuffer {
  /** The whole sound, or as much of its beginning as has been copied. */
  playable: AudioBuffer | undefined;
  private readonly whole: AudioBuffer;
  private filled = 0;

  constructor(numberOfChannels: number, length: number) {
    this.whole = new AudioBuffer({ numberOfChannels, length, sampleRate: MIX_RATE });
  }

  append(samples: Samples): void {
    for (const [channel, block] of samples.entries()) this.whole.copyToChannel(block, channel, this.filled);
    this.filled += samples[0].length;
    if (this.filled === this.whole.length) this.playable = this.whole;
    else if (this.filled >= (this.playable ? this.playable.length * GROWTH : SHORTEST_COPY))
      this.playable = this.copyBeginning();
  }

  private copyBeginning(): AudioBuffer {
    const { numberOfChannels } = this.whole;
    const copy = new AudioBuffer({ numberOfChannels, length: this.filled, sampleRate: MIX_RATE });
    for (let channel = 0; channel < numberOfChannels; channel++) {
      this.whole.copyFromChannel(copy.getChannelData(channel), channel);
    }
    return copy;
  }
}
