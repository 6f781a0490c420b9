import type { Manifest } from "../../formats/cart/manifest.ts";
import { el } from "../../web/dom.ts";
import type { CoreEvents } from "../core/events.ts";
import { watchGamepads } from "../input/gamepads.ts";
import { Pointer } from "../input/pointer.ts";
import { SharedPads } from "../input/shared-pads.ts";
import type { InputSink, PlayerStatus } from "../types.ts";
import { connectKeyboard, type KeyboardPlayer } from "./keyboard-focus.ts";
import type { Screen } from "./screen.ts";
import { STYLES } from "./styles.ts";
import { TouchPad } from "./touch-pad.ts";

const TOAST_MS = 1500;
const TOAST_MS_PER_CHARACTER = 45;

function isTouchScreen(): boolean {
  return matchMedia("(pointer: coarse)").matches;
}

/** The player's elements, and the input devices that listen on them. */
export class View {
  private readonly touchSink: InputSink;
  readonly frame: HTMLElement = el("div", { className: "player" });
  readonly touchPad: TouchPad;
  /** Takes the game's keys. */
  private readonly stage = el("div", { className: "stage", tabIndex: 0, role: "application", ariaLabel: "Game" });
  readonly host: HTMLElement = el("div", { className: "smelt-player", attributes: { "data-status": "empty" } });
  private readonly notice = el("div", { className: "notice", hidden: true });
  private readonly toastText = el("div", { className: "toast", role: "status" });
  private readonly pointer: Pointer;
  private toastTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    parent: HTMLElement,
    readonly screen: Screen,
    player: KeyboardPlayer & { readonly cart: { readonly manifest: Pick<Manifest, "touchControls"> } | undefined },
    keepRunning: boolean,
  ) {
    const { signal } = player;
    const sink: InputSink = { signal, send: (event) => player.send(event) };
    const pads = new SharedPads(sink.send);
    this.touchSink = { signal, send: pads.addSource() };
    screen.followSize(signal);
    this.pointer = new Pointer(this.screen.picture, sink);
    this.touchPad = new TouchPad(this.touchSink, this.stage, screen, !keepRunning && isTouchScreen());
    this.stage.append(this.screen.room, this.touchPad.element, this.notice, this.toastText);
    this.frame.append(this.stage);
    this.host.attachShadow({ mode: "open" }).append(el("style", {}, STYLES), this.frame);
    parent.append(this.host);
    signal.addEventListener("abort", () => this.host.remove());
    this.screen.room.addEventListener("pointerdown", () => this.focus());
    this.touchPad.element.addEventListener("pointerdown", () => this.focus());
    connectKeyboard(player, { stage: this.stage, frame: this.frame, toast: (text) => this.toast(text) });
    watchGamepads({ signal, send: pads.addSource() });
    player.on("picture", (picture) => this.showPicture(picture));
    player.on("starting", () => this.touchPad.choose(player.cart?.manifest.touchControls));
    player.on("notice", (text) => this.toast(text));
    player.on("soundBlocked", () => this.toast(`${isTouchScreen() ? "Tap" : "Click or press a key"} for sound`));
    if (keepRunning) return;
    this.reportFocus(sink);
    player.on("starting", () => this.focus());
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

  /** `content` is laid over the game. */
  showStatus(status: PlayerStatus, content: HTMLElement | undefined): void {
    this.host.dataset.status = status;
    if (this.notice.matches(":focus-within")) this.focus();
    this.notice.replaceChildren(content ?? "");
    this.notice.hidden = !content;
    // So that a cart can name the right buttons in its instructions, before one is pressed.
    if (status === "running" && !this.touchPad.element.hidden)
      this.touchSink.send({ type: "padConnect", pad: 0, connected: true });
  }

  toast(text: string): void {
    this.toastText.textContent = text;
    clearTimeout(this.toastTimer);
    this.toastTimer = setTimeout(
      () => this.toastText.replaceChildren(),
      TOAST_MS + text.length * TOAST_MS_PER_CHARACTER,
    );
  }

  private showPicture(picture: CoreEvents["picture"]): void {
    this.screen.show(picture?.canvasId);
    if (!picture) return;
    const { screen, mouseGrab } = picture.window;
    if (this.screen.resize(screen)) this.touchPad.makeRoom();
    this.pointer.setScreen(screen);
    this.pointer.setGrab(mouseGrab && picture.takesInput);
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
