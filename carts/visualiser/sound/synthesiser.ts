import type { SMCHN, SMSFX } from "smelt";
import { bendAt, DRUM_CHANNEL, type Part, type Song } from "../song/song.ts";
import { countUpTo } from "../song/steps.ts";
import { sm } from "../system.ts";
import { type Drum, drumOf, type Tone, toneOf } from "./patches.ts";
import { LEAD, makeDrum, makeTone, RATE } from "./samples.ts";

const MAX_VOICES = 80;
/** Of one part in one frame. */
const MAX_NEW_NOTES = 16;
const TONE_VOLUME = 30;
const DRUM_VOLUME = 34;
/** Above this joint volume of the voices, everything is turned down so that it does not clip. */
const LOUDEST = 42;
const RECOVERY_A_SECOND = 0.1;
const INAUDIBLE = 0.02;
const PEDAL_DOWN = 64;

/** How a part's controls stand in this frame. */
interface Mix {
  readonly gain: number;
  readonly pan: number;
  readonly speed: number;
  readonly isSustained: boolean;
}

/** One part, and how far it has been played. */
interface Player {
  readonly part: Part;
  next: number;
  mix: Mix;
}

interface Voice {
  readonly player: Player;
  readonly channel: SMCHN;
  readonly tone: Tone;
  readonly end: number;
  readonly volume: number;
  readonly pitch: number;
  /** As last applied. */
  mix: Mix;
  envelope: number;
  isReleased: boolean;
}

function mixOf(part: Part, time: number, master: number): Mix {
  const { volume, expression, pan, pedal } = part.controls;
  return {
    gain: master * ((volume.at(time) * expression.at(time)) / 127 ** 2) ** 1.5,
    pan: pan.at(time) - 64,
    speed: 2 ** (bendAt(part, time) / 12),
    isSustained: pedal.at(time) >= PEDAL_DOWN,
  };
}

/** Plays a song on the console's channels, with sounds that it makes when they are first needed. */
export class Synthesiser {
  private readonly players: readonly Player[];
  /** By patch, and then by period. */
  private readonly sounds = new Map<Tone | Drum, Record<number, SMSFX>>();
  private voices: Voice[] = [];
  private master = 1;

  constructor(song: Song) {
    this.players = song.parts.map((part) => ({ part, next: 0, mix: mixOf(part, 0, 1) }));
  }

  seek(time: number): void {
    sm.smChannelStopAll();
    this.voices = [];
    for (const player of this.players) player.next = countUpTo(player.part.starts, time - Number.EPSILON);
  }

  /** Plays the `seconds` of the song from `time` on. */
  play(time: number, seconds: number): void {
    const loudness = Math.hypot(...this.voices.map(({ volume, envelope, mix }) => volume * envelope * mix.gain));
    this.master = Math.min(this.master + RECOVERY_A_SECOND * seconds, (this.master * LOUDEST) / loudness, 1);
    for (const player of this.players) player.mix = mixOf(player.part, time + seconds, this.master);
    this.voices = this.voices.filter((voice) => this.sustain(voice, time, seconds));
    for (const player of this.players) {
      const { starts } = player.part;
      const last = player.next + MAX_NEW_NOTES;
      for (; starts[player.next] < time + seconds; player.next++) {
        if (player.next < last) this.start(player, starts[player.next] - time);
      }
    }
  }

  private soundOf(patch: Tone | Drum, period: number): SMSFX {
    const made = this.sounds.get(patch) ?? {};
    this.sounds.set(patch, made);
    made[period] ??= "bright" in patch ? makeTone(patch, period) : makeDrum(patch);
    return made[period];
  }

  private start(player: Player, delay: number): void {
    const { part, next: note, mix } = player;
    const key = part.keys[note];
    const strength = (part.velocities[note] / 127) ** 1.5;
    const begin = (sound: SMSFX, volume: number, pitch: number, loops: boolean): SMCHN => {
      const channel = sm.smSFXPlay(sound, volume * mix.gain, mix.pan, pitch, loops);
      sm.smChannelSetPosd(channel, Math.min(Math.max(Math.round(LEAD - delay * RATE * pitch), 0), LEAD));
      return channel;
    };
    if (part.channel === DRUM_CHANNEL) {
      begin(this.soundOf(drumOf(key), 0), DRUM_VOLUME * strength, 1, false);
      return;
    }
    if (this.voices.length >= MAX_VOICES) sm.smChannelStop(this.voices.shift()?.channel ?? 0);
    const tone = toneOf(part.controls.program.at(part.starts[note]));
    const frequency = 440 * 2 ** ((key - 69) / 12);
    // One sound for each octave keeps the attack's length much the same on every key.
    const period = 2 ** Math.min(Math.max(Math.round(Math.log2(RATE / frequency)), 3), 10);
    const [pitch, volume] = [(frequency * period) / RATE, TONE_VOLUME * strength];
    const channel = begin(this.soundOf(tone, period), volume, pitch * mix.speed, true);
    this.voices.push({
      player,
      channel,
      tone,
      end: part.ends[note],
      volume,
      pitch,
      mix,
      envelope: 1,
      isReleased: false,
    });
  }

  /** False once the voice has died away. */
  private sustain(voice: Voice, time: number, seconds: number): boolean {
    const { channel, tone, mix: before } = voice;
    const { mix } = voice.player;
    voice.mix = mix;
    voice.isReleased ||= time >= voice.end && !mix.isSustained;
    const fall = Math.exp(-seconds / (voice.isReleased ? tone.release : tone.decay));
    voice.envelope *= fall;
    if (voice.envelope < INAUDIBLE) {
      sm.smChannelStop(channel);
      return false;
    }
    if (fall < 1 || mix.gain !== before.gain) sm.smChannelVol(channel, voice.volume * voice.envelope * mix.gain);
    if (mix.speed !== before.speed) sm.smChannelPitch(channel, voice.pitch * mix.speed);
    if (mix.pan !== before.pan) sm.smChannelPan(channel, mix.pan);
    return true;
  }
}
