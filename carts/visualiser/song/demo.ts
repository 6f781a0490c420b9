import type { MidiEvent } from "midi-file";
import { DRUM_CHANNEL, type Song } from "./song.ts";
import { SongBuilder } from "./song-builder.ts";

/** In semiquavers, which are the demo's ticks. */
type Note = readonly [start: number, length: number, key: number, velocity: number];

const BAR = 16;
const BEATS_A_MINUTE = 116;
/** Each bar's bass note, and the chord above it. */
// biome-ignore format: four bars to a line
const CHORDS: readonly (readonly number[])[] = [
  [38, 57, 62, 65], [34, 58, 62, 65], [41, 57, 60, 65], [36, 55, 60, 64],
  [38, 57, 62, 65], [34, 58, 62, 65], [31, 58, 62, 67], [33, 57, 61, 64],
  [34, 58, 62, 65], [36, 55, 60, 64], [33, 57, 60, 64], [38, 57, 62, 65],
  [31, 58, 62, 67], [34, 58, 62, 65], [33, 57, 61, 64], [38, 57, 62, 65],
];
/** Each note is a key and a length, and each bar ends at a stroke. */
const MELODY = `81:6 77:2 79:4 81:4 | 82:6 81:2 77:8 | 81:4 84:4 81:2 79:2 77:4 | 79:12 76:4 |
  81:6 77:2 79:4 81:4 | 86:6 84:2 82:8 | 82:4 81:2 79:2 74:4 79:4 | 76:8 73:4 76:4 |
  77:3 79:3 82:2 86:8 | 88:3 86:3 84:2 79:8 | 81:3 84:3 88:2 91:4 88:4 | 89:6 88:2 86:8 |
  82:3 86:3 91:2 89:4 86:4 | 89:6 86:2 82:8 | 88:4 85:4 81:4 85:4 | 86:16`;
const [KICK, SNARE, HAT, CRASH] = [36, 38, 42, 49];

function melody(): Note[] {
  let end = 0;
  return Array.from(MELODY.matchAll(/(\d+):(\d+)/g), ([, key, length]) => {
    end += Number(length);
    return [end - Number(length), Number(length), Number(key), 104];
  });
}

/** `play` gives one bar's notes, timed from its start. The last bar is cut down to what starts it. */
function everyBar(play: (chord: readonly number[], bar: number) => Note[]): Note[] {
  return CHORDS.flatMap((chord, bar) => {
    const notes = play(chord, bar).map(([start, ...rest]): Note => [bar * BAR + start, ...rest]);
    return bar < CHORDS.length - 1 ? notes : notes.filter(([start]) => start === bar * BAR);
  });
}

function trackOf(channel: number, programNumber: number, pan: number, notes: readonly Note[]): MidiEvent[] {
  const edges = notes.flatMap(([start, length, noteNumber, velocity]) => [
    { tick: start + length, type: "noteOff" as const, noteNumber, velocity },
    { tick: start, type: "noteOn" as const, noteNumber, velocity },
  ]);
  edges.sort((a, b) => a.tick - b.tick);
  return [
    { deltaTime: 0, channel, type: "programChange", programNumber },
    { deltaTime: 0, channel, type: "controller", controllerType: 10, value: pan },
    ...edges.map((edge, index) => ({ ...edge, channel, deltaTime: edge.tick - (edges[index - 1]?.tick ?? 0) })),
  ];
}

/** Sixteen bars in D minor, for when no file is given. */
export function demoSong(): Song {
  const builder = new SongBuilder({ format: 1, numTracks: 7, ticksPerBeat: 4 });
  builder.addTrack([
    { deltaTime: 0, type: "setTempo", microsecondsPerBeat: 60e6 / BEATS_A_MINUTE },
    { deltaTime: 0, type: "keySignature", key: -1, scale: 1 },
  ]);
  const ripple = everyBar(([, ...chord]) =>
    [0, 1, 2, 3, 4, 5, 4, 3, 0, 1, 2, 3, 4, 3, 2, 1].map((step, at) => [
      at,
      1,
      chord[step % 3] + 12 * Math.floor(step / 3),
      at % 4 ? 68 : 88,
    ]),
  );
  const bass = everyBar(([root]) => [0, 3, 6, 8, 11, 14].map((at) => [at, 2, root + (at % 8 === 6 ? 12 : 0), 108]));
  const strings = everyBar(([, ...chord]) => chord.map((key) => [0, BAR - 1, key - 12, 62]));
  const bells = everyBar(([, ...chord], bar) => chord.map((key, at) => [6 * at, 3, key + 36, bar % 2 ? 48 : 60]));
  const drums = everyBar((_, bar) => [
    ...[0, 6, 8].map((at): Note => [at, 1, KICK, 112]),
    ...(bar % 4 === 3 ? [4, 12, 14, 15] : [4, 12]).map((at): Note => [at, 1, SNARE, 92]),
    ...[2, 6, 10, 14].map((at): Note => [at, 1, HAT, 76]),
    ...(bar % 8 === 0 || bar === CHORDS.length - 1 ? [[0, 2, CRASH, 84] as const] : []),
  ]);
  builder.addTrack(trackOf(0, 0, 48, ripple));
  builder.addTrack(trackOf(1, 73, 70, melody()));
  builder.addTrack(trackOf(2, 33, 64, bass));
  builder.addTrack(trackOf(3, 48, 84, strings));
  builder.addTrack(trackOf(4, 9, 96, bells));
  builder.addTrack(trackOf(DRUM_CHANNEL, 0, 64, drums));
  return builder.build("Night Shift at the Foundry");
}
