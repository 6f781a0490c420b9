import { FileError } from "../../base/errors.ts";
import { MIB } from "../../base/limits.ts";
import { decodeText, linesOf, quoted } from "../../base/text.ts";
import { type Fail, readPhrase, readWhole, wordsOf } from "./read-notes.ts";
import { defaultsOf, INSTRUMENTS, rangeOf } from "./settings.ts";
import { SONG_SIGNATURE } from "./signature.ts";
import {
  barTicks,
  brokenLimit,
  type Channel,
  checkName,
  type Note,
  type Pattern,
  SONG_LIMITS,
  SONG_VERSION,
  type Song,
  sortNotes,
} from "./song.ts";

type OpenPattern = Pattern & { readonly notes: Note[]; readonly comments: string[] };

const [USUAL_TEMPO, USUAL_BEATS, USUAL_BARS] = [120, 4, 4];

/** Takes a song's lines one by one. */
class SongReader {
  private line = 0;
  /** The lines on which the words that come only once were found. */
  private readonly seen = new Map<string, number>();
  private tempo = USUAL_TEMPO;
  private beats = USUAL_BEATS;
  private readonly lists = new Map<string, readonly string[]>();
  private readonly channels: Channel[] = [];
  private readonly patterns: OpenPattern[] = [];
  private noteCount = 0;
  private readonly comments: string[] = [];
  /** They belong to the next line that says something. */
  private waitingComments: string[] = [];

  private readonly fail: Fail = (cause) => {
    throw new FileError(this.file, `line ${this.line}: ${cause}`);
  };

  constructor(private readonly file: string) {}

