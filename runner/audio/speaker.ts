import { Howler } from "howler";
import type { AudioMessage } from "./messages.ts";
import { claimAudioSession } from "./session.ts";
import { VoicePlayer } from "./voice-player.ts";

/** Browsers differ in which of these lets sound start. */
const GESTURES = ["pointerdown", "pointerup", "touchend", "keydown"];

interface Connection {
  readonly context: AudioContext;
  /** The cart's whole sound, before the listener's volume. */
  readonly bus: GainNode;
  readonly player: VoicePlayer;
}

/**
 * Plays a RemoteOutput's messages on the page. Howler provides the context, the volume and the muting. It cannot loop
 * after an intro, so our own nodes play into its master gain.
 */
export class Speaker {
  private connection: Connection | undefined;
  private recording: MediaStreamAudioDestinationNode | undefined;
  private readonly lifetime = new AbortController();
  private level = 1;
  private isMuted = false;
  private wantsToSound = false;
  private wasBlocked = false;

  constructor(
    private readonly onBlockedChange?: (isBlocked: boolean) => void,
    private readonly warn?: (text: string) => void,
  ) {
    const { signal } = this.lifetime;
    for (const type of GESTURES) addEventListener(type, () => this.unlock(), { capture: true, passive: true, signal });
  }

  /** From 0 to 1. */
  get volume(): number {
    return this.level;
  }

  set volume(volume: number) {
    this.level = Math.min(Math.max(volume, 0), 1);
    if (this.connection) this.applyVolume();
  }

  get muted(): boolean {
    return this.isMuted;
  }

  set muted(isMuted: boolean) {
    this.isMuted = isMuted;
    if (this.connection) this.applyVolume();
  }

  /** Whether the cart has played something that the browser holds back until a click or a key press. */
  get isBlocked(): boolean {
    const hadGesture = navigator.userActivation?.hasBeenActive ?? false;
    return this.wantsToSound && !hadGesture && this.connection?.context.state === "suspended";
  }

  receive(message: AudioMessage): void {
    // A cart without sound never opens the audio device.
    if (message.kind !== "silence") this.connect();
    this.connection?.player.receive(message);
    this.wantsToSound ||= message.kind === "frame" && (message.voices?.length ?? 0) > 0;
    this.reportBlocked();
  }

  /** Stops and forgets all of a cart's sound. */
  reset(): void {
    this.connection?.player.reset();
    this.wantsToSound = false;
    this.reportBlocked();
  }

  /** The sound for a recording, at full volume even while muted. Undefined without Web Audio. Stop its track when done. */
  captureStream(): MediaStream | undefined {
    this.connect();
    if (!this.connection) return undefined;
    this.recording ??= this.connection.context.createMediaStreamDestination();
    this.connection.bus.connect(this.recording);
    return this.recording.stream.clone();
  }

  dispose(): void {
    this.lifetime.abort();
    this.reset();
    this.connection?.bus.disconnect();
    this.connection = undefined;
  }

  private connect(): void {
    if (this.connection || this.lifetime.signal.aborted) return;
    // Howler would suspend the context, as it sees none of its own sounds playing.
    Howler.autoSuspend = false;
    // Reading the volume is what makes howler open the context.
    Howler.volume();
    if (!Howler.usingWebAudio) return;
    const context = Howler.ctx;
    const bus = new GainNode(context);
    bus.connect(Howler.masterGain);
    context.addEventListener("statechange", () => this.reportBlocked(), { signal: this.lifetime.signal });
    this.connection = { context, bus, player: new VoicePlayer(bus, this.warn) };
    this.applyVolume();
  }

  private applyVolume(): void {
    Howler.volume(this.level).mute(this.isMuted);
    claimAudioSession(this.level > 0 && !this.isMuted);
  }

  private unlock(): void {
    const context = this.connection?.context;
    // It is refused when there is no audio device, and the game then simply stays silent.
    if (context && context.state !== "running") context.resume().catch(() => {});
  }

  private reportBlocked(): void {
    if (this.isBlocked === this.wasBlocked) return;
    this.wasBlocked = this.isBlocked;
    this.onBlockedChange?.(this.wasBlocked);
  }
}
