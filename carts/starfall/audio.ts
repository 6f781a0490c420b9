import type { SMCHN, SMSFX } from "smelt";
import { MIDDLE, sm } from "./system.ts";

const MUSIC_VOLUME = 50;
const VOLUMES = {
  shot: 5,
  hit: 6,
  volley: 9,
  graze: 16,
  dust: 7,
  pop: 20,
  boom: 36,
  bomb: 38,
  miss: 38,
  charge: 18,
  select: 26,
  power: 20,
  reward: 26,
  siren: 20,
  victory: 50,
  defeat: 45,
};
/** A sound waits this long before it plays again, so that a crowd of them cannot clip the mix. */
const REPEAT_MS = 60;
/** The pan at the sides of the screen. */
const STEREO_WIDTH = 50;

const THEMES = ["title", "stage", "boss"] as const;
/** These are songs too, which are played once. */
const JINGLES = ["victory", "defeat"];

const sounds = new Map<string, SMSFX>(Object.keys(VOLUMES).map((name) => [name, sm.smSFXLoad(pathOf(name))]));
const songs = new Map<string, SMSFX>(THEMES.map((name) => [name, sm.smSFXLoad(`music/${name}.song`)]));
const playedAt = new Map<string, number>();
let music: SMCHN = 0;

function pathOf(name: string): string {
  return JINGLES.includes(name) ? `music/${name}.song` : `sounds/${name}.ogg`;
}

/** Plays a sound from `x` across the screen. */
export function play(name: keyof typeof VOLUMES, x: number = MIDDLE, pitch = 1): void {
  const now = sm.smGetTime();
  if (now - (playedAt.get(name) ?? -REPEAT_MS) < REPEAT_MS) return;
  playedAt.set(name, now);
  sm.smSFXPlay(sounds.get(name) ?? 0, VOLUMES[name], (x / MIDDLE - 1) * STEREO_WIDTH, pitch);
}

/** Plays a song's intro, and then its loop for ever. */
export function playMusic(name: (typeof THEMES)[number]): void {
  stopMusic();
  music = sm.smSFXPlay(songs.get(name) ?? 0, MUSIC_VOLUME, 0, 1, true);
}

/** `level` goes from 1, the usual volume, down to 0. */
export function fadeMusic(level: number): void {
  sm.smChannelVol(music, MUSIC_VOLUME * level);
}

export function stopMusic(): void {
  sm.smChannelStop(music);
}
