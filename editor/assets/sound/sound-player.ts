import { claimAudioSession } from "../../../runner/player/index.ts";
import { el, fill } from "../../../runner/web/dom.ts";
import { iconButton, setIconButton } from "../../ui/icons.ts";
import { waveform } from "./waveform.ts";

const STEPS = 1000;

let context: AudioContext | undefined;

export function formatSeconds(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(2)} s`;
  return `${Math.floor(seconds / 60)}:${`${Math.floor(seconds % 60)}`.padStart(2, "0")}`;
}

/** A waveform with a playhead, and the button that plays it. */
export class SoundPlayer {
  private readonly playButton = iconButton("play", "Play the sound", () => (this.source ? this.stop() : this.play()));
  private readonly time = el("small", { className: "sound-time" });
  private readonly channels = el("div", { className: "channels" });
  private readonly playhead = el("input", { type: "range", ariaLabel: "Position", max: `${STEPS}`, value: "0" });
  readonly element = el(
    "div",
    { className: "sound-player" },
    el("div", { className: "transport" }, this.playButton, this.time),
    el("div", { className: "waveform" }, this.channels, this.playhead),
  );
  private buffer: AudioBuffer | undefined;
  private seconds = 0;
  private source: AudioBufferSourceNode | undefined;

  constructor() {
    this.playButton.dataset.main = "";
    this.playhead.oninput = () => (this.source ? this.play() : this.showPosition(this.playhead.valueAsNumber / STEPS));
  }

  /** `seconds` is the sound's true length, which the buffer's rate may not give. */
  load(buffer: AudioBuffer, seconds: number): void {
    this.stop();
    [this.buffer, this.seconds] = [buffer, seconds];
    const channels = Array.from({ length: buffer.numberOfChannels }, (_, channel) => buffer.getChannelData(channel));
    fill(this.channels, ...channels.map(waveform));
    this.showPosition(0);
  }

  /** Plays from the playhead. */
  play(): void {
    const { buffer, seconds } = this;
    if (!buffer) return;
    this.stop();
    claimAudioSession(true);
    context ??= new AudioContext();
    const [audio, from, started] = [context, (this.playhead.valueAsNumber % STEPS) / STEPS, context.currentTime];
    const source = new AudioBufferSourceNode(audio, { buffer, playbackRate: buffer.duration / seconds });
    this.source = source;
    source.connect(audio.destination);
    source.start(0, from * buffer.duration);
    source.onended = () => {
      if (this.source !== source) return;
      this.stop();
      this.showPosition(0);
    };
    void audio.resume();
    setIconButton(this.playButton, "debug-stop", "Stop the sound");
    const follow = (): void => {
      // Music from a tab that is out of sight would be hard to trace.
      if (!this.element.offsetParent) this.stop();
      if (this.source !== source) return;
      this.showPosition(Math.min(from + (audio.currentTime - started) / seconds, 1));
      requestAnimationFrame(follow);
    };
    follow();
  }

  stop(): void {
    this.source?.stop();
    this.source = undefined;
    setIconButton(this.playButton, "play", "Play the sound");
  }

  private showPosition(share: number): void {
    this.playhead.value = `${share * STEPS}`;
    this.time.textContent = this.playhead.ariaValueText = formatSeconds(share * this.seconds);
  }
}
