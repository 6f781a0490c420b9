// A MIDI file's notes as they would be heard, with its pedal, volumes and bends worked in.

import { bendAt, DRUM_CHANNEL, type Part } from "../../../../carts/visualiser/song/song.ts";
import { countUpTo } from "../../../../carts/visualiser/song/steps.ts";
import type { Instrument } from "../../../../runner/formats/song/settings.ts";
import { HIGHEST_KEY, keyOfDrum, LOWEST_KEY } from "../../../../runner/formats/song/song.ts";
import { drumOfKey, instrumentOfProgram } from "./general-midi.ts";

export interface PlayedNote {
  readonly midiChannel: number;
  readonly instrument: Instrument;
  readonly key: number;
  /** In seconds. */
  readonly start: number;
  readonly end: number;
  /** From 0 to 1. */
  readonly gain: number;
  /** From -100 to 100. */
  readonly pan: number;
}

const PEDAL_DOWN = 64;
/** A pedal that is never lifted would hold every note to the song's end. */
const LONGEST_PEDAL_SECONDS = 8;

function octaveInRange(key: number): number {
  return key < LOWEST_KEY ? octaveInRange(key + 12) : key > HIGHEST_KEY ? octaveInRange(key - 12) : key;
}

/** From the last note to the first, as a key that is struck again ends what the pedal held of it. */
export function playedNotes(part: Part): PlayedNote[] {
  const { channel, controls, starts, ends, keys, velocities } = part;
  const { pedal, volume, expression, program, pan } = controls;
  const lifts = pedal.moments.filter((_, index) => pedal.values[index] < PEDAL_DOWN);
  const nextStrikes = new Map<number, number>();
  const notes: PlayedNote[] = [];
  for (let index = starts.length - 1; index >= 0; index--) {
    const [start, released, key] = [starts[index], ends[index], keys[index]];
    const lifted = Math.min(
      lifts[countUpTo(lifts, released)] ?? Number.POSITIVE_INFINITY,
      released + LONGEST_PEDAL_SECONDS,
    );
    const pedalled = pedal.at(released) >= PEDAL_DOWN ? Math.min(lifted, nextStrikes.get(key) ?? lifted) : released;
    nextStrikes.set(key, start);
    const middle = (start + released) / 2;
    // A note may swell from nothing.
    const level = Math.max(...[start, middle].map((time) => volume.at(time) * expression.at(time)));
    const isDrum = channel === DRUM_CHANNEL;
    notes.push({
      midiChannel: channel,
      instrument: isDrum ? "drums" : instrumentOfProgram(program.at(start)),
      key: isDrum ? keyOfDrum(drumOfKey(key)) : octaveInRange(key + Math.round(bendAt(part, middle))),
      start,
      end: isDrum ? start : Math.max(released, pedalled),
      gain: ((level * velocities[index]) / 127 ** 3) ** 1.5,
      pan: Math.round(((pan.at(start) - 64) * 100) / 64),
    });
  }
  return notes.filter(({ gain }) => gain > 0).reverse();
}
