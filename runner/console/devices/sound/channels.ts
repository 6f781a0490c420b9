import { CHANNEL_CALLS } from "../../../../sdk/protocol/tables/sound-calls.ts";
import { hasEnded, type Loop, positionAt, ticksOf, type Voice } from "../../../audio/voice.ts";
import { LIMITS } from "../../../base/limits.ts";
import type { Memento } from "../../../base/memento.ts";
import type { Sound } from "../../../formats/sound/sound.ts";
import { type Service, serve } from "../../calls.ts";
import type { Clock } from "../../clock.ts";

interface Channel extends Voice {
  readonly isPaused: boolean;
}

const MAX_PITCH = 256;

function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}

function clampLevels(channel: Channel): Channel {
  const { volume, pan, pitch } = channel;
  return {
    ...channel,
    volume: clamp(volume, 0, 100),
    pan: clamp(pan, -100, 100),
    pitch: clamp(pitch, 1 / MAX_PITCH, MAX_PITCH),
  };
}

/** What a play of a sound gets. */
export function versionOf(sound: Sound, repeats: boolean): Sound {
  return repeats ? sound : (sound.unlooped ?? sound);
}

export function plays(voice: Voice, sound: Sound): boolean {
  return voice.sound === sound || voice.sound === sound.unlooped;
}

/** The channels that are playing or paused. They move with the console's clock, whatever any output does. */
export class Channels {
  private channels = new Map<number, Channel>();
  private sounding: readonly Voice[] | undefined;

  readonly service: Service = serve(CHANNEL_CALLS, {
    smChannelVol: ({ chn, vol }) => this.change(chn, () => ({ volume: vol })),
    smChannelPan: ({ chn, pan }) => this.change(chn, () => ({ pan })),
    smChannelPitch: ({ chn, pitch }) => this.change(chn, (channel) => ({ ...this.presentPosition(channel), pitch })),
    smChannelPause: ({ chn }) => this.setPaused([chn], true),
    smChannelResume: ({ chn }) => this.setPaused([chn], false),
    smChannelStop: ({ chn }) => this.stop(chn),
    smChannelPauseAll: () => this.setPaused(this.channels.keys(), true),
    smChannelResumeAll: () => this.setPaused(this.channels.keys(), false),
    smChannelStopAll: () => this.stopWhere(() => true),
    smChannelIsPlaying: ({ chn }) => this.channels.get(chn)?.isPaused === false,
    smChannelGetPosf: ({ chn }) => this.sampleOf(chn) / (this.channels.get(chn)?.sound.rate ?? 1),
    smChannelSetPosf: ({ chn, pos }) => this.change(chn, (it) => this.jump(it, Math.round(pos * it.sound.rate))),
    smChannelGetPosd: ({ chn }) => this.sampleOf(chn),
    smChannelSetPosd: ({ chn, pos }) => this.change(chn, (channel) => this.jump(channel, Math.trunc(pos))),
  });

  constructor(private readonly clock: Clock) {}

  get tick(): number {
    return ticksOf(this.clock.timeMs);
  }

  get isFull(): boolean {
    return this.channels.size >= LIMITS.channels;
  }

  /** The same list until something changes. */
  get voices(): readonly Voice[] {
    this.sounding ??= [...this.channels.values()].filter((channel) => !channel.isPaused);
    return this.sounding;
  }

  play(start: Omit<Voice, "jumps" | "since" | "position">): Voice {
    const channel = clampLevels({ ...start, jumps: 0, since: this.tick, position: 0, isPaused: false });
    this.store(channel);
    return channel;
  }

  stopWhere(test: (voice: Voice) => boolean): void {
    for (const channel of this.channels.values()) if (test(channel)) this.stop(channel.channel);
  }

  dropEnded(): void {
    const { tick } = this;
    for (const channel of this.channels.values()) {
      if (!channel.isPaused && hasEnded(channel, tick)) this.stop(channel.channel);
    }
  }

  /** Carries on at the same time in another sound. */
  swapSound(old: Sound, edited: Sound, loop: Loop): void {
    for (const channel of this.channels.values()) {
      if (!plays(channel, old)) continue;
      const sound = versionOf(edited, channel.loop !== null);
      const position = Math.floor((this.presentPosition(channel).position * sound.rate) / old.rate);
      this.change(channel.channel, () => ({ ...this.jump(channel, position), sound, loop: channel.loop && loop }));
    }
  }

  capture(): Memento {
    const [saved, voices] = [new Map(this.channels), this.voices];
    return {
      holds: [],
      restore: (): void => {
        this.channels = new Map(saved);
        this.sounding = voices;
      },
    };
  }

  /** Where a channel is now, as a new starting point for it. */
  private presentPosition(channel: Channel): Pick<Voice, "since" | "position"> {
    return { since: this.tick, position: positionAt(channel, channel.isPaused ? channel.since : this.tick) };
  }

  private jump({ jumps }: Channel, position: number): Partial<Channel> {
    return { jumps: jumps + 1, since: this.tick, position: clamp(position, 0, Number.MAX_SAFE_INTEGER) };
  }

  private sampleOf(handle: number): number {
    const channel = this.channels.get(handle);
    return channel ? Math.floor(this.presentPosition(channel).position) : 0;
  }

  private setPaused(handles: Iterable<number>, isPaused: boolean): void {
    for (const handle of handles) this.change(handle, (channel) => ({ ...this.presentPosition(channel), isPaused }));
  }

  private change(handle: number, changes: (channel: Channel) => Partial<Channel>): void {
    const channel = this.channels.get(handle);
    if (!channel) return;
    const changed = clampLevels({ ...channel, ...changes(channel) });
    if (hasEnded(changed, changed.since)) this.stop(handle);
    else this.store(changed);
  }

  private store(channel: Channel): void {
    this.channels.set(channel.channel, channel);
    this.sounding = undefined;
  }

  private stop(handle: number): void {
    if (this.channels.delete(handle)) this.sounding = undefined;
  }
}
