import { Speaker } from "../../audio/speaker.ts";
import type { CoreSignals } from "./events.ts";

/** A player's speaker, with a volume and a mute switch that tell their listeners when they change. */
export class PlayerSound {
  readonly speaker: Speaker;

  constructor(private readonly events: Pick<CoreSignals, "volume" | "soundBlocked" | "notice">) {
    this.speaker = new Speaker(
      (isBlocked) => isBlocked && events.soundBlocked.emit(undefined),
      (text) => events.notice.emit(text),
    );
  }

  /** From 0 to 1. */
  get volume(): number {
    return this.speaker.volume;
  }

  set volume(volume: number) {
    this.speaker.volume = volume;
    this.events.volume.emit(undefined);
  }

  get muted(): boolean {
    return this.speaker.muted;
  }

  set muted(muted: boolean) {
    this.speaker.muted = muted;
    this.events.volume.emit(undefined);
  }
}
