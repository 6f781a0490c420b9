import { encodeText } from "../../runner/base/text.ts";
import { readSong } from "../../runner/formats/song/read-song.ts";
import { soundOfSong } from "../../runner/formats/song/song-sound.ts";
import { decodeWhole } from "../../runner/formats/sound/sound.ts";

export const RATE = 44_100;

/** A song's text, from its lines after the first. */
export const textOf = (...lines) => ["smelt-song 1", ...lines, ""].join("\n");
export const songOf = (...lines) => readSong(encodeText(textOf(...lines)), "a.song");
export const soundOf = (song) => soundOfSong(song, new Uint8Array(), "a.song");
/** The left and the right of a song that is played once. */
export const samplesOf = (song) => decodeWhole(soundOf({ ...song, loopStart: undefined }));

export const hzOf = (key) => 440 * 2 ** ((key - 69) / 12);
export const peakOf = (samples) => samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
export const between = (samples, from, to) => samples.subarray(Math.round(from * RATE), Math.round(to * RATE));

/** Gives the amplitude of any frequency in the samples, through a window whose leaks are below -90 dB. */
export function spectrumOf(samples) {
  const windowed = Float64Array.from(samples, (sample, at) => {
    const cosine = Math.cos((2 * Math.PI * at) / samples.length);
    return sample * (0.21747 - cosine * (0.45325 - cosine * (0.28256 - cosine * 0.04672)));
  });
  // Goertzel's algorithm.
  return (hz) => {
    const factor = 2 * Math.cos((2 * Math.PI * hz) / RATE);
    let [last, before] = [0, 0];
    for (let at = 0; at < windowed.length; at++) {
      const next = windowed[at] + factor * last - before;
      before = last;
      last = next;
    }
    return (2 * Math.sqrt(Math.abs(last ** 2 + before ** 2 - factor * last * before))) / (0.35875 * samples.length);
  };
}

/** The key, with a fraction, of the strongest frequency from `lowest` to `highest`. */
export function keyHeard(samples, lowest = 48, highest = 96) {
  const levelAt = spectrumOf(samples);
  const strongest = (keys) => keys.map((key) => [levelAt(hzOf(key)), key]).sort(([a], [b]) => b - a)[0][1];
  let key = strongest(Array.from({ length: 2 * (highest - lowest) + 1 }, (_, index) => lowest + index / 2));
  for (let step = 0.25; step > 0.004; step /= 2) key = strongest([key - step, key, key + step]);
  return key;
}

/** The seconds at which sound starts after at least 10 ms of silence. */
export function onsetsOf(samples) {
  const onsets = [];
  let last = Number.NEGATIVE_INFINITY;
  for (let at = 0; at < samples.length; at++) {
    if (Math.abs(samples[at]) < 1e-4) continue;
    if (at - last > RATE / 100) onsets.push(at / RATE);
    last = at;
  }
  return onsets;
}
