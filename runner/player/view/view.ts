import type { WindowState } from "../../console/devices/system/window.ts";
import { watchGamepads } from "../input/gamepads.ts";
import { watchKeyboard } from "../input/keyboard.ts";
import { Pointer } from "../input/pointer.ts";
import type { InputSink } from "../input/sink.ts";
import { createTouchPad } from "../input/touch-pad.ts";
import type { PlayerStatus } from "../types.ts";
import { element } from "./dom.ts";
import { Screen } from "./screen.ts";
import { STYLES } from "./styles.ts";

const TOAST_MS = 1500;
const TOAST_MS_PER_CHARACTER = 45;

/** The player's elements, and the input devices that listen on them. */
export class View {
  readonly screen: Screen;
  readonly frame: HTMLElement = element("div", { class: "player" });
  readonly touchPad: HTMLElement;
  /** Takes the game's keys. */
  private readonly stage = element("div", { class: "stage", tabindex: "0", role: "application", "aria-label": "Game" });
  private readonly host = element("div", { class: "smelt-player", "data-status": "empty" });
  private readonly notice = element("div", { class: "notice", hidden: "" });
  private readonly toastText = element("div", { class: "toast", role: "status" });
  private readonly pointer: Pointer;
  private toastTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    parent: HTMLElement,
    private readonly sink: InputSink,
    keepRunning: boolean,
  ) {
    const { signal } = sink;
    this.screen = new Screen(signal);
    this.pointer = new Pointer(this.screen.picture, sink);
    this.touchPad = createTouchPad(sink);
    this.touchPad.hidden = keepRunning || !matchMedia("(pointer: coarse)").matches;
    this.stage.append(this.screen.room, this.touchPad, this.notice, this.toastText);
    this.frame.append(this.stage);
    this.host.attachShadow({ mode: "open" }).append(element("style", {}, STYLES), this.frame);
    parent.append(this.host);
    signal.addEventListener("abort", () => this.host.remove());
    this.screen.room.addEventListener("pointerdown", () => this.focus());
    this.touchPad.addEventListener("pointerdown", () => this.focus());
    watchKeyboard(this.stage, sink);
    watchGamepads(sink);
    if (!keepRunning) this.reportFocus(sink);
  }

  get canFillScreen(): boolean {
    return document.fullscreenEnabled;
  }

  focus(): void {
    const take = (): void => this.stage.focus({ preventScroll: true });
    if (window.self === window.top || document.hasFocus()) {
      take();
      return;
    }
    // A framed player that is out of sight must leave the keyboard to the page round it.
    const observer = new IntersectionObserver(([{ isIntersecting }]) => {
      observer.disconnect();
      if (isIntersecting) take();
    });
    observer.observe(this.stage);
  }

  async toggleFullScreen(): Promise<void> {
    await (document.fullscreenElement ? document.exitFullscreen() : this.host.requestFullscreen());
  }

  showWindow({ screen, mouseGrab }: WindowState, isLive: boolean): void {
    this.screen.resize(screen);
    this.pointer.setScreen(screen);
    this.pointer.setGrab(mouseGrab && isLive);
  }

  /** `content` is laid over the game. */
  showStatus(status: PlayerStatus, content: HTMLElement | undefined): void {
    this.host.dataset.status = status;
    if (this.notice.matches(":focus-within")) this.focus();
    this.notice.replaceChildren(content ?? "");
    this.notice.hidden = !content;
    // So that a cart can name the right buttons in its instructions, before one is pressed.
    if (status === "running" && !this.touchPad.hidden) this.sink.send({ type: "padConnect", pad: 0, connected: true });
  }

  toast(text: string): void {
    this.toastText.textContent = text;
    clearTimeout(this.toastTimer);
    this.toastTimer = setTimeout(
      () => this.toastText.replaceChildren(),
      TOAST_MS + text.length * TOAST_MS_PER_CHARACTER,
    );
  }

  /** The controls count as part of the game, so that changing the volume does not suspend it. */
  private reportFocus({ send }: InputSink): void {
    this.frame.addEventListener("focusin", () => send({ type: "focus", active: true }));
    this.frame.addEventListener("focusout", ({ relatedTarget }) => {
      if (!(relatedTarget instanceof Node && this.frame.contains(relatedTarget)))
        send({ type: "focus", active: false });
    });
  }
}
