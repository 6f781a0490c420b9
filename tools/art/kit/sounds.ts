// The examples' effects are made with the console's own synthesiser. Their music is song files, which need no generator.

import { readKey } from "../../../runner/formats/song/read-notes.ts";
import type { PitchedInstrument, Settings } from "../../../runner/formats/song/settings.ts";
import { type Curve, framesIn, hzOfKey, valueAt } from "../../../runner/formats/song/synth/maths.ts";
import { tonesOf } from "../../../runner/formats/song/synth/notes.ts";
import { tone } from "../../../runner/formats/song/synth/tone.ts";

export { decay } from "../../../runner/formats/song/synth/maths.ts";
export { tone };

function keyOf(name: string): number {
  return readKey(name, "piano", (cause) => {
    throw new Error(cause);
  });
}

/** Of a note such as "C#4". */
export function hzOf(name: string): number {
  return hzOfKey(keyOf(name));
}

/** Rises to `level` over `attack`, holds until `held`, and falls to nothing over `release`. */
export function swell(level: Curve, attack: number, held: number, release: number): (time: number) => number {
  return (time) =>
    valueAt(level, time) * Math.min(time / attack, 1) * Math.min(Math.max(1 - (time - held) / release, 0), 1);
}

/** The sounds played together. */
export function layer(...sounds: Float32Array[]): Float32Array {
  const sum = new Float32Array(Math.max(...sounds.map((sound) => sound.length)));
  for (const sound of sounds) for (let index = 0; index < sound.length; index++) sum[index] += sound[index];
  return sum;
}

/** The sound after a silence. */
export function delayed(seconds: number, sound: Float32Array): Float32Array {
  const longer = new Float32Array(framesIn(seconds) + sound.length);
  longer.set(sound, framesIn(seconds));
  return longer;
}

/** Notes on one of the songs' instruments, `gap` seconds apart. Each rings for as long as its decay. */
export function struck(instrument: PitchedInstrument, names: string, gap = 0, settings: Settings = {}): Float32Array {
  const channel = { name: instrument, instrument, settings: { ...settings, sustain: 0 }, comments: [] };
  const note = (name: string): Float32Array => layer(...tonesOf(channel, keyOf(name), framesIn(10)).map(tone));
  return layer(...names.split(" ").map((name, index) => delayed(index * gap, note(name))));
}
