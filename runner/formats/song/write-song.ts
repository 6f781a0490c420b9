// Writes a line for each bar of a channel, so that changing a note changes a line or two. Equal bars share a line.

import { grouped } from "./grouped.ts";
import { defaultsOf, type Instrument } from "./settings.ts";
import { SONG_SIGNATURE } from "./signature.ts";
import {
  barTicks,
  type Channel,
  FULL_VELOCITY,
  type Note,
  nameOfKey,
  type Pattern,
  SONG_VERSION,
  type Song,
  TICKS_PER_BEAT,
} from "./song.ts";

/** Steps are not made finer than this just to show where notes end. */
const FINEST_STEP_FOR_HOLDS = TICKS_PER_BEAT / 8;
/** From this many on, rests and holds are counted and not spelt out. */
const LONG_RUN = 8;

function commonDivisor(first: number, second: number): number {
  return second === 0 ? first : commonDivisor(second, first % second);
}

function run(word: string, count: number, longRun: number): string[] {
  return count >= longRun ? [`${word}*${count}`] : Array(count).fill(word);
}

/** The longest step on which all notes start, and if that stays readable, end. */
function stepFor(notes: readonly Note[], isKit: boolean, ticks: number): number {
  const starts = notes.reduce((step, { start }) => commonDivisor(start, step), TICKS_PER_BEAT);
  const ending = notes.filter(({ start, length }) => (start % ticks) + length <= ticks);
  const ends = ending.reduce((step, { length }) => commonDivisor(length, step), starts);
  return !isKit && ends >= FINEST_STEP_FOR_HOLDS ? ends : starts;
}

function barText(notes: readonly Note[], instrument: Instrument, ticks: number): string {
  const isKit = instrument === "drums";
  const step = stepFor(notes, isKit, ticks);
  const longRun = step < FINEST_STEP_FOR_HOLDS ? 3 : LONG_RUN;
  const chords = [...grouped(notes, ({ start }) => start % ticks)];
  const words = run(".", chords[0][0] / step, longRun);
  for (const [index, [start, chord]] of chords.entries()) {
    const room = (chords[index + 1]?.[0] ?? ticks) - start;
    const held = isKit ? step : (chord.find(({ length }) => length <= room && length % step === 0)?.length ?? step);
    const names = chord.map(({ key, length, velocity }) => {
      const ownLength = isKit || length === held ? "" : `~${length}`;
      return nameOfKey(key, instrument) + ownLength + (velocity === FULL_VELOCITY ? "" : `@${velocity}`);
    });
    words.push(names.join("+"), ...run("-", held / step - 1, longRun), ...run(".", (room - held) / step, longRun));
  }
  return words.join(" ");
}

/** [1, 2, 3, 5] gives "1-3,5". */
function rangesText(bars: readonly number[]): string {
  const ranges = grouped([...bars.entries()], ([index, bar]) => bar - index);
  return [...ranges.values()].map((each) => each[0][1] + (each[1] ? `-${each[each.length - 1][1]}` : "")).join(",");
}

function noteLines(notes: readonly Note[], { name, instrument }: Channel, ticks: number): string[] {
  const bars = [...grouped(notes, ({ start }) => Math.floor(start / ticks) + 1)];
  const alike = grouped(
    bars.map(([bar, inBar]) => ({ bar, text: barText(inBar, instrument, ticks) })),
    ({ text }) => text,
  );
  return [...alike].map(([text, same]) => `  ${name} ${rangesText(same.map(({ bar }) => bar))}: ${text}`);
}

function commentLines({ comments }: Song | Channel | Pattern): string[] {
  return comments.map((comment) => `# ${comment}`.trim());
}

function settingsText(settings: Readonly<Record<string, number | undefined>>, keys = Object.keys(settings)): string {
  return keys.map((key) => (settings[key] === undefined ? "" : ` ${key}=${settings[key]}`)).join("");
}

function channelLines(channel: Channel): string[] {
  const { name, instrument, settings } = channel;
  const line = `channel ${name} ${instrument}${settingsText(settings, Object.keys(defaultsOf(instrument)))}`;
  return [...commentLines(channel), line];
}

function patternLines(song: Song, pattern: Pattern): string[] {
  const { name, bars, beats, tempo } = pattern;
  const byChannel = grouped(pattern.notes, ({ channel }) => channel);
  const lines = song.channels.flatMap((channel, index) => {
    // Each drum of a kit has lines of its own.
    const parts = grouped(byChannel.get(index) ?? [], ({ key }) => (channel.instrument === "drums" ? key : 0));
    return [...parts]
      .sort(([a], [b]) => a - b)
      .flatMap(([, notes]) => noteLines(notes, channel, barTicks(song, pattern)));
  });
  return ["", ...commentLines(pattern), `pattern ${name}${settingsText({ bars, beats, tempo })}`, ...lines];
}

export function songText(song: Song): string {
  const { tempo, beats, order, loopStart = order.length } = song;
  const names = order.map((index) => song.patterns[index].name);
  const lines = [
    `${SONG_SIGNATURE} ${SONG_VERSION}`,
    ...commentLines(song),
    `tempo ${tempo}`,
    `beats ${beats}`,
    ...(loopStart > 0 ? [`play ${names.slice(0, loopStart).join(" ")}`] : []),
    ...(loopStart < order.length ? [`loop ${names.slice(loopStart).join(" ")}`] : []),
    "",
    ...song.channels.flatMap(channelLines),
    ...song.patterns.flatMap((pattern) => patternLines(song, pattern)),
  ];
  return `${lines.join("\n")}\n`;
}
