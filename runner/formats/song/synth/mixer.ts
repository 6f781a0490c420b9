import type { Samples } from "../../sound/sound.ts";
import type { Settings } from "../settings.ts";
import { type Channel, FULL_VELOCITY, type Note } from "../song.ts";
import { Echo, echoFrames, echoGap, Limiter, REVERB_FRAMES, Reverb } from "./effects.ts";
import { NoteCache, type NoteSamples } from "./note-cache.ts";
import { noteFrames, settingsFor } from "./notes.ts";
import { PIECE_FRAMES } from "./tone.ts";

/** With more notes at once, the oldest fades out. */
const MAX_VOICES = 64;
const CUT_FRAMES = 256;
/** The level of a channel at the volume 100. */
const CHANNEL_GAIN = 0.7;
/** What the effects get of a channel at the setting 100, which makes them about as loud as it is. */
const [ECHO_GAIN, REVERB_GAIN] = [0.7, 1.8];

/** A note that sounds. Times are the mixer's frames. */
interface Voice {
  readonly channel: Channel;
  readonly key: number;
  readonly held: number;
  readonly gain: number;
  readonly start: number;
  end: number;
  /** Whether it gave way to a newer note, and fades out before `end`. */
  isCut: boolean;
  samples?: NoteSamples;
}

/** How long a note can be heard, with its echoes and the room. */
export function ringFrames(channel: Channel, key: number, held: number, tempo: number): number {
  const { echo, reverb } = settingsFor(channel);
  return noteFrames(channel, key, held) + Math.max(echo > 0 ? echoFrames(tempo) : 0, reverb > 0 ? REVERB_FRAMES : 0);
}

/** One block on its way through the mixer. Doubles are quicker than floats, which JavaScript must convert. */
class Buses {
  /** The notes of one channel. */
  readonly dry: Float64Array;
  readonly left: Float64Array;
  readonly right: Float64Array;
  readonly echoed: Float64Array;
  readonly reverberated: Float64Array;

  constructor(frames: number) {
    [this.dry, this.left, this.right, this.echoed, this.reverberated] = Array.from(
      { length: 5 },
      () => new Float64Array(frames),
    );
  }

  clear(): void {
    for (const bus of [this.left, this.right, this.echoed, this.reverberated]) bus.fill(0);
  }

  /** Moves what is in `dry` to the others. */
  send({ volume, pan, echo, reverb }: Settings): void {
    const { dry, left, right, echoed, reverberated } = this;
    const gain = (CHANNEL_GAIN * volume) / 100;
    const leftGain = gain * Math.sqrt(1 - pan / 100);
    const rightGain = gain * Math.sqrt(1 + pan / 100);
    const echoGain = (ECHO_GAIN * gain * echo) / 100;
    const reverbGain = (REVERB_GAIN * gain * reverb) / 100;
    for (let at = 0; at < dry.length; at++) {
      const sample = dry[at];
      left[at] += sample * leftGain;
      right[at] += sample * rightGain;
      reverberated[at] += sample * reverbGain;
      if (echoGain > 0) echoed[at] += sample * echoGain;
    }
    dry.fill(0);
  }
}

function addScaled(
  target: Float64Array,
  to: number,
  source: Float64Array,
  from: number,
  count: number,
  gain: number,
): void {
  for (let at = 0; at < count; at++) target[to + at] += source[from + at] * gain;
}

/** Turns notes into stereo samples, block by block. */
export class Mixer {
  private now = 0;
  private voices: Voice[] = [];
  /** Those that count towards MAX_VOICES, oldest first. Some may have ended. */
  private counted: Voice[] = [];
  private readonly cache = new NoteCache();
  private readonly limiter = new Limiter();
  private buses = new Buses(0);
  private echo: Echo | undefined;
  private reverb: Reverb | undefined;

  /** Starts a note `delay` frames into the next block, to be let go after `held` frames. Notes come in order. */
  start(channel: Channel, { key, velocity }: Pick<Note, "key" | "velocity">, held: number, delay = 0): void {
    const start = this.now + delay;
    if (this.counted.length >= MAX_VOICES) this.counted = this.counted.filter(({ end }) => end > start);
    const oldest = this.counted.length >= MAX_VOICES ? this.counted.shift() : undefined;
    if (oldest) {
      oldest.isCut = true;
      oldest.end = oldest.start === start ? start : Math.min(oldest.end, start + CUT_FRAMES);
    }
    const end = start + noteFrames(channel, key, held);
    const voice = { channel, key, held, gain: velocity / FULL_VELOCITY, start, end, isCut: false };
    this.voices.push(voice);
    this.counted.push(voice);
  }

  /** The next block. The tempo times the echoes. */
  mix(frames: number, tempo: number): Samples {
    if (this.buses.dry.length === frames) this.buses.clear();
    else this.buses = new Buses(frames);
    const { dry, left, right, echoed, reverberated } = this.buses;
    for (const channel of new Set(this.voices.map((voice) => voice.channel))) {
      for (const voice of this.voices) if (voice.channel === channel) this.addVoice(voice, dry);
      const settings = settingsFor(channel);
      this.buses.send(settings);
      if (settings.echo > 0) this.echo ??= new Echo();
      if (settings.reverb > 0) this.reverb ??= new Reverb();
    }
    this.echo?.add(echoed, echoGap(tempo), left, right);
    this.reverb?.add(reverberated, left, right);
    this.limiter.apply(left, right);
    this.now += frames;
    this.voices = this.voices.filter(({ end }) => end > this.now);
    return [new Float32Array(left), new Float32Array(right)];
  }

  private addVoice(voice: Voice, block: Float64Array): void {
    const { start, end, gain, isCut } = voice;
    const last = Math.min(end, this.now + block.length);
    for (let frame = Math.max(start, this.now); frame < last; ) {
      voice.samples ??= this.cache.samplesOf(voice.channel, voice.key, voice.held);
      const piece = voice.samples.piece(Math.floor((frame - start) / PIECE_FRAMES));
      const [from, to] = [(frame - start) % PIECE_FRAMES, frame - this.now];
      const count = Math.min(PIECE_FRAMES - from, last - frame);
      if (isCut) {
        for (let at = 0; at < count; at++) {
          block[to + at] += piece[from + at] * gain * Math.min((end - frame - at) / CUT_FRAMES, 1);
        }
      } else addScaled(block, to, piece, from, count, gain);
      frame += count;
    }
  }
}
