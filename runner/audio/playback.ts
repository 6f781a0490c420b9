import { FADE_SECONDS, fadeProgress, fadesInFrom, GLIDE_SECONDS } from "./fades.ts";
import type { RemoteVoice } from "./messages.ts";
import { gainsOf, MIX_RATE, positionAt } from "./voice.ts";

/** Which tick of the console is heard at which time of the audio context. */
export interface Cue {
  readonly tick: number;
  readonly time: number;
}

/** One voice as Web Audio nodes. Once started, it runs on the audio thread, whatever the cart's frames do. */
export class Playback {
  private readonly source: AudioBufferSourceNode;
  private readonly envelope: GainNode;
  private readonly sides: readonly GainNode[];
  /** A slight change of speed, to close a small gap to the picture. */
  private speedFactor = 1;
  private fadeInStart = Number.NEGATIVE_INFINITY;

  constructor(
    output: AudioNode,
    public voice: RemoteVoice,
    readonly buffer: AudioBuffer,
    private cue: Cue,
    onEnded: () => void,
  ) {
    const { context } = output;
    this.source = new AudioBufferSourceNode(context, { buffer, playbackRate: this.rate });
    this.envelope = new GainNode(context, { channelCount: 2, channelCountMode: "explicit" });
    this.sides = gainsOf(voice).map((gain) => new GainNode(context, { gain }));
    const splitter = new ChannelSplitterNode(context, { numberOfOutputs: 2 });
    const merger = new ChannelMergerNode(context, { numberOfInputs: 2 });
    this.source.connect(this.envelope).connect(splitter);
    for (const [side, gain] of this.sides.entries()) splitter.connect(gain, side).connect(merger, 0, side);
    merger.connect(output);
    this.source.onended = (): void => {
      merger.disconnect();
      onEnded();
    };
    this.start();
  }

  tickAt(time: number): number {
    return this.cue.tick + (time - this.cue.time) * this.speedFactor * MIX_RATE;
  }

  /** Takes on a voice's new volume, pan and pitch. */
  setVoice(voice: RemoteVoice, time: number): void {
    const old = this.voice;
    this.voice = voice;
    if (voice.pitch !== old.pitch) this.source.playbackRate.setValueAtTime(this.rate, time);
    if (voice.volume === old.volume && voice.pan === old.pan) return;
    for (const [side, gain] of gainsOf(voice).entries())
      this.sides[side].gain.setTargetAtTime(gain, time, GLIDE_SECONDS);
  }

  setSpeedFactor(speedFactor: number, time: number): void {
    if (speedFactor === this.speedFactor) return;
    this.cue = { tick: this.tickAt(time), time };
    this.speedFactor = speedFactor;
    this.source.playbackRate.setValueAtTime(this.rate, time);
  }

  stop(time: number): void {
    const { gain } = this.envelope;
    const level = fadeProgress(time - this.fadeInStart);
    // A fade in that is still under way ends where it has got to.
    if (level < 1) gain.cancelScheduledValues(time).linearRampToValueAtTime(level, time);
    gain.setValueAtTime(level, time).linearRampToValueAtTime(0, time + FADE_SECONDS);
    this.source.stop(time + FADE_SECONDS);
  }

  private get rate(): number {
    return (this.voice.pitch * this.voice.sound.rate * this.speedFactor) / MIX_RATE;
  }

  private start(): void {
    const { voice, source, cue } = this;
    if (voice.loop && voice.loop.end <= this.buffer.length) {
      source.loop = true;
      source.loopStart = voice.loop.start / MIX_RATE;
      source.loopEnd = voice.loop.end / MIX_RATE;
    }
    const position = Math.max(positionAt(voice, cue.tick), 0);
    if (fadesInFrom(position)) {
      this.fadeInStart = cue.time;
      this.envelope.gain.setValueAtTime(0, cue.time).linearRampToValueAtTime(1, cue.time + FADE_SECONDS);
    }
    source.start(cue.time, position / MIX_RATE);
  }
}
