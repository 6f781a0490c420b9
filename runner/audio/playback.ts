import type { RemoteVoice } from "./messages.ts";
import { gainsOf, MIX_RATE, positionAt } from "./voice.ts";

/** Which tick of the console is heard at which time of the audio context. */
export interface Cue {
  readonly tick: number;
  readonly time: number;
}

/** Seconds: long enough to prevent a click, too short to be heard as a fade. */
const FADE = 0.006;

/** One voice as Web Audio nodes. Once started, it runs on the audio thread, whatever the cart's frames do. */
export class Playback {
  private readonly source: AudioBufferSourceNode;
  private readonly envelope: GainNode;
  private readonly sides: readonly GainNode[];
  /** A slight change of speed, to close a small gap to the picture. */
  private trim = 1;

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
    return this.cue.tick + (time - this.cue.time) * this.trim * MIX_RATE;
  }

  /** Takes on a voice's new volume, pan and pitch. */
  follow(voice: RemoteVoice, time: number): void {
    const old = this.voice;
    this.voice = voice;
    if (voice.pitch !== old.pitch) this.source.playbackRate.setValueAtTime(this.rate, time);
    if (voice.volume === old.volume && voice.pan === old.pan) return;
    for (const [side, gain] of gainsOf(voice).entries()) this.sides[side].gain.setTargetAtTime(gain, time, FADE / 2);
  }

  setTrim(trim: number, time: number): void {
    if (trim === this.trim) return;
    this.cue = { tick: this.tickAt(time), time };
    this.trim = trim;
    this.source.playbackRate.setValueAtTime(this.rate, time);
  }

  stop(time: number): void {
    this.envelope.gain.setValueAtTime(1, time).linearRampToValueAtTime(0, time + FADE);
    this.source.stop(time + FADE);
  }

  private get rate(): number {
    return (this.voice.pitch * this.voice.sound.rate * this.trim) / MIX_RATE;
  }

  private start(): void {
    const { voice, source, cue } = this;
    if (voice.loop && voice.loop.end <= this.buffer.length) {
      source.loop = true;
      source.loopStart = voice.loop.start / MIX_RATE;
      source.loopEnd = voice.loop.end / MIX_RATE;
    }
    const position = Math.max(positionAt(voice, cue.tick), 0);
    if (position > 0) this.envelope.gain.setValueAtTime(0, cue.time).linearRampToValueAtTime(1, cue.time + FADE);
    source.start(cue.time, position / MIX_RATE);
  }
}
