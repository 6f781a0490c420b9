import type { MidiEvent, MidiHeader } from "midi-file";
import { PartBuilder } from "./part-builder.ts";
import type { Song } from "./song.ts";
import { Steps } from "./steps.ts";
import { Timing } from "./timing.ts";

const CHANNELS = 16;
const TAIL_SECONDS = 0.5;
const FULL_BEND = 0x2000;
const DROP_FRAME_RATE = 29.97;
/** What sequencers call a first track that nobody has named. */
const SEQUENCERS_NAME = /^(untitled|(tempo|control|conductor|master)? ?track|tempo|conductor)[ \d-]*$/i;
/** Round the circle of fifths, from the major key with seven flats. A minor key is three further on. */
const TONICS = "Cb Gb Db Ab Eb Bb F C G D A E B F# C# G# D# A#".split(" ");

function timingOf({ ticksPerBeat, framesPerSecond = 0, ticksPerFrame = 0 }: MidiHeader): Timing {
  const ticks = ticksPerBeat ?? ((framesPerSecond === 29 ? DROP_FRAME_RATE : framesPerSecond) * ticksPerFrame) / 2;
  if (!(ticks > 0)) throw new Error("its header gives a beat no length");
  return new Timing(ticks, ticksPerBeat === undefined);
}

/** The standard names no encoding, so a name may be in any. */
export type DecodeText = (bytes: Uint8Array) => string;

/** The parser widens each byte to a character. */
function decodeName(text: string, decode: DecodeText): string {
  const bytes = Uint8Array.from(text.replaceAll("\0", ""), (character) => character.charCodeAt(0));
  try {
    return decode(bytes)
      .replace(/\p{Cc}+/gu, " ")
      .trim();
  } catch {
    return "";
  }
}

/** Turns the tracks of a MIDI file into a song. Each is dropped once it is added, as its events take much memory. */
export class SongBuilder {
  private readonly parts = Array.from({ length: CHANNELS }, () => new PartBuilder());
  private readonly keyNames = new Steps("C major");
  private readonly timing: Timing;
  private name: string | undefined;
  private lastTick = 0;
  private lowestKey = 127;
  private highestKey = 0;

  /** Without `decode`, the tracks' names are not read. */
  constructor(
    private readonly header: MidiHeader,
    private readonly decode: DecodeText = () => "",
  ) {
    this.timing = timingOf(header);
  }

  addTrack(events: readonly MidiEvent[]): void {
    // Format 2 has its tracks one after another.
    let tick = this.header.format === 2 ? this.lastTick : 0;
    for (const event of events) {
      if (event.deltaTime > 0) tick += event.deltaTime;
      // A track that is cut short leaves some of its last event undefined, which masking turns into 0.
      if (event.type === "noteOff") this.parts[event.channel].release(tick, event.noteNumber & 127);
      else if (event.type === "noteOn") this.press(tick, event.channel, event.noteNumber & 127, event.velocity & 127);
      else if (event.type === "endOfTrack") break;
      else this.addChange(tick, event);
    }
    for (const part of this.parts) part.releaseAll(tick);
    this.lastTick = Math.max(this.lastTick, tick);
    this.name ??= this.nameIn(events);
  }

  build(fallbackTitle: string): Song {
    const { timing, keyNames, lowestKey, highestKey } = this;
    timing.settle();
    keyNames.settle((tick) => timing.secondsOf(tick));
    const parts = this.parts.flatMap((part, channel) => (part.starts.length > 0 ? [part.build(channel, timing)] : []));
    const duration = timing.secondsOf(this.lastTick) + TAIL_SECONDS;
    return { title: this.name || fallbackTitle, duration, parts, lowestKey, highestKey, timing, keyNames };
  }

  /** The first track's name is the song's, unless that track is just one of the instruments. */
  private nameIn(events: readonly MidiEvent[]): string {
    const isInstrument = this.header.numTracks > 1 && this.parts.some((part) => part.starts.length > 0);
    const name = decodeName(events.find((event) => event.type === "trackName")?.text ?? "", this.decode);
    return isInstrument || SEQUENCERS_NAME.test(name) ? "" : name;
  }

  private press(tick: number, channel: number, key: number, velocity: number): void {
    this.parts[channel].press(tick, key, velocity);
    if (key < this.lowestKey) this.lowestKey = key;
    if (key > this.highestKey) this.highestKey = key;
  }

  private addChange(tick: number, event: MidiEvent): void {
    if (event.type === "controller") this.parts[event.channel].control(tick, event.controllerType, event.value & 127);
    else if (event.type === "pitchBend")
      this.parts[event.channel].controls.bend.add(tick, event.value / FULL_BEND || 0);
    else if (event.type === "programChange")
      this.parts[event.channel].controls.program.add(tick, event.programNumber & 127);
    else if (event.type === "setTempo" && event.microsecondsPerBeat > 0) {
      this.timing.tempos.add(tick, event.microsecondsPerBeat / 1e6);
    } else if (event.type === "timeSignature" && event.numerator > 0 && event.denominator > 0) {
      this.timing.metres.add(tick, { beats: event.numerator, unit: event.denominator });
    } else if (event.type === "keySignature" && Math.abs(event.key) <= 7) {
      const isMinor = event.scale === 1;
      this.keyNames.add(tick, `${TONICS[event.key + (isMinor ? 10 : 7)]} ${isMinor ? "minor" : "major"}`);
    }
  }
}
