// The two kinds of ADPCM that WAV files hold: four bits a sample, in blocks that each start afresh.

import { viewOf } from "../../../base/bytes.ts";
import type { Samples } from "../sound.ts";

export interface Adpcm {
  readonly format: string;
  /** How many samples a block of this size has for each channel. The last block of a file may be short. */
  samplesIn(blockBytes: number, channels: number): number;
  /** Fills `samples`, which are of that length. `extra` is what the format chunk has after its usual fields. */
  decode(block: Uint8Array, samples: Samples, extra: DataView): void;
}

const IMA_STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97, 107, 118,
  130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796, 876, 963, 1060,
  1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484,
  7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
];
const IMA_STEP_CHANGES = [-1, -1, -1, -1, 2, 4, 6, 8];
/** These and the weights are in 256ths. */
const MS_STEP_FACTORS = [230, 230, 230, 230, 307, 409, 512, 614, 768, 614, 512, 409, 307, 230, 230, 230];
const MS_WEIGHTS = [256, 0, 512, -256, 0, 0, 192, 64, 240, 0, 460, -208, 392, -232];
const MS_MAX_STEP = 2_796_202;

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

export const IMA_ADPCM: Adpcm = {
  format: "IMA ADPCM",
  samplesIn: (blockBytes, channels) => Math.max(8 * Math.floor(blockBytes / (4 * channels)) - 7, 0),
  decode(block, channels): void {
    // The channels take turns, four bytes at a time. The first turn holds a whole sample and the step.
    for (const [channel, samples] of channels.entries()) {
      let value = viewOf(block).getInt16(channel * 4, true);
      let step = Math.min(block[channel * 4 + 2], IMA_STEPS.length - 1);
      samples[0] = value / 0x8000;
      for (let index = 0; index < samples.length - 1; index++) {
        const byte = block[(((index >> 3) + 1) * channels.length + channel) * 4 + ((index >> 1) & 3)];
        const code = index & 1 ? byte >> 4 : byte & 15;
        const change = ((2 * (code & 7) + 1) * IMA_STEPS[step]) >> 3;
        value = clamp(code & 8 ? value - change : value + change, -0x8000, 0x7fff);
        step = clamp(step + IMA_STEP_CHANGES[code & 7], 0, IMA_STEPS.length - 1);
        samples[index + 1] = value / 0x8000;
      }
    }
  },
};

export const MS_ADPCM: Adpcm = {
  format: "MS ADPCM",
  samplesIn: (blockBytes, channels) => (blockBytes < 7 * channels ? 0 : Math.floor((2 * blockBytes) / channels) - 12),
  decode(block, channels, extra): void {
    const [view, count] = [viewOf(block), channels.length];
    // After the samples in a block and their own number, a file may list weights of its own.
    const weightAt = (index: number): number =>
      index * 2 + 6 <= extra.byteLength ? extra.getInt16(index * 2 + 4, true) : (MS_WEIGHTS[index] ?? 0);
    for (const [channel, samples] of channels.entries()) {
      const [lastWeight, olderWeight] = [0, 1].map((which) => weightAt(block[channel] * 2 + which));
      let [step, last, older] = [1, 3, 5].map((field) => view.getInt16(field * count + channel * 2, true));
      samples.set([older / 0x8000, last / 0x8000]);
      for (let index = 2; index < samples.length; index++) {
        const nibble = (index + 12) * count + channel;
        const code = nibble & 1 ? block[nibble >> 1] & 15 : block[nibble >> 1] >> 4;
        const predicted = Math.trunc((last * lastWeight + older * olderWeight) / 256);
        older = last;
        last = clamp(predicted + (code & 8 ? code - 16 : code) * step, -0x8000, 0x7fff);
        step = clamp((MS_STEP_FACTORS[code] * step) >> 8, 16, MS_MAX_STEP);
        samples[index] = last / 0x8000;
      }
    }
  },
};
