// Cuts a MIDI file's time into stretches of a few bars, each of which becomes a pattern.

import type { Timing } from "../../../../carts/visualiser/song/timing.ts";
import { SONG_LIMITS } from "../../../../runner/formats/song/song.ts";

export interface Section {
  /** In seconds. */
  readonly start: number;
  readonly end: number;
  readonly bars: number;
  readonly beats: number;
  /** Its average. Notes go by their times, so those of a gradual change still come when they should. */
  readonly tempo: number;
}

interface Bar {
  readonly start: number;
  readonly seconds: number;
  readonly beats: number;
}

const BARS_IN_SECTION = 4;
const MAX_BARS = BARS_IN_SECTION * SONG_LIMITS.order;
/** In seconds: rounding must not add a bar. */
const SLACK = 1e-3;

/** Undefined if there are too many. */
function barsOf(timing: Timing, seconds: number): Bar[] | undefined {
  const bars: Bar[] = [];
  for (let start = 0; start < seconds - SLACK; ) {
    const next = timing.barLines(start, start + 60).find(({ time }) => time > start + SLACK);
    if (!next || bars.length >= MAX_BARS) return undefined;
    const { beats, unit } = timing.metres.at(timing.tickOf(start));
    const crotchets = (4 * beats) / unit;
    bars.push({ start, seconds: next.time - start, beats: Number.isInteger(crotchets) ? crotchets : beats });
    start = next.time;
  }
  return bars;
}

function sectionsOfBars(bars: readonly Bar[]): Section[] {
  const keepsPace = (index: number): boolean => Math.abs(bars[index]?.seconds / bars[index - 1]?.seconds - 1) < 1e-4;
  const groups: Bar[][] = [];
  for (const [index, bar] of bars.entries()) {
    const group = groups.at(-1);
    const isNewTempo = !keepsPace(index) && (keepsPace(index - 1) || keepsPace(index + 1));
    if (group && group.length < BARS_IN_SECTION && group[0].beats === bar.beats && !isNewTempo) group.push(bar);
    else groups.push([bar]);
  }
  return groups.map((group) => {
    const [{ start, beats }] = group;
    const seconds = group.reduce((sum, bar) => sum + bar.seconds, 0);
    const tempo = Math.round((60_000 * group.length * beats) / seconds) / 1000;
    return { start, end: start + seconds, bars: group.length, beats, tempo };
  });
}

function isPossible({ beats, tempo }: Section): boolean {
  return beats <= SONG_LIMITS.beats && tempo >= SONG_LIMITS.slowest && tempo <= SONG_LIMITS.fastest;
}

/** They cover `seconds` at least. A file whose bars no pattern could have gets bars of two seconds. */
export function sectionsOf(timing: Timing, seconds: number): Section[] {
  const own = sectionsOfBars(barsOf(timing, seconds) ?? []);
  if (own.length > 0 && own.length <= SONG_LIMITS.order && own.every(isPossible)) return own;
  return sectionsOfBars(
    Array.from({ length: Math.ceil(seconds / 2) }, (_, bar) => ({ start: 2 * bar, seconds: 2, beats: 4 })),
  );
}