  add(line: string): void {
    this.line++;
    // The # of a sharp follows a letter.
    const commentAt = line.search(/(?<!\S)#/);
    if (commentAt >= 0) this.waitingComments.push(line.slice(commentAt + 1).trim());
    const text = commentAt < 0 ? line : line.slice(0, commentAt);
    const [keyword, ...words] = wordsOf(
      text
        .split("=")
        .map((part) => part.trim())
        .join("="),
    );
    if (keyword === undefined) return;
    if (this.seen.size === 0) this.addHeader(keyword, words);
    else if (text.includes(":")) this.addNotes(text);
    else if (keyword === "channel") this.addChannel(words);
    else if (keyword === "pattern") this.addPattern(words);
    else this.addSongLine(keyword, words);
  }

  finish(): Song {
    if (this.seen.size === 0) throw new FileError(this.file, `it is empty. ${this.expectedHeader}`);
    this.giveCommentsTo(this.patterns.at(-1)?.comments ?? this.comments);
    const [intro, loop] = ["play", "loop"].map((keyword) => this.readOrder(keyword));
    if (intro.length + loop.length === 0) {
      throw new FileError(this.file, 'nothing is played. Add a line such as "loop verse" or "play verse"');
    }
    if (this.channels.length === 0) throw new FileError(this.file, 'it needs a line such as "channel tune piano"');
    const { tempo, beats, channels, comments } = this;
    const patterns = this.patterns.map((pattern) => ({ ...pattern, notes: sortNotes(pattern.notes) }));
    const loopStart = loop.length > 0 ? intro.length : undefined;
    const song = { tempo, beats, channels, patterns, order: [...intro, ...loop], loopStart, comments };
    const broken = brokenLimit(song);
    if (broken) throw new FileError(this.file, broken);
    return song;
  }

  private get expectedHeader(): string {
    return `A song starts with "${SONG_SIGNATURE} ${SONG_VERSION}"`;
  }

  private giveCommentsTo(comments: string[]): string[] {
    for (const comment of this.waitingComments) comments.push(comment);
    this.waitingComments = [];
    return comments;
  }

  private addHeader(keyword: string, words: readonly string[]): void {
    const version = keyword === SONG_SIGNATURE && /^\d+$/.test(words[0]) ? Number(words[0]) : 0;
    if (version > SONG_VERSION) {
      this.fail(`this song has version ${version}, which needs a newer SMELT Console. This one reads ${SONG_VERSION}`);
    }
    if (version === 0 || words.length > 1) this.fail(`this is not a song's first line. ${this.expectedHeader}`);
    this.seen.set(keyword, this.line);
    this.giveCommentsTo(this.comments);
  }

  private addSongLine(keyword: string, words: readonly string[]): void {
    if (this.seen.has(keyword)) this.fail(`"${keyword}" is already on line ${this.seen.get(keyword)}`);
    this.seen.set(keyword, this.line);
    this.giveCommentsTo(this.comments);
    if (keyword === "tempo") this.tempo = this.readTempo(words.join(" "));
    else if (keyword === "beats") {
      if (this.patterns.length > 0) this.fail('"beats" must come before the first pattern');
      this.beats = this.readBeats(words.join(" "));
    } else if (keyword === "play" || keyword === "loop") {
      if (words.length === 0) this.fail(`"${keyword}" needs the names of patterns`);
      if (words.length > SONG_LIMITS.order) this.fail(`a song has ${SONG_LIMITS.order} places in its order at most`);
      this.lists.set(keyword, words);
    } else {
      const known = 'tempo, beats, play, loop, channel or pattern, or is notes such as "tune 1: C4 - E4 ."';
      this.fail(`${quoted(keyword)} means nothing here. A line starts with ${known}`);
    }
  }

  private addChannel([name = "", kind = "", ...words]: readonly string[]): void {
    this.checkNew("channel", name, this.channels, SONG_LIMITS.channels);
    const instrument =
      INSTRUMENTS.find((each) => each === kind) ??
      this.fail(
        `${quoted(kind)} is not an instrument. After the channel's name comes one of ${INSTRUMENTS.join(", ")}`,
      );
    const given = this.readSettings(words, Object.keys(defaultsOf(instrument)), instrument);
    const settings = [...given].map(([key, value]) => [key, readWhole(value, key, ...rangeOf(key), this.fail)]);
    this.channels.push({ name, instrument, settings: Object.fromEntries(settings), comments: this.giveCommentsTo([]) });
  }

  private addPattern([name = "", ...words]: readonly string[]): void {
    this.checkNew("pattern", name, this.patterns, SONG_LIMITS.patterns);
    const given = this.readSettings(words, ["bars", "beats", "tempo"], "a pattern");
    const [bars, beats, tempo] = [given.get("bars"), given.get("beats"), given.get("tempo")];
    this.patterns.push({
      name,
      bars: bars === undefined ? USUAL_BARS : readWhole(bars, "bars", 1, SONG_LIMITS.bars, this.fail),
      beats: beats === undefined ? undefined : this.readBeats(beats),
      tempo: tempo === undefined ? undefined : this.readTempo(tempo),
      notes: [],
      comments: this.giveCommentsTo([]),
    });
  }

  private addNotes(text: string): void {
    const colon = text.indexOf(":");
    const [name = "", ...bars] = wordsOf(text.slice(0, colon));
    const pattern =
      this.patterns.at(-1) ?? this.fail('a line with ":" holds notes, and belongs under a "pattern" line');
    const channel = this.channels.findIndex((each) => each.name === name);
    if (channel < 0) this.fail(`there is no channel ${quoted(name)} above this line`);
    const ticks = barTicks({ beats: this.beats }, pattern);
    const phrase = readPhrase(text.slice(colon + 1), this.channels[channel].instrument, ticks, this.fail);
    for (const bar of this.readBars(bars.join(" "), pattern)) {
      if (bar + phrase.bars - 1 > pattern.bars) this.fail(`these notes go past the pattern's ${pattern.bars} bars`);
      this.noteCount += phrase.notes.length;
      if (this.noteCount > SONG_LIMITS.notes) this.fail(`a song has ${SONG_LIMITS.notes} notes at most`);
      for (const note of phrase.notes) pattern.notes.push({ ...note, channel, start: note.start + (bar - 1) * ticks });
    }
    this.giveCommentsTo(pattern.comments);
  }

  /** Such as "1,3-5". */
  private readBars(text: string, pattern: Pattern): Set<number> {
    if (text === "") this.fail('the numbers of the bars go before the ":", as in "tune 1,3-4:"');
    const bars = new Set<number>();
    for (const range of text.split(",")) {
      const ends = range
        .split("-")
        .map((end) => readWhole(end.trim(), "a bar of this pattern", 1, pattern.bars, this.fail));
      const [first, last = first] = ends;
      if (ends.length > 2 || last < first) this.fail(`${quoted(range)} is not a range of bars, such as 3-4`);
      for (let bar = first; bar <= last; bar++) {
        if (bars.has(bar)) this.fail(`bar ${bar} is listed twice`);
        bars.add(bar);
      }
    }
    return bars;
  }

  private readOrder(keyword: string): number[] {
    this.line = this.seen.get(keyword) ?? this.line;
    return (this.lists.get(keyword) ?? []).map((name) => {
      const index = this.patterns.findIndex((pattern) => pattern.name === name);
      return index >= 0 ? index : this.fail(`there is no pattern ${quoted(name)}`);
    });
  }

  private checkNew(kind: string, name: string, others: readonly (Channel | Pattern)[], most: number): void {
    const problem = checkName(name, others);
    if (problem) this.fail(`a ${kind} cannot be called ${quoted(name)}: ${problem}`);
    if (others.length >= most) this.fail(`a song has ${most} ${kind}s at most`);
  }

  /** Words such as "pan=-20". */
  private readSettings(words: readonly string[], known: readonly string[], owner: string): Map<string, string> {
    const settings = new Map<string, string>();
    for (const word of words) {
      const [key, ...values] = word.split("=");
      if (!known.includes(key)) {
        const names = new Set(known.map((each) => each.replace(/^\w+\./, "<drum>.")));
        this.fail(`${quoted(key)} is not a setting of ${owner}. It has ${[...names].join(", ")}`);
      }
      if (values.length !== 1) this.fail(`${key} needs one value, as in ${key}=20`);
      if (settings.has(key)) this.fail(`${key} is set twice`);
      settings.set(key, values[0]);
    }
    return settings;
  }

  private readBeats(text: string): number {
    return readWhole(text, "beats", 1, SONG_LIMITS.beats, this.fail);
  }

  private readTempo(text: string): number {
    const { slowest, fastest } = SONG_LIMITS;
    const tempo = /^\d+(\.\d+)?$/.test(text) ? Number(text) : 0;
    if (tempo >= slowest && tempo <= fastest) return tempo;
    return this.fail(`a tempo is a number from ${slowest} to ${fastest}, such as 120 or 92.5, not ${quoted(text)}`);
  }
}

/** Throws a FileError, which names the line if one is at fault. */
export function readSong(bytes: Uint8Array, file: string): Song {
  if (bytes.length > SONG_LIMITS.bytes) throw new FileError(file, `a song has ${SONG_LIMITS.bytes / MIB} MiB at most`);
  const reader = new SongReader(file);
  for (const line of linesOf(decodeText(bytes, file))) reader.add(line);
  return reader.finish();
}
