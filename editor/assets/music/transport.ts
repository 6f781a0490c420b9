import { type Note, type Song, tickSeconds } from "../../../runner/formats/song/song.ts";
import type { Place } from "../../../runner/formats/song/synth/sequencer.ts";
import { Signal } from "../../../runner/web/signal.ts";
import { clamp } from "../geometry.ts";
import type { OpenSong } from "./open-song.ts";
import { SongStream, tryNotes } from "./song-speaker.ts";

/** In seconds: how long a note that is tried out is held. */
const [SHORTEST_TRIAL, LONGEST_TRIAL] = [0.12, 1.2];
const MAX_TRIED_NOTES = 6;

/** Whether a tool is playing its song, during which the game keeps quiet. */
export const songPlaying = new Signal<boolean>();

/** Plays the open song as it is being edited, and single notes of it. */
export class Transport {
  /** When playing starts and stops, and in every frame of the display between. */
  readonly moved = new Signal();
  private stream: SongStream | undefined;
  /** What the stream was last given, so that other changes leave it alone. */
  private heard: readonly unknown[] = [];
  private cutTrial: (() => void) | undefined;

  constructor(private readonly open: OpenSong) {
    open.changed.listen(() => {
      if (this.inputs.every((input, index) => input === this.heard[index])) return;
      this.heard = this.inputs;
      this.stream?.follow(this.audibleSong());
    });
  }

  get isPlaying(): boolean {
    return this.stream !== undefined;
  }

  get place(): Place | undefined {
    return this.stream?.place;
  }

  toggle(): void {
    if (this.stream) this.stop();
    else this.play();
  }

  /** If it is playing, goes to the chosen place. */
  seek(): void {
    if (this.stream) this.play();
  }

  stop(): void {
    if (!this.stream) return;
    this.stream.stop();
    this.stream = undefined;
    songPlaying.emit(false);
    this.moved.emit();
  }

  /** Sounds the first chord among notes of the open channel. In a drag, each takes over from the one before. */
  sound(notes: readonly Note[], { takesOver = false, seconds = 0 } = {}): void {
    if (notes.length === 0) return;
    const { song, pattern, channel } = this.open;
    const first = notes.reduce((earliest, note) => (note.start < earliest.start ? note : earliest));
    const chord = notes.filter(({ start }) => start === first.start).slice(0, MAX_TRIED_NOTES);
    const held = clamp(Math.max(seconds, first.length * tickSeconds(song, pattern)), SHORTEST_TRIAL, LONGEST_TRIAL);
    if (takesOver) this.cutTrial?.();
    this.cutTrial = tryNotes(channel, chord, held, song.tempo);
  }

  private get inputs(): unknown[] {
    const { muted, repeatsPattern, entry } = this.open.choices;
    return [this.open.song, muted, repeatsPattern && entry];
  }

  private play(): void {
    const { entry, playFrom } = this.open.choices;
    this.stream?.stop();
    songPlaying.emit(true);
    const stream = new SongStream(this.audibleSong(), { entry, tick: playFrom }, () => this.stop());
    this.stream = stream;
    const follow = (): void => {
      if (this.stream !== stream) return;
      requestAnimationFrame(follow);
      this.moved.emit();
    };
    follow();
  }

  private audibleSong(): Song {
    const { song, choices } = this.open;
    const { muted, repeatsPattern, entry } = choices;
    const isHeard = ({ channel }: Note): boolean => !muted.has(song.channels[channel].name);
    const patterns = song.patterns.map((each) =>
      muted.size > 0 ? { ...each, notes: each.notes.filter(isHeard) } : each,
    );
    return { ...song, patterns, ...(repeatsPattern && { order: song.order.slice(0, entry + 1), loopStart: entry }) };
  }
}
