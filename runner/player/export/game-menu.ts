import { button, el, isMac } from "../../web/dom.ts";
import type { PlayerCore } from "../core/player-core.ts";
import { hotkeyOf } from "../input/keystrokes.ts";
import type { Command } from "../types.ts";
import { type Commands, toggleCommandMenu } from "../view/commands.ts";
import { icon } from "../view/icons.ts";
import type { View } from "../view/view.ts";

/** With a mouse, the button fades once that has rested for this long. */
const REST_MS = 2500;
const STYLES = `
.game-menu { position: absolute; z-index: 2; top: 6px; right: 6px; display: grid; place-items: center; width: 40px; height: 40px; padding: 0;
  border: 1px solid var(--line); border-radius: 50%; opacity: 0.7; transition: opacity 0.4s; }
.game-menu, .game-menu:hover:enabled { background: var(--surface); }
.game-menu:hover { opacity: 1; }
@media (hover: hover) and (pointer: fine) { .game-menu.resting:not(:hover, :focus-visible) { opacity: 0; } }
@media (pointer: coarse) { .menu button { padding-block: 11px; } }
.player .capture { right: 54px; }
.paused-cover { position: absolute; inset: 0; display: grid; place-content: center; gap: 12px; text-align: center; font-size: 22px; font-weight: 600;
  background: color-mix(in srgb, var(--background) 60%, transparent); }
.paused-cover .actions { margin: 0; font-size: 16px; }
.paused-cover button { padding: 12px 28px; }
`;

type MenuPlayer = Pick<
  PlayerCore,
  "on" | "status" | "pause" | "resume" | "muted" | "canUndo" | "declaredOptions" | "settings" | "outputs"
>;
type MenuView = Pick<View, "frame" | "canFillScreen" | "touchPad" | "focus">;

/** Gives the command that installs the app, while the browser offers to. Others have that in their own menus. */
function watchInstallOffer(): () => Command | undefined {
  let install: Command | undefined;
  addEventListener("beforeinstallprompt", (event) => {
    const run = (): void => {
      install = undefined;
      if ("prompt" in event && typeof event.prompt === "function") event.prompt();
    };
    install = { label: "Install as an app", run };
  });
  return () => install;
}

function fadeAtRest(opener: HTMLElement, frame: HTMLElement): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const wake = (): void => {
    if (document.pointerLockElement) return;
    opener.classList.remove("resting");
    clearTimeout(timer);
    timer = setTimeout(() => opener.classList.add("resting"), REST_MS);
  };
  frame.addEventListener("pointermove", wake);
  wake();
}

/** One button in a corner. Only what its menu lists has a hotkey. `extras` come last. */
export function addGameMenu(player: MenuPlayer, view: MenuView, commands: Commands, extras: readonly Command[]): void {
  const { frame } = view;
  const installOffer = watchInstallOffer();

  function listed(): Command[] {
    // Settings that hang a cart before it can declare them must still be within reach.
    const hasSettings =
      player.declaredOptions.length > 0 || (player.status === "faulted" && player.settings.options.size > 0);
    return [
      // The game may pause while the menu is open, and a row must do what it says.
      player.status === "paused"
        ? { ...commands.pause, label: "Resume", run: () => player.resume() }
        : { ...commands.pause, run: () => player.pause() },
      { ...commands.mute, label: player.muted ? "Unmute" : "Mute" },
      view.canFillScreen && commands.fullScreen,
      hasSettings && commands.settings,
      navigator.maxTouchPoints > 0 && view.touchPad.hasControls && commands.touchPad,
      ...player.outputs.map(commands.saveOutput),
      installOffer(),
      ...extras.filter((command) => command !== commands.undo || player.canUndo),
    ].flatMap((command) => command || []);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === "Escape") closeMenu();
    const wanted = hotkeyOf(event, isMac());
    const command = wanted && listed().find(({ hotkey }) => hotkey === wanted);
    if (!command) return;
    event.preventDefault();
    if (!event.repeat) command.run();
  }

  let closeMenu = (): void => {};
  const opener = el("button", { type: "button", className: "game-menu", ariaLabel: "Menu" }, icon("more"));
  opener.onclick = () => {
    closeMenu = toggleCommandMenu(opener, listed(), view);
  };
  const resume = el("div", { className: "actions" }, button("Resume", commands.pause.run));
  const cover = el("div", { className: "paused-cover", hidden: true }, "Paused", resume);
  // After a click, the next key should still reach the game.
  for (const control of [opener, cover]) control.addEventListener("mousedown", (event) => event.preventDefault());
  cover.addEventListener("click", () => view.focus());
  player.on("status", (status) => {
    cover.hidden = status !== "paused";
  });
  frame.addEventListener("keydown", onKeyDown, { capture: true });
  frame.append(el("style", {}, STYLES), opener, cover);
  fadeAtRest(opener, frame);
}
