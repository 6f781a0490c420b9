import type { Note } from "../../../../runner/formats/song/song.ts";
import { clamp } from "../../geometry.ts";
import type { Cell, OpenSong } from "../open-song.ts";

function extremes(values: readonly number[]): [least: number, most: number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** The ticks from the first of some notes up to the end of the last, or for drums to the end of its step. */
export function spanOf(open: OpenSong, notes: readonly Note[]): [start: number, end: number] {
  const ends = notes.map(({ start, length }) => start + (open.isKit ? open.choices.grid : length));
  return [extremes(notes.map(({ start }) => start))[0], extremes(ends)[1]];
}

/** The notes, moved together as far as they all stay on the roll. At an edge they stop on the grid. */
export function moved(open: OpenSong, notes: readonly Note[], by: Cell, grid = open.choices.grid): Note[] {
  const [first, last] = extremes(notes.map(({ start }) => start));
  const [lowest, highest] = extremes(notes.map(({ key }) => key));
  const ticks = clamp(by.tick, -first, Math.floor((open.ticks - 1 - last) / grid) * grid);
  const keys = clamp(by.key, open.keyRange[0] - lowest, open.keyRange[1] - highest);
  return notes.map((note) => ({ ...note, start: note.start + ticks, key: note.key + keys }));
}

/** None becomes shorter than a step, or grows past the pattern's end. */
export function lengthened(open: OpenSong, notes: readonly Note[], by: number, grid = open.choices.grid): Note[] {
  if (open.isKit) return [...notes];
  return notes.map((note) => {
    const longest = Math.max(open.ticks - note.start, note.length);
    return { ...note, length: clamp(note.length + by, Math.min(grid, note.length), longest) };
  });
}
