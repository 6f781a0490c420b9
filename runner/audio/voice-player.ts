import type { Samples } from "../formats/sound/sound.ts";
import { correctionFor, type Pace, PaceMeter } from "./drift.ts";
import { runsOn } from "./fades.ts";
import { GrowingBuffer } from "./growing-buffer.ts";
import type { AudioMessage, RemoteVoice, SoundReference } from "./messages.ts";
import { type Cue, Playback } from "./playback.ts";
import { hasEnded, MIX_RATE, positionAt } from "./voice.ts";

/** Seconds ahead at which changes are scheduled, so that those of one frame take effect together. */
const SCHEDULE_AHEAD = 0.012;
/** The same for changing over to a longer buffer, which nobody waits for, and which must be on time to go unheard. */
const BUFFER_SWAP_AHEAD = 0.08;
/** In ticks. A sound that could not start on time plays in full if it is no later than this, and otherwise starts midway. */
const MAX_LATE_START = MIX_RATE / 5;

/** Keeps the sound of an audio node in step with a RemoteOutput's messages. */
export class VoicePlayer {
  /** Null for a sound that there was no memory for. */
  private readonly buffers = new Map<number, GrowingBuffer | null>();
  private readonly playbacks = new Map<number, Playback>();
  /** Also those whose channel has ended, and whose last samples are still playing. */
  private readonly sounding = new Set<Playback>();
  private voices: readonly RemoteVoice[] = [];
  /** Short sounds that were over before they could be started. */
  private missed: readonly RemoteVoice[] = [];
  private meter = new PaceMeter();
  /** After a pause or a restore, voices start where the console has them, however new they are. */
  private isResuming = false;

  constructor(
    private readonly output: AudioNode,
    private readonly warn?: (text: string) => void,
  ) {}

  receive(message: AudioMessage): void {
    if (message.kind === "frame") this.frame(message.tick, message.voices);
    else if (message.kind === "forget") this.buffers.delete(message.id);
    else if (message.kind === "silence") this.silence();
    else this.append(message.sound, message.samples);
  }

  reset(): void {
    this.silence();
    this.buffers.clear();
  }

  private append({ id, length }: SoundReference, samples: Samples): void {
    try {
      if (!this.buffers.has(id)) this.buffers.set(id, new GrowingBuffer(samples.length, length));
      this.buffers.get(id)?.append(samples);
    } catch {
      // Browsers differ in what they throw for a buffer that they cannot allocate.
      this.buffers.set(id, null);
      this.warn?.("A sound is too long for this browser's memory, so it stays silent");
    }
  }

  private silence(): void {
    this.stopAll();
    this.voices = [];
    this.missed = [];
    this.isResuming = true;
  }

  private stopAll(): void {
    for (const playback of this.sounding) this.stop(playback, this.output.context.currentTime + SCHEDULE_AHEAD);
    this.playbacks.clear();
    this.meter = new PaceMeter();
  }

  private frame(tick: number, voices: readonly RemoteVoice[] | undefined): void {
    const { currentTime, state } = this.output.context;
    const now = { tick, time: currentTime + SCHEDULE_AHEAD };
    if (voices) this.setVoices(voices, now);
    if (state !== "running") this.stopAll();
    // What a cart plays as it starts waits for the first frame, which is often slow.
    else if (tick > 0) this.play(now);
    this.isResuming = false;
  }

  private play(now: Cue): void {
    const { tick } = now;
    const pace = this.meter.observe(tick, now.time);
    if (pace) for (const playback of this.playbacks.values()) this.correctDrift(playback, pace, now.time);
    for (const voice of this.voices) this.keepPlaying(voice, now);
    this.missed = this.missed.filter(
      (voice) => tick - voice.since <= MAX_LATE_START && !this.start(voice, { ...now, tick: voice.since }),
    );
  }

  private setVoices(voices: readonly RemoteVoice[], { tick, time }: Cue): void {
    const byChannel = new Map(voices.map((voice) => [voice.channel, voice]));
    for (const old of this.voices) {
      const voice = byChannel.get(old.channel);
      const playback = this.playbacks.get(old.channel);
      // A sound that was edited plays on until the new one is decoded as far, and `keepPlaying` changes over.
      if (voice && (voice.sound.id !== old.sound.id || runsOn(old, voice))) {
        playback?.setVoice(voice, time);
        continue;
      }
      this.playbacks.delete(old.channel);
      const reachedEnd = !voice && hasEnded(old, tick);
      if (playback && !reachedEnd) this.stop(playback, time);
      if (!playback && reachedEnd)
        this.missed = [...this.missed.filter(({ since }) => tick - since <= MAX_LATE_START), old];
    }
    this.voices = voices;
  }

  private keepPlaying(voice: RemoteVoice, now: Cue): void {
    const playback = this.playbacks.get(voice.channel);
    if (!playback) {
      const isOnlyLate = now.tick - voice.since <= MAX_LATE_START && !this.isResuming;
      const started = this.start(voice, isOnlyLate ? { ...now, tick: voice.since } : now);
      if (started) this.playbacks.set(voice.channel, started);
    } else if (playback.buffer !== this.buffers.get(voice.sound.id)?.playable) {
      const time = now.time + BUFFER_SWAP_AHEAD;
      this.restart(playback, { tick: playback.tickAt(time), time });
    }
  }

  private correctDrift(playback: Playback, { lag, isSteady }: Pace, time: number): void {
    const [heard, shown] = [playback.tickAt(time), (time - lag) * MIX_RATE];
    // Effects are left alone: they are over before a gap could matter.
    const { loop, sound } = playback.voice;
    if ((!loop && sound.length < 2 * sound.rate) || hasEnded(playback.voice, heard)) return;
    const correction = correctionFor((heard - shown) / MIX_RATE, isSteady);
    if (correction === "jump") this.restart(playback, { tick: shown, time });
    else playback.setSpeedFactor(correction, time);
  }

  private restart(playback: Playback, cue: Cue): void {
    const started = this.start(playback.voice, cue);
    if (!started) return;
    this.stop(playback, cue.time);
    this.playbacks.set(playback.voice.channel, started);
  }

  /** Does nothing if the samples for that position have not arrived yet. */
  private start(voice: RemoteVoice, cue: Cue): Playback | undefined {
    const buffer = this.buffers.get(voice.sound.id)?.playable;
    if (!buffer || positionAt(voice, cue.tick) >= buffer.length) return undefined;
    const playback: Playback = new Playback(this.output, voice, buffer, cue, () => this.sounding.delete(playback));
    this.sounding.add(playback);
    return playback;
  }

  private stop(playback: Playback, time: number): void {
    if (this.sounding.delete(playback)) playback.stop(time);
  }
}
