// From a channel's settings and a key to the tones of one note.

import type { Settings } from "../settings.ts";
import { type Channel, drumAt, settingsOf } from "../song.ts";
import { type Curve, framesIn, hzOfKey, SAMPLE_RATE, sineOfTurns, times, twoToThe } from "./maths.ts";
import { DRUM_PATCHES, type Layer, PATCHES } from "./patches.ts";
import type { Tone } from "./tone.ts";

/** In seconds, but for `sustain`, which is a level from 0 to 1. */
export interface Envelope {
  readonly attack: number;
  readonly decay: number;
  readonly sustain: number;
  readonly release: number;
}

const VIBRATO_HZ = 5.5;
const VIBRATO_RISE_SECONDS = 0.35;
/** At the setting 100: half a semitone each way. */
const WIDEST_VIBRATO = 0.029;

const knownSettings = new WeakMap<Channel, Settings>();

/** `settingsOf`, for code that asks at every note. */
export function settingsFor(channel: Channel): Settings {
  const settings = knownSettings.get(channel) ?? settingsOf(channel);
  knownSettings.set(channel, settings);
  return settings;
}

/** A drum is never let go: it has only an attack and a decay. */
export function envelopeOf(channel: Channel, key: number): Envelope {
  const settings = settingsFor(channel);
  const prefix = channel.instrument === "drums" ? `${drumAt(key)}.` : "";
  const { sustain = 0, release = Number.POSITIVE_INFINITY } = settings;
  const [attack, decay] = [settings[`${prefix}attack`], settings[`${prefix}decay`]];
  return { attack: attack / 1000, decay: decay / 1000, sustain: sustain / 100, release: release / 1000 };
}

/** Falls as a struck string does, but reaches nothing when all of the time has passed. */
function fall(share: number): number {
  const left = Math.max(1 - share, 0);
  return left * left * left;
}

/** The level of a note that is let go after `held` seconds. */
export function levelAt({ attack, decay, sustain, release }: Envelope, held: number, time: number): number {
  // A note that does not sustain goes on decaying once it is let go.
  const moment = sustain > 0 ? Math.min(time, held) : time;
  const level = moment < attack ? moment / attack : sustain + (1 - sustain) * fall((moment - attack) / decay);
  return time > held ? level * fall((time - held) / release) : level;
}

/** How many frames a note sounds for, if it is held for `held` of them. */
export function noteFrames(channel: Channel, key: number, held: number): number {
  const { attack, decay, sustain, release } = envelopeOf(channel, key);
  return framesIn(Math.min(held / SAMPLE_RATE + release, sustain > 0 ? Number.POSITIVE_INFINITY : attack + decay));
}

function vibratoOf(setting: number): Curve {
  if (setting === 0) return 1;
  const depth = (WIDEST_VIBRATO * setting) / 100;
  return (time) => 1 + depth * Math.min(time / VIBRATO_RISE_SECONDS, 1) * sineOfTurns(time * VIBRATO_HZ);
}

function layersOf(channel: Channel, key: number): Layer[] {
  const settings = settingsFor(channel);
  if (channel.instrument !== "drums") {
    const vibrato = vibratoOf(settings.vibrato);
    const layers = PATCHES[channel.instrument](hzOfKey(key), twoToThe((settings.bright - 50) / 20));
    return layers.map((layer) => ({ ...layer, hz: layer.hz && times(layer.hz, vibrato) }));
  }
  const drum = drumAt(key);
  const tuned = (curve?: Curve): Curve | undefined => curve && times(curve, twoToThe(settings[`${drum}.tune`] / 12));
  return DRUM_PATCHES[drum].map(({ hz, lowPass, highPass, gain = 1, ...rest }) => ({
    ...rest,
    hz: tuned(hz),
    lowPass: tuned(lowPass),
    highPass: tuned(highPass),
    gain: times(gain, settings[`${drum}.level`] / 100),
  }));
}

/** A note at full velocity and volume. */
export function tonesOf(channel: Channel, key: number, held: number): Tone[] {
  const envelope = envelopeOf(channel, key);
  const seconds = noteFrames(channel, key, held) / SAMPLE_RATE;
  const level = (time: number): number => levelAt(envelope, held / SAMPLE_RATE, time);
  return layersOf(channel, key).map((layer) => ({
    ...layer,
    seconds: Math.min(layer.seconds ?? seconds, seconds),
    gain: times(layer.gain ?? 1, level),
  }));
}
