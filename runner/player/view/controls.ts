import { clockText } from "../../base/clock-text.ts";
import { el, isMac } from "../../web/dom.ts";
import type { PlayerCore } from "../core/player-core.ts";
import { hotkeyOf } from "../input/keystrokes.ts";
import type { Command, PlayerStatus, Position } from "../types.ts";
import { iconButton, keepFocusInGame, labelButton, setSlider, slider, volumeControls } from "./bar-parts.ts";
import { type Commands, toggleCommandMenu } from "./commands.ts";
import { Rewinder } from "./rewinder.ts";
import type { View } from "./view.ts";

const REWIND_HOTKEY = "KeyR";
const WITHOUT_GAME: readonly PlayerStatus[] = ["empty", "loading", "failed"];

/** The bar under the game, and its hotkeys. */
export class Controls {
  private readonly rewinder: Rewinder;
  private readonly pause: HTMLButtonElement;
  private readonly settings: HTMLButtonElement;
  private readonly scrub = slider("scrub", "Timeline", "1");
  private readonly clock = el("span", { className: "clock" });
  private readonly needGame: readonly (HTMLButtonElement | HTMLInputElement)[];
  private closeMenu = (): void => {};
  private isScrubbing = false;

  constructor(
    private readonly player: PlayerCore,
    private readonly view: Pick<View, "frame" | "canFillScreen" | "focus">,
    private readonly commands: Commands,
    extraItems: readonly Command[],
  ) {
    this.rewinder = new Rewinder(player);
    this.pause = iconButton("pause", commands.pause);
    this.settings = iconButton("settings", commands.settings);
    const more = iconButton("more", { label: "More", run: () => this.toggleMenu(more, extraItems) });
    const transport = [this.pause, this.rewindButton(), iconButton("step", commands.step), this.scrub];
    const restart = iconButton("restart", commands.restart);
    const fullScreen = view.canFillScreen && iconButton("fullScreen", commands.fullScreen);
    const volume = volumeControls(player, (show) => player.on("volume", show), commands.mute);
    const others = [this.clock, restart, ...volume, this.settings, fullScreen, more];
    const bar = el("div", { className: "bar", role: "group", ariaLabel: "Player controls" }, ...transport, ...others);
    this.needGame = [...transport, restart, more];
    view.frame.append(bar);
    keepFocusInGame(bar, view);
    this.bindScrubbing();
    this.bindHotkeys();
    player.on("status", () => this.showStatus());
    player.on("status", (status) => status === "loading" && this.closeMenu());
    player.on("position", (position) => this.showPosition(position));
    view.frame.addEventListener("keydown", ({ key }) => key === "Escape" && this.closeMenu());
    this.showStatus();
  }

  private toggleMenu(opener: HTMLElement, extraItems: readonly Command[]): void {
    this.closeMenu = toggleCommandMenu(opener, [...this.menuCommands(), ...extraItems], this.view);
  }

  private menuCommands(): Command[] {
    const { saveState, loadState, saveReplay, screenshot, recordGif, recordVideo, touchPad, quit, saveOutput } =
      this.commands;
    const forTouch = navigator.maxTouchPoints > 0 ? [touchPad] : [];
    const forSaves = this.player.hasSaves ? [this.commands.deleteSaves] : [];
    const captures = [screenshot, recordGif, recordVideo];
    return [
      ...(this.player.canUndo ? [this.commands.undo] : []),
      saveState,
      loadState,
      saveReplay,
      ...captures,
      ...this.player.outputs.map(saveOutput),
      ...forTouch,
      ...forSaves,
      quit,
    ];
  }

  private rewindButton(): HTMLButtonElement {
    const rewind = labelButton(el("button", { type: "button" }), "rewind", "Hold to rewind", REWIND_HOTKEY);
    rewind.addEventListener("pointerdown", (event) => {
      if (rewind.disabled) return;
      rewind.setPointerCapture(event.pointerId);
      this.rewinder.rewind();
    });
    rewind.addEventListener("keydown", ({ key }) => {
      if (key === " " || key === "Enter") this.rewinder.rewind();
    });
    rewind.addEventListener("contextmenu", (event) => event.preventDefault());
    for (const type of ["lostpointercapture", "keyup", "blur"]) {
      rewind.addEventListener(type, () => this.rewinder.release());
    }
    return rewind;
  }

  private bindScrubbing(): void {
    const { scrub, rewinder } = this;
    scrub.addEventListener("input", () => {
      this.isScrubbing = true;
      rewinder.scrubTo(scrub.valueAsNumber);
    });
    for (const type of ["pointerup", "pointercancel", "keyup", "blur"]) {
      scrub.addEventListener(type, () => {
        this.isScrubbing = false;
        rewinder.release();
      });
    }
  }

  /** Every keystroke that types belongs to the cart: see `hotkeyOf`. */
  private bindHotkeys(): void {
    const { frame } = this.view;
    const { saveOutput: _, ...commands } = this.commands;
    let rewindCode: string | undefined;
    const onKeyDown = (event: KeyboardEvent): void => {
      const wanted = hotkeyOf(event, isMac());
      const command = Object.values(commands).find(({ hotkey }) => hotkey === wanted);
      if (!wanted || (!command && wanted !== REWIND_HOTKEY)) return;
      event.preventDefault();
      if (!command) {
        rewindCode = event.code;
        this.rewinder.rewind();
      } else if (!event.repeat || command === commands.step) command.run();
    };
    frame.addEventListener("keydown", onKeyDown, { capture: true });
    frame.addEventListener("keyup", ({ code }) => code === rewindCode && this.rewinder.release());
    frame.addEventListener("focusout", ({ relatedTarget }) => !relatedTarget && this.rewinder.release());
  }

  private showStatus(): void {
    const { status, position } = this.player;
    const isPaused = status === "paused";
    labelButton(this.pause, isPaused ? "play" : "pause", isPaused ? "Resume" : "Pause", this.commands.pause.hotkey);
    for (const control of this.needGame) control.disabled = WITHOUT_GAME.includes(status);
    // Settings that hang a cart before it can declare them must still be within reach.
    const hasSettings = status === "faulted" && this.player.settings.options.size > 0;
    this.settings.hidden = this.player.declaredOptions.length === 0 && !hasSettings;
    this.showPosition(position);
  }

  private showPosition({ frame, first, last, timeMs, replaying }: Position): void {
    setSlider(this.scrub, first, last, this.isScrubbing ? this.scrub.valueAsNumber : frame);
    const parts = [replaying && "replay", clockText(timeMs), this.player.status === "paused" && `frame ${frame}`];
    const text = parts.filter(Boolean).join(" · ");
    if (!this.isScrubbing && this.clock.textContent !== text) this.clock.textContent = text;
  }
}
