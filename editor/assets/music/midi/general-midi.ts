// Which of our instruments and drums stand in for General MIDI's.

import type { Drum, PitchedInstrument } from "../../../../runner/formats/song/settings.ts";

/** Each instrument takes the programs from its number, counted from 0, up to the next one's. */
// biome-ignore format: a line for each family or two
const PROGRAMS: readonly (readonly [first: number, instrument: PitchedInstrument])[] = [
  [0, "piano"], [4, "keys"], [6, "harpsichord"],
  [8, "bell"], [11, "keys"], [12, "marimba"], [14, "chime"], [15, "harpsichord"],
  [16, "organ"],
  [24, "pluck"], [29, "lead"], [31, "bell"],
  [32, "bass"],
  [40, "strings"], [45, "pluck"], [47, "marimba"], [48, "strings"], [52, "choir"],
  [55, "brass"], [68, "pulse"], [71, "square"], [72, "flute"],
  [80, "square"], [81, "lead"], [82, "flute"], [84, "lead"], [85, "choir"], [86, "lead"],
  [88, "strings"], [91, "choir"], [92, "strings"], [98, "bell"], [99, "strings"],
  [104, "pluck"], [108, "marimba"], [109, "pulse"], [110, "strings"], [111, "pulse"],
  [112, "bell"], [113, "marimba"], [119, "noise"],
];

const KIT: readonly (readonly [Drum, readonly number[]])[] = [
  ["kick", [35, 36]],
  ["snare", [38, 40]],
  ["clap", [39]],
  ["lowtom", [41, 43, 45, 61, 64, 66, 86, 87]],
  ["hightom", [47, 48, 50, 60, 62, 63, 65]],
  ["hat", [42, 44, 80]],
  ["openhat", [46]],
  ["shaker", [54, 58, 69, 70, 73, 74, 82, 83]],
  ["ride", [51, 53, 59, 81, 84]],
  ["crash", [49, 52, 55, 57]],
  ["cowbell", [56, 67, 68]],
];

export function instrumentOfProgram(program: number): PitchedInstrument {
  return PROGRAMS.findLast(([first]) => first <= program)?.[1] ?? "piano";
}

export function drumOfKey(key: number): Drum {
  return KIT.find(([, keys]) => keys.includes(key))?.[0] ?? "rim";
}
