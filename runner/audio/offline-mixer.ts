import { LIMITS } from "../base/limits.ts";
import { decodedBytes, decodeWhole, type Samples, type Sound, type VorbisSource } from "../formats/sound/sound.ts";
import { type FadedVoice, fadeTo, gainAt, silentFrom, steadyFrom } from "./faded-voice.ts";
import type { AudioOutput, AudioState } from "./output.ts";
import { MIX_RATE, positionAt, type Voice } from "./voice.ts";

/** A stretch of the mix. */
export interface MixedAudio {
  readonly sampleRate: number;
  /** From -1 to 1. */
  readonly left: Float32Array;
  readonly right: Float32Array;
}

/** What sounds from `start` until the next span starts. Spans never change, so snapshots share them. */
interface Span {
  readonly start: number;
  /** The channels as they were reported. */
  readonly voices: readonly Voice[];
  /** The same with their fades, and those that are still fading out. */
  readonly faded: readonly FadedVoice[];
  /** In place of voices, for a past that has been mixed already. */
  readonly mixed?: MixedAudio;
  readonly previous?: Span;
}

interface History {
  readonly latest: Span;
  /** The ticks that can be read. */
  readonly start: number;
  readonly end: number;
  /** The size of the files that were first played in spans not yet mixed. */
  readonly heldBytes: number;
}

/** Adds a voice to the ticks from `from` to `to` of a mix that begins at `origin`. */
function addVoice(
  mix: MixedAudio,
  origin: number,
  from: number,
  to: number,
  faded: FadedVoice,
  samples: Samples,
): void {
  const { voice } = faded;
  const { loop, sound } = voice;
  const [left, right = left] = samples;
  const [leftGain, rightGain] = faded.gains;
  const steady = steadyFrom(faded);
  const end = Math.min(to, silentFrom(faded));
  const last = (loop?.end ?? sound.length) - 1;
  const afterLast = loop?.start ?? last;
  for (let tick = from; tick < end; tick++) {
    // Worked out afresh for each tick, so that it makes no difference in which pieces the mix is read.
    const at = positionAt(voice, tick);
    const index = Math.floor(at);
    if (index > last) return;
    const next = index < last ? index + 1 : afterLast;
    const fraction = at - index;
    mix.left[tick - origin] +=
      (left[index] + (left[next] - left[index]) * fraction) * (tick < steady ? gainAt(faded, 0, tick) : leftGain);
    mix.right[tick - origin] +=
      (right[index] + (right[next] - right[index]) * fraction) * (tick < steady ? gainAt(faded, 1, tick) : rightGain);
  }
}

function clip(samples: Float32Array): void {
  for (let index = 0; index < samples.length; index++) samples[index] = Math.min(Math.max(samples[index], -1), 1);
}

/** Mixes without a sound device. It only notes what the channels do, and decodes and mixes when it is read. */
export class OfflineMixer implements AudioOutput {
  private history: History = { latest: { start: 0, voices: [], faded: [] }, start: 0, end: 0, heldBytes: 0 };
  private decoded = new WeakMap<Uint8Array, Samples>();
  private decodedSize = 0;
  private readonly played = new WeakSet<Uint8Array>();

  constructor(private readonly vorbis: VorbisSource) {}

  /** Sample frames since the cart started. */
  get length(): number {
    return this.history.end;
  }

  /** The sample frames from `from` up to `to`, as far as they exist and have not been drained. */
  read(from = 0, to = this.length): MixedAudio {
    const start = Math.max(Math.floor(from), this.history.start);
    const length = Math.max(Math.min(Math.floor(to), this.length) - start, 0);
    const mix = { sampleRate: MIX_RATE, left: new Float32Array(length), right: new Float32Array(length) };
    let end = start + length;
    for (let span: Span | undefined = this.history.latest; span && end > start; span = span.previous) {
      if (span.start >= end) continue;
      const begin = Math.max(span.start, start);
      for (const faded of span.faded) {
        if (begin < silentFrom(faded)) addVoice(mix, start, begin, end, faded, this.samplesOf(faded.voice.sound));
      }
      if (span.mixed) {
        mix.left.set(span.mixed.left.subarray(begin - span.start, end - span.start), begin - start);
        mix.right.set(span.mixed.right.subarray(begin - span.start, end - span.start), begin - start);
      }
      end = begin;
    }
    clip(mix.left);
    clip(mix.right);
    return mix;
  }

  /** Reads all that is new since the last drain, and forgets it, so that a long run takes no more memory. */
  drain(): MixedAudio {
    const mix = this.read();
    const { latest, end } = this.history;
    this.history = {
      latest: { start: end, voices: latest.voices, faded: latest.faded },
      start: end,
      end,
      heldBytes: 0,
    };
    return mix;
  }

  update({ tick, voices }: AudioState): void {
    const { latest, start, heldBytes } = this.history;
    if (voices === latest.voices) {
      this.history = { latest, start, end: tick, heldBytes };
      return;
    }
    const span = { start: tick, voices, faded: fadeTo(latest.faded, voices, tick), previous: latest };
    this.history = { latest: span, start, end: tick, heldBytes: heldBytes + this.countNewFiles(voices) };
    // Only a cart that keeps making and freeing sounds gets here, and the spans would keep them all alive.
    if (this.history.heldBytes > LIMITS.packBytes) this.mixAndDropOldSpans();
  }

  capture(): () => void {
    const { history } = this;
    return () => {
      this.history = history;
    };
  }

  dispose(): void {
    this.forgetSamples();
  }

  private forgetSamples(): void {
    this.decoded = new WeakMap();
    this.decodedSize = 0;
  }

  private countNewFiles(voices: readonly Voice[]): number {
    let total = 0;
    for (const { sound } of voices) {
      if (!this.played.has(sound.bytes)) total += sound.bytes.length;
      this.played.add(sound.bytes);
    }
    return total;
  }

  private mixAndDropOldSpans(): void {
    const { latest, start, end } = this.history;
    const previous = { start, voices: [], faded: [], mixed: this.read() };
    this.history = { latest: { ...latest, previous }, start, end, heldBytes: 0 };
  }

  private samplesOf(sound: Sound): Samples {
    const known = this.decoded.get(sound.bytes);
    if (known) return known;
    // The history keeps freed sounds too, and small files can decode to gigabytes.
    if (this.decodedSize + decodedBytes(sound) > LIMITS.resourceBytes) this.forgetSamples();
    const samples = decodeWhole(sound, this.vorbis);
    this.decodedSize += decodedBytes(sound);
    this.decoded.set(sound.bytes, samples);
    return samples;
  }
}
