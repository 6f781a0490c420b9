import type { RemoteVoice } from "./messages.ts";
import { type AudioOutput, type AudioState, SILENCE } from "./output.ts";
import { type RemoteOptions, SampleSender } from "./sample-sender.ts";
import type { Voice } from "./voice.ts";

/** The output of a machine in a worker, which has no Web Audio. It tells a Speaker on the page what to play. */
export class RemoteOutput implements AudioOutput {
  private readonly sender: SampleSender;
  private isAudible = true;
  private state = SILENCE;
  /** What the page has been told. */
  private posted = SILENCE;

  constructor(private readonly options: RemoteOptions) {
    this.sender = new SampleSender(options);
  }

  /** Turn this off whenever frames don't flow in real time: in a pause, a rewind or a re-simulation. */
  setAudible(isAudible: boolean): void {
    if (isAudible === this.isAudible) return;
    this.isAudible = isAudible;
    if (isAudible) this.update(this.state);
    else this.silence();
  }

  update(state: AudioState): void {
    this.state = state;
    if (!this.isAudible) return;
    const { tick, voices, sounds } = state;
    const { posted } = this;
    this.posted = state;
    if (sounds !== posted.sounds) this.sender.keepOnly(sounds);
    // Before the work, as this queues a song's unlooped version when it is first played.
    const changes = voices === posted.voices ? {} : { voices: voices.map((voice) => this.remoteVoice(voice)) };
    if (sounds !== posted.sounds || voices !== posted.voices) this.sender.work(voices.map((voice) => voice.sound));
    if (sounds.length === 0 && posted.voices.length === 0) return;
    this.options.post({ kind: "frame", tick, ...changes }, []);
  }

  capture(): () => void {
    return () => this.silence();
  }

  dispose(): void {
    this.setAudible(false);
    this.sender.dispose();
  }

  private silence(): void {
    this.posted = { ...this.posted, voices: SILENCE.voices };
    this.options.post({ kind: "silence" }, []);
  }

  private remoteVoice(voice: Voice): RemoteVoice {
    return { ...voice, sound: this.sender.referenceTo(voice.sound) };
  }
}
