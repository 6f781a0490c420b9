// The offline mixer's counterpart of Playback: voices with their fades, as values that never change.
import { FADE_SECONDS, fadeProgress, fadesInFrom, GLIDE_SECONDS, glide, runsOn } from "./fades.ts";
import { gainsOf, hasEnded, MIX_RATE, positionAt, type Voice } from "./voice.ts";

const FADE_TICKS = Math.ceil(FADE_SECONDS * MIX_RATE);
/** After this, a glide is nearer its end than a 32-bit float can tell. */
const GLIDE_TICKS = Math.ceil(18 * GLIDE_SECONDS * MIX_RATE);

type Gains = readonly [left: number, right: number];

/** All times are ticks. */
export interface FadedVoice {
  readonly voice: Voice;
  readonly startedAt: number;
  readonly fadesIn: boolean;
  /** The voice's own gains. */
  readonly gains: Gains;
  /** The last change of volume or pan. */
  readonly glide?: { readonly since: number; readonly from: Gains };
  readonly stoppedAt?: number;
}

function glidingGainAt({ gains, glide: last }: FadedVoice, side: 0 | 1, tick: number): number {
  if (!last || tick - last.since >= GLIDE_TICKS) return gains[side];
  return glide(last.from[side], gains[side], (tick - last.since) / MIX_RATE);
}

/** What the left (0) or the right (1) of a voice is multiplied by. */
export function gainAt(faded: FadedVoice, side: 0 | 1, tick: number): number {
  const { startedAt, fadesIn, stoppedAt = tick } = faded;
  const level = fadesIn ? fadeProgress((stoppedAt - startedAt) / MIX_RATE) : 1;
  return level * (1 - fadeProgress((tick - stoppedAt) / MIX_RATE)) * glidingGainAt(faded, side, tick);
}

/** From this tick on, `gainAt` gives the voice's own gains. */
export function steadyFrom({ startedAt, fadesIn, glide: last, stoppedAt }: FadedVoice): number {
  if (stoppedAt !== undefined) return Number.POSITIVE_INFINITY;
  return Math.max(startedAt + (fadesIn ? FADE_TICKS : 0), last ? last.since + GLIDE_TICKS : 0);
}

/** From this tick on, the voice has faded out. */
export function silentFrom({ stoppedAt = Number.POSITIVE_INFINITY }: FadedVoice): number {
  return stoppedAt + FADE_TICKS;
}

function started(voice: Voice, tick: number): FadedVoice {
  return { voice, startedAt: tick, fadesIn: fadesInFrom(positionAt(voice, tick)), gains: gainsOf(voice) };
}

function changed(old: FadedVoice, voice: Voice, tick: number): FadedVoice {
  if (voice === old.voice) return old;
  if (voice.volume === old.voice.volume && voice.pan === old.voice.pan) return { ...old, voice };
  const from: Gains = [glidingGainAt(old, 0, tick), glidingGainAt(old, 1, tick)];
  return { ...old, voice, gains: gainsOf(voice), glide: { since: tick, from } };
}

/** What sounds from `tick` on, when the channels have become `voices`: those, and the ones that are fading out. */
export function fadeTo(before: readonly FadedVoice[], voices: readonly Voice[], tick: number): FadedVoice[] {
  const unmatched = new Map(voices.map((voice) => [voice.channel, voice]));
  const after: FadedVoice[] = [];
  for (const old of before) {
    // A voice that has not been heard yet has nothing to fade from.
    if (old.startedAt === tick || silentFrom(old) <= tick) continue;
    const voice = unmatched.get(old.voice.channel);
    if (old.stoppedAt !== undefined) after.push(old);
    else if (runsOn(old.voice, voice)) {
      after.push(changed(old, voice, tick));
      unmatched.delete(voice.channel);
    } else if (!hasEnded(old.voice, tick)) after.push({ ...old, stoppedAt: tick });
  }
  for (const voice of unmatched.values()) after.push(started(voice, tick));
  return after;
}
