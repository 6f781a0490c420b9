import { el } from "../../web/dom.ts";
import type { PlayerSound } from "../core/player-sound.ts";
import type { Command } from "../types.ts";
import { hotkeyName } from "./commands.ts";
import { type IconName, icon } from "./icons.ts";

export function labelButton(
  target: HTMLButtonElement,
  name: IconName,
  label: string,
  hotkey?: string,
): HTMLButtonElement {
  target.ariaLabel = label;
  target.title = hotkey ? `${label} (${hotkeyName(hotkey)})` : label;
  target.replaceChildren(icon(name));
  return target;
}

export function iconButton(name: IconName, { label, hotkey, run }: Command): HTMLButtonElement {
  return labelButton(el("button", { type: "button", onclick: run }), name, label, hotkey);
}

export function slider(name: string, label: string, step: string): HTMLInputElement {
  return el("input", { type: "range", className: name, ariaLabel: label, step });
}

export function setSlider(input: HTMLInputElement, min: number, max: number, value: number): void {
  Object.assign(input, { min, max, value });
  input.style.setProperty("--filled", `${max > min ? ((value - min) / (max - min)) * 100 : 0}%`);
}

/** The mute button and the slider. */
export function volumeControls(
  player: Pick<PlayerSound, "volume" | "muted">,
  onChange: (show: () => void) => unknown,
  toggle: Command,
): HTMLElement[] {
  const [mute, volume] = [iconButton("sound", toggle), slider("volume", "Volume", "0.05")];
  const show = (): void => {
    const { muted } = player;
    labelButton(mute, muted ? "muted" : "sound", muted ? "Unmute" : "Mute", toggle.hotkey);
    setSlider(volume, 0, 1, muted ? 0 : player.volume);
  };
  volume.addEventListener("input", () => {
    player.volume = volume.valueAsNumber;
    player.muted = false;
  });
  onChange(show);
  show();
  return [mute, volume];
}

/** After a click on a control, the next key should still reach the game. */
export function keepFocusInGame(bar: HTMLElement, view: { focus(): void }): void {
  bar.addEventListener("mousedown", (event) => {
    if (!(event.target instanceof HTMLInputElement)) event.preventDefault();
  });
  bar.addEventListener("pointerup", () => setTimeout(() => view.focus()));
}
