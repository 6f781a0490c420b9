import type { Player } from "../../runner/player/index.ts";
import { el } from "../../runner/web/dom.ts";
import { iconButton, setIconButton } from "../ui/icons.ts";
import { attempt } from "../ui/notices.ts";

export function togglePause(player: Player): void {
  if (player.status === "running") player.pause();
  else player.resume();
}

/** Pause, step and scrub. */
export class Timeline {
  readonly element: HTMLElement;
  private readonly play = iconButton("debug-pause", "Pause", () => togglePause(this.player));
  private readonly slider = el("input", { type: "range", ariaLabel: "Timeline", min: "0", max: "0" });
  private readonly frame = el("span", { className: "frame-number", title: "Frame" });
  /** The frame that the player is on its way to, where the slider must stay meanwhile. */
  private wanted: number | undefined;
  private isDrawQueued = false;

  constructor(
    private readonly player: Player,
    goPastReach: (frame: number) => void,
    ...extras: HTMLElement[]
  ) {
    const back = iconButton("debug-step-back", "Step back", () => {
      const frame = (this.wanted ?? player.position.frame) - 1;
      if (frame >= 0 && frame < player.position.first) goPastReach(frame);
      else void this.seek(frame);
    });
    const forward = iconButton("debug-step-over", "Step forward", () => void attempt(() => player.stepFrame()));
    const controls = [this.play, back, forward, this.slider, this.frame, ...extras];
    this.element = el("div", { className: "timeline", role: "group", ariaLabel: "Game controls" }, ...controls);
    this.slider.onpointerdown = () => player.pause();
    this.slider.oninput = () => this.seek(this.slider.valueAsNumber);
    player.on("position", () => this.drawSoon());
    player.on("status", () => this.draw());
    this.draw();
  }

  private async seek(frame: number): Promise<void> {
    const wanted = Math.max(frame, this.player.position.first);
    this.wanted = wanted;
    await attempt(() => this.player.seek(wanted));
    this.wanted = undefined;
    this.draw();
  }

  // The game moves sixty times a second, which is more layout than a number and a slider deserve.
  private drawSoon(): void {
    if (this.isDrawQueued) return;
    this.isDrawQueued = true;
    setTimeout(
      () => {
        this.isDrawQueued = false;
        this.draw();
      },
      this.player.status === "running" ? 100 : 0,
    );
  }

  private draw(): void {
    const { frame, first, last } = this.player.position;
    const isRunning = this.player.status === "running";
    setIconButton(this.play, isRunning ? "debug-pause" : "play", isRunning ? "Pause" : "Resume");
    Object.assign(this.slider, { min: `${first}`, max: `${last}`, value: `${this.wanted ?? frame}` });
    this.frame.textContent = `${frame}`;
  }
}
