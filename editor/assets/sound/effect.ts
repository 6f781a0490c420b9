/// <reference path="./jsfxr.d.ts" />
import { jsfxr, type Preset, type Settings } from "jsfxr";
import { joinBytes, viewOf } from "../../../runner/base/bytes.ts";
import { FileError } from "../../../runner/base/errors.ts";
import { encodeText, hasSignature } from "../../../runner/base/text.ts";
import { readJsonObject } from "../../../runner/formats/cart/manifest.ts";
import { wavHeader } from "../../../runner/formats/sound/wav-encode.ts";
import { clamp } from "../geometry.ts";

/** The settings of a generated sound, by jsfxr's names: `wave_type`, and one for each slider. */
export type Effect = Settings;

export const WAVES = ["Square", "Sawtooth", "Sine", "Noise"];

/** The label of each setting, by group. */
export const SLIDERS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  Envelope: {
    sound_vol: "Volume",
    p_env_attack: "Attack",
    p_env_sustain: "Sustain",
    p_env_punch: "Punch",
    p_env_decay: "Decay",
  },
  Pitch: {
    p_base_freq: "Start",
    p_freq_limit: "Stop below",
    p_freq_ramp: "Slide",
    p_freq_dramp: "Slide change",
  },
  Vibrato: { p_vib_strength: "Depth", p_vib_speed: "Speed" },
  Arpeggio: { p_arp_mod: "Jump", p_arp_speed: "Speed", p_repeat_speed: "Repeat" },
  "Duty cycle": { p_duty: "Narrowness", p_duty_ramp: "Sweep" },
  Flanger: { p_pha_offset: "Offset", p_pha_ramp: "Sweep" },
  "Low-pass": { p_lpf_freq: "Cutoff", p_lpf_ramp: "Sweep", p_lpf_resonance: "Resonance" },
  "High-pass": { p_hpf_freq: "Cutoff", p_hpf_ramp: "Sweep" },
};

const RATE = 44_100;
const VOLUME = 0.3;
/** The settings go in a chunk of the WAV file, which players skip, so that the sound can be edited again. */
const CHUNK = "sfxr";
const FORMAT = 1;
const [RIFF_HEADER_BYTES, CHUNK_HEADER_BYTES] = [12, 8];

export function leastOf(key: string): number {
  return jsfxr.parameters.signed.includes(key) ? -1 : 0;
}

/** Random changes and damaged files give values outside the sliders' ranges, where a sound could last for hours. */
function clampedToSliders(settings: Readonly<Record<string, unknown>>): Effect {
  const defaults = new jsfxr.Params();
  const numberAt = (key: string): number => (typeof settings[key] === "number" ? settings[key] : defaults[key]);
  const sliders = Object.values(SLIDERS).flatMap((group) =>
    Object.keys(group).map((key) => {
      const value = leastOf(key) < 0 ? numberAt(key) : Math.abs(numberAt(key));
      return [key, Number(clamp(value, -1, 1).toFixed(3))];
    }),
  );
  return { wave_type: clamp(Math.round(numberAt("wave_type")), 0, WAVES.length - 1), ...Object.fromEntries(sliders) };
}

/** A new sound of this kind each time. */
export function presetEffect(preset: Preset): Effect {
  return clampedToSliders({ ...new jsfxr.Params()[preset](), sound_vol: VOLUME });
}

export function mutatedEffect(effect: Effect): Effect {
  return clampedToSliders(new jsfxr.Params().fromJSON(effect).mutate());
}

/** A 16-bit mono WAV file. */
export function encodeEffect(effect: Effect): Uint8Array {
  const generated = jsfxr.sfxr.toBuffer({ ...effect, sample_rate: RATE, sample_size: 16 });
  // Some settings end a sound before it starts, and a file without samples would not load.
  const samples = Uint8Array.from(generated.length > 0 ? generated : [0, 0]);
  const json = JSON.stringify({ format: FORMAT, ...effect });
  const chunk = encodeText(`${CHUNK}....${json}${json.length % 2 ? " " : ""}`);
  viewOf(chunk).setUint32(4, chunk.length - CHUNK_HEADER_BYTES, true);
  const file = joinBytes([wavHeader(RATE, samples.length / 2, 1), samples, chunk]);
  viewOf(file).setUint32(4, file.length - CHUNK_HEADER_BYTES, true);
  return file;
}

/** The settings that a WAV file was generated from. Any other file is only a sound, as is one of a newer format. */
export function effectIn(bytes: Uint8Array): Effect | undefined {
  if (!hasSignature(bytes, "RIFF")) return undefined;
  for (let at = RIFF_HEADER_BYTES; at + CHUNK_HEADER_BYTES <= bytes.length; ) {
    const [start, size] = [at + CHUNK_HEADER_BYTES, viewOf(bytes).getUint32(at + 4, true)];
    if (hasSignature(bytes, CHUNK, at)) return readSettings(bytes.subarray(start, start + size));
    at = start + size + (size % 2);
  }
  return undefined;
}

function readSettings(json: Uint8Array): Effect | undefined {
  try {
    const settings = readJsonObject(json, CHUNK);
    return settings.format === FORMAT ? clampedToSliders(settings) : undefined;
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}
