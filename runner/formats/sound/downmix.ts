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
