import type { SMCHN, SMSFX } from "../index.ts";
import { checkFinite, unknownName } from "./checks.ts";
import { filesOfType, findFile, shortName } from "./files.ts";
import { clamp, random, removeWhere } from "./maths.ts";
import { openScreen, sm } from "./screen.ts";
import { TIME_TOLERANCE } from "./time/jobs.ts";

/** How a sound plays. */
export interface SoundOptions {
  /** From 0 to 1, the default. */
  volume?: number;
  /** From -1 (left) to 1 (right); 0 by default. */
  pan?: number;
  /** The speed, 1 by default: 2 is an octave higher. */
  pitch?: number;
  /** How far the pitch may stray at random, such as 0.1, which keeps a common sound from grating. */
  vary?: number;
}

/** How music starts. */
export interface MusicOptions {
  /** From 0 to 1, the default. */
  volume?: number;
  /** Seconds in which it takes over from the music before; 1 by default. With none before, it starts at once. */
  fade?: number;
  /** Whether it repeats, as it does by default. A file's own loop points are used. */
  loop?: boolean;
}

interface Sound {
  readonly path: string;
  readonly fx: SMSFX;
  /** The frame's time and the channel of its last play. */
  last?: { readonly time: number; readonly channel: SMCHN; volume: number };
}

interface Track {
  readonly path: string;
  readonly channel: SMCHN;
  volume: number;
  /** How far it has faded in, from 0 to 1, and the change in a second. */
  level: number;
  rate: number;
}

const SOUND_FILE = /\.(ogg|oga|wav|mp3|flac|opus|song)$/i;
const sounds = new Map<string, Sound>();
/** The music that is playing or fading out. */
export const tracks: Track[] = [];
let isRequested = false;
/** The `volume.music` that the tracks were last set for. */
let heardLevel = 1;

/**
 * The player's levels, from 0 to 1, by which every volume is multiplied. Change them at any time.
 * @example volume.music = 0.5;
 */
export const volume: {
  /** For sounds that are played from now on. */
  sound: number;
  /** For music. */
  music: number;
} = { sound: 1, music: 1 };

function soundOf(caller: string, name: string): Sound {
  const known = sounds.get(name);
  if (known) return known;
  const path = findFile(caller, name, SOUND_FILE);
  if (path === undefined) {
    const names = filesOfType(SOUND_FILE).map(shortName);
    throw unknownName(
      caller,
      "sound",
      name,
      names,
      `Add a file such as ${name}.wav, ${name}.ogg or ${name}.song to the cart`,
    );
  }
  openScreen();
  const sound = sounds.get(path) ?? { path, fx: sm.smSFXLoad(path) };
  if (!sound.fx) throw new Error(`${caller}: ${path} could not be loaded. The log says why`);
  sounds.set(name, sound).set(path, sound);
  return sound;
}

/**
 * Loads sounds now, so that none holds up the frame in which it is first played. With no names, it loads them all.
 * @example loadSounds("boss", "victory");
 */
export function loadSounds(...names: string[]): void {
  for (const name of names.length > 0 ? names : filesOfType(SOUND_FILE)) soundOf("loadSounds", name);
}

/**
 * Plays one of the cart's sound files, in any folder: `"hit"` finds `sounds/hit.ogg`. A sound starts once in a frame,
 * at the loudest volume asked for, so a hundred hits are not a hundred times as loud.
 * @returns Its channel, for `sm.smChannelStop` and the like.
 * @example play("hit", { volume: 0.5, vary: 0.1 });
 */
export function play(name: string, options: SoundOptions = {}): SMCHN {
  const sound = soundOf("play", name);
  const { volume: own = 1, pan = 0, pitch = 1, vary = 0 } = options;
  const sum = own + pan + pitch + vary;
  if (!Number.isFinite(sum)) checkFinite("play", { volume: own, pan, pitch, vary });
  if (own > 1) throw new RangeError(`play: volume goes from 0 to 1, so ${own} is too much. Try ${own / 100}`);
  const [time, percent] = [performance.now(), 100 * own * volume.sound];
  if (sound.last?.time !== time) {
    const channel = sm.smSFXPlay(sound.fx, percent, 100 * pan, vary ? pitch + random(-vary, vary) : pitch);
    sound.last = { time, channel, volume: percent };
  } else if (percent > sound.last.volume) {
    sound.last.volume = percent;
    sm.smChannelVol(sound.last.channel, percent);
  }
  return sound.last.channel;
}

/** The sine keeps the sum of two tracks as loud as one all through a cross-fade. */
function percentOf({ volume: own, level }: Pick<Track, "volume" | "level">): number {
  return 100 * own * volume.music * Math.sin((level * Math.PI) / 2);
}

function stepTracks(seconds: number): void {
  removeWhere(tracks, (track) => {
    const percent = percentOf(track);
    track.level = clamp(track.level + track.rate * seconds, 0, 1);
    const isOver = track.rate < 0 && track.level < TIME_TOLERANCE;
    if (isOver) sm.smChannelStop(track.channel);
    else if (percent !== percentOf(track) || heardLevel !== volume.music) {
      sm.smChannelVol(track.channel, percentOf(track));
    }
    return isOver;
  });
  heardLevel = volume.music;
}

function requestStep(): void {
  if (isRequested || tracks.length === 0) return;
  isRequested = true;
  requestAnimationFrame(() => {
    isRequested = false;
    stepTracks(sm.smGetDelta());
    requestStep();
  });
}

/**
 * Cross-fades to one of the cart's songs or sound files, or to silence with null. Music that is already on goes on playing.
 * @example music("boss", { fade: 2, volume: 0.6 });
 */
export function music(name: string | null, options: MusicOptions = {}): void {
  const { volume: own = 1, fade = 1, loop = true } = options;
  checkFinite("music", { volume: own, fade });
  if (own > 1) throw new RangeError(`music: volume goes from 0 to 1, so ${own} is too much. Try ${own / 100}`);
  const sound = name === null ? undefined : soundOf("music", name);
  const rate = 1 / Math.max(fade, TIME_TOLERANCE);
  removeWhere(tracks, ({ channel }) => !sm.smChannelIsPlaying(channel) && sm.smChannelGetPosd(channel) === 0);
  const playing = tracks.find(({ path }) => path === sound?.path);
  // One that is already fading out keeps its pace, so that asking in every frame changes nothing.
  for (const track of tracks) if (track.rate > 0) track.rate = -rate;
  if (playing) {
    Object.assign(playing, { volume: own, rate });
    sm.smChannelVol(playing.channel, percentOf(playing));
  } else if (sound) {
    const level = tracks.length > 0 && fade > 0 ? 0 : 1;
    sm.smSFXUseFileLoop(sound.fx);
    const channel = sm.smSFXPlay(sound.fx, percentOf({ volume: own, level }), 0, 1, loop);
    tracks.push({ path: sound.path, channel, volume: own, level, rate });
  }
  if (fade <= 0) stepTracks(1);
  requestStep();
}
