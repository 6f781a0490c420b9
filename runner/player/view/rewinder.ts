import type { PlayerCore } from "../core/player-core.ts";

/** Twice the usual speed of play. */
const FRAMES_PER_MS = 0.12;

/** Pauses the game while the user moves through its past, and lets it go on afterwards if it was running. */
export class Rewinder {
  private hold: { readonly resumes: boolean } | undefined;

  constructor(private readonly player: Pick<PlayerCore, "status" | "position" | "seek" | "resume">) {}

  scrubTo(frame: number): Promise<void> {
    this.hold ??= { resumes: this.player.status !== "paused" };
    return this.player.seek(frame);
  }

  /** Runs backwards until `release`. */
  async rewind(): Promise<void> {
    if (this.hold) return;
    const [from, startedAt] = [this.player.position.frame, performance.now()];
    const started = this.scrubTo(from - 1);
    const { hold } = this;
    await started;
    await new Promise(requestAnimationFrame);
    while (this.hold === hold) {
      const frame = from - Math.ceil((performance.now() - startedAt) * FRAMES_PER_MS);
      await Promise.all([this.scrubTo(frame), new Promise(requestAnimationFrame)]);
    }
  }

  release(): void {
    if (this.hold?.resumes) this.player.resume();
    this.hold = undefined;
  }
}
