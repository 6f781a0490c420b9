import { isMac } from "../../web/dom.ts";
import type { PlayerCore } from "../core/player-core.ts";
import { Keyboard } from "../input/keyboard.ts";
import { belongsToBrowser } from "../input/keystrokes.ts";

/** An online match cannot pause. */
export type KeyboardPlayer = Pick<PlayerCore, "on" | "send" | "signal" | "status" | "hasLongRun"> &
  Partial<Pick<PlayerCore, "pause" | "resume">>;

export interface KeyboardView {
  /** Takes the game's keys. */
  readonly stage: HTMLElement;
  /** The stage and the player's controls. */
  readonly frame: HTMLElement;
  toast(text: string): void;
}

const HOW_TO_LEAVE = "Tab goes to the game. To leave the game, press Esc and then Tab";
const PAUSED_FOR_CONTROLS = "Paused while the keyboard is on the controls";

/** Gives the cart the keys pressed on the stage. Tab is one of them while the game runs, except straight after Esc. */
function sendKeys(player: KeyboardPlayer, { stage, toast }: KeyboardView): void {
  const { signal } = player;
  const keyboard = new Keyboard((event) => player.send(event));
  let followsEscape = false;
  let hasExplainedTab = false;
  stage.setAttribute("aria-description", HOW_TO_LEAVE);

  function onKey(event: KeyboardEvent): void {
    if (event.target !== stage || event.defaultPrevented) return;
    const isDown = event.type === "keydown";
    if (isDown && event.key === "Tab") {
      if (followsEscape || player.status !== "running") return;
      if (!hasExplainedTab) toast(HOW_TO_LEAVE);
      hasExplainedTab = true;
    }
    if (isDown && event.key !== "Shift") followsEscape = event.key === "Escape";
    if (!belongsToBrowser(event, isMac())) event.preventDefault();
    if (isDown) keyboard.press(event);
    else keyboard.release(event);
  }

  stage.addEventListener("keydown", onKey);
  stage.addEventListener("keyup", onKey);
  stage.addEventListener("blur", () => {
    followsEscape = hasExplainedTab = false;
    keyboard.releaseAll();
  });
  // Ctrl and W may both be a game's keys, and a page cannot keep that pair from the browser.
  const askBeforeLeaving = (event: Event): void => {
    if (keyboard.mayLeavePage && player.hasLongRun) event.preventDefault();
  };
  window.addEventListener("beforeunload", askBeforeLeaving, { signal });
}

/** The game waits while Tab has put the keyboard on the controls, and takes the keyboard back when it runs again. */
function waitForKeyboard(player: KeyboardPlayer, { stage, frame, toast }: KeyboardView): void {
  let isWaiting = false;
  frame.addEventListener("keyup", ({ key, target }) => {
    if (key !== "Tab" || target === stage || (player.status !== "running" && player.status !== "suspended")) return;
    isWaiting = true;
    player.pause?.();
    toast(PAUSED_FOR_CONTROLS);
  });
  stage.addEventListener("focus", () => {
    if (isWaiting) player.resume?.();
    isWaiting = false;
  });
  let wasPaused = false;
  player.on("status", (status) => {
    const hasResumed = wasPaused && status === "running";
    wasPaused = status === "paused";
    if (status === "loading") isWaiting = false;
    if (hasResumed && frame.matches(":focus-within")) stage.focus({ preventScroll: true });
  });
}

/** Decides when the keyboard is the game's, and when the page's. */
export function connectKeyboard(player: KeyboardPlayer, view: KeyboardView): void {
  sendKeys(player, view);
  if (player.pause) waitForKeyboard(player, view);
}
