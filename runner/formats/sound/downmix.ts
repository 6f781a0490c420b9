import { blankSamples, type Samples } from "./sound.ts";

const SHARES: Readonly<Record<string, readonly [number, number]>> = {
  L: [1, 0],
  R: [0, 1],
  C: [Math.SQRT1_2, Math.SQRT1_2],
  l: [Math.SQRT1_2, 0],
  r: [0, Math.SQRT1_2],
  c: [0.5, 0.5],
  _: [0, 0],
};

/** The speaker of each bit of a WAV file's channel mask, and the usual masks by channel count. */
const MASK_SPEAKERS = "LRC_lrLRclrclcrlcr";
const USUAL_MASKS: Readonly<Record<number, number>> = { 3: 0x7, 4: 0x33, 5: 0x37, 6: 0x3f, 7: 0x70f, 8: 0x63f };

export function speakersOf(mask: number): string {
  return [...MASK_SPEAKERS].filter((_, bit) => mask & (1 << bit)).join("");
}

/** In the order of WAV and FLAC. */
export function usualSpeakers(channels: number): string {
  return speakersOf(USUAL_MASKS[channels] ?? 0x3);
}

/**
 * Folds surround sound down to stereo, scaled so that it cannot clip. `speakers` has a letter for each channel: L, R or
 * C at the front, l, r or c elsewhere, and _ for the subwoofer, which is left out. Channels beyond it count as c.
 */
export function downmix(channels: Samples, speakers: string): Samples {
  if (channels.length <= 2) return channels;
  return blankSamples(2, channels[0].length).map((mixed, side) => {
    const shares = channels.map((_, channel) => SHARES[speakers[channel] ?? "c"][side]);
    const total = Math.max(
      shares.reduce((sum, share) => sum + share),
      1,
    );
    for (const [channel, samples] of channels.entries()) {
      const gain = shares[channel] / total;
      for (let index = 0; index < mixed.length; index++) mixed[index] += samples[index] * gain;
    }
    return mixed;
  });
}
