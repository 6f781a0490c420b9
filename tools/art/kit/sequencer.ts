import { SAMPLE_RATE } from "./synth.ts";

/** Makes one note that is held for `seconds`. It may ring on for longer. */
export type Instrument = (hz: number, seconds: number) => Float32Array;
export type Stereo = readonly [left: Float32Array, right: Float32Array];

export interface Part {
  readonly instrument: Instrument;
  /** One word a step: a note such as `C#4` or `Bb2`, a chord `C4+E4`, `x` for a drum, `-` to hold, `.` to rest. */
  readonly notes: string;
  /** 4 by default. */
  readonly stepsPerBeat?: number;
  /** The notes repeat from beat `from` up to beat `to`: by default, all through the section. */
  readonly from?: number;
  readonly to?: number;
  readonly gain?: number;
  /** From -1, left, to 1. */
  readonly pan?: number;
  /** In semitones. */
  readonly transpose?: number;
  /** How loud the first of its echoes is, from 0 up to 1. They go from side to side. */
  readonly echo?: number;
}

export interface Section {
  readonly beats: number;
  readonly parts: readonly Part[];
}

export interface LoopingSong {
  readonly channels: Stereo;
  /** The samples to give `smSFXSetLoopPoint`. */
  readonly loopStart: number;
  readonly loopEnd: number;
}

const ECHO_BEATS = 0.75;
const ECHOES = 3;
const SEMITONES = "C.D.EF.G.A.B";

export function hzOf(note: string): number {
  const [, letter, sign, octave] = /^([A-G])([#b]?)(\d)$/.exec(note === "x" ? "A4" : note) ?? [];
  if (!letter) throw new Error(`${JSON.stringify(note)} is not a note, such as C4, F#3 or Bb2`);
  const semitone = SEMITONES.indexOf(letter) + Number(sign === "#") - Number(sign === "b");
  return 440 * 2 ** (Number(octave) - 4 + (semitone - 9) / 12);
}

interface Placed {
  readonly sound: Float32Array;
  readonly start: number;
  readonly gain: number;
  readonly pan: number;
}

function* notesOf(part: Part, beats: number, beatSamples: number): Generator<Placed> {
  const { instrument, stepsPerBeat = 4, from = 0, to = beats, gain = 1, pan = 0, transpose = 0, echo = 0 } = part;
  const words = part.notes.split(/[\s|]+/).filter(Boolean);
  const stepSamples = beatSamples / stepsPerBeat;
  const made = new Map<string, Float32Array>();
  for (let step = 0; step < (to - from) * stepsPerBeat; step++) {
    const index = step % words.length;
    if (words[index] === "." || words[index] === "-") continue;
    let length = 1;
    while (words[index + length] === "-") length++;
    for (const note of words[index].split("+")) {
      const key = `${note} ${length}`;
      const sound =
        made.get(key) ?? instrument(hzOf(note) * 2 ** (transpose / 12), (length * stepSamples) / SAMPLE_RATE);
      made.set(key, sound);
      const start = from * beatSamples + step * stepSamples;
      yield { sound, start, gain, pan };
      for (let bounce = 1; echo > 0 && bounce <= ECHOES; bounce++) {
        const later = start + bounce * ECHO_BEATS * beatSamples;
        yield { sound, start: later, gain: gain * echo ** bounce, pan: bounce % 2 ? -0.8 : 0.8 };
      }
    }
  }
}

function beatSamplesAt(bpm: number): number {
  // A whole number, so that every repeat of a section is the same to the sample.
  return Math.round((SAMPLE_RATE * 60) / bpm);
}

/** The sections one after another, up to the end of the last echo. */
export function sequence(bpm: number, ...sections: Section[]): Stereo {
  const beatSamples = beatSamplesAt(bpm);
  const placed: Placed[] = [];
  let offset = 0;
  for (const { beats, parts } of sections) {
    for (const note of parts.flatMap((part) => [...notesOf(part, beats, beatSamples)])) {
      placed.push({ ...note, start: offset + Math.round(note.start) });
    }
    offset += beats * beatSamples;
  }
  const length = placed.reduce((end, { start, sound }) => Math.max(end, start + sound.length), offset);
  const [left, right] = [new Float32Array(length), new Float32Array(length)];
  for (const { sound, start, gain, pan } of placed) {
    const angle = ((pan + 1) * Math.PI) / 4;
    const [leftGain, rightGain] = [gain * Math.cos(angle), gain * Math.sin(angle)];
    for (let index = 0; index < sound.length; index++) {
      left[start + index] += sound[index] * leftGain;
      right[start + index] += sound[index] * rightGain;
    }
  }
  return [left, right];
}

/**
 * An intro, which may be empty, and then sections that repeat. The loop starts `ringBeats` into them, where the
 * intro has died away, and ends as far into their second playing. Both places then sound the same.
 */
export function loopingSong(bpm: number, intro: Section[], loop: Section[], ringBeats = 4): LoopingSong {
  const lengthOf = (sections: Section[]): number => sections.reduce((sum, { beats }) => sum + beats, 0);
  const loopStart = (lengthOf(intro) + ringBeats) * beatSamplesAt(bpm);
  const loopEnd = loopStart + lengthOf(loop) * beatSamplesAt(bpm);
  const playings = Array.from({ length: 2 + Math.floor(ringBeats / lengthOf(loop)) }, () => loop);
  const [left, right] = sequence(bpm, ...intro, ...playings.flat());
  // An encoder smears a sudden end, so the file goes on a little past the loop.
  const end = loopEnd + SAMPLE_RATE / 10;
  return { channels: [left.subarray(0, end), right.subarray(0, end)], loopStart, loopEnd };
}

/** Sections to repeat whole, with no loop points: what rings on past their end is heard at their start. */
export function seamlessLoop(bpm: number, ...sections: Section[]): Stereo {
  const length = sections.reduce((sum, { beats }) => sum + beats, 0) * beatSamplesAt(bpm);
  const [left, right] = sequence(bpm, ...sections, ...sections);
  return [left.subarray(length, 2 * length), right.subarray(length, 2 * length)];
}
