import type { Roster } from "../../net/protocol/messages.ts";
import { el, fill, isMac } from "../../web/dom.ts";
import { hotkeyOf } from "../input/keystrokes.ts";
import type { Command } from "../types.ts";
import { iconButton, keepFocusInGame, volumeControls } from "../view/bar-parts.ts";
import { toggleCommandMenu } from "../view/commands.ts";
import type { View } from "../view/view.ts";
import type { MatchCore } from "./match-core.ts";

export interface BarCommands {
  readonly invite: Command;
  readonly menu: readonly Command[];
}

const STATES = { playing: "", waiting: " (catching up)", dropped: " (has dropped)" } as const;

export function nameOf({ seats }: Roster, seat: number): string {
  return seats[seat]?.name || `Player ${seat + 1}`;
}

function seatItems(roster: Roster): HTMLElement[] {
  const { seats, watchers, yours } = roster;
  const items = seats.flatMap((occupant, seat) => {
    if (!occupant) return [];
    const name = nameOf(roster, seat);
    const title = name + (seat === yours ? " (you)" : STATES[occupant.state]);
    const className = seat === yours ? "yours" : occupant.state;
    return el("li", { className, title, ariaLabel: title }, el("b", {}, `${seat + 1}`), el("bdi", {}, name));
  });
  return watchers > 0 ? [...items, el("li", { className: "watchers" }, el("span", {}, `${watchers} watching`))] : items;
}

/** The bar under a match: who is in it, and what one person can do without touching the others' game. */
export function addMatchBar(core: MatchCore, view: View, { invite, menu }: BarCommands): void {
  const { sound } = core;
  const toggleMute = (): void => {
    sound.muted = !sound.muted;
  };
  const mute = { label: "Mute", hotkey: "KeyM", run: toggleMute };
  const fullScreen = { label: "Full screen", hotkey: "Enter", run: () => void view.toggleFullScreen().catch(() => {}) };
  const inviteButton = el(
    "button",
    { type: "button", className: "invite", disabled: true, onclick: invite.run },
    invite.label,
  );
  const seats = el("ol", { className: "seats", ariaLabel: "Players" });
  const ping = el("span", { className: "ping" });
  const more = iconButton("more", { label: "More", run: () => toggleCommandMenu(more, menu, view) });
  const volume = volumeControls(sound, (show) => core.on("volume", show), mute);
  const buttons = [...volume, view.canFillScreen && iconButton("fullScreen", fullScreen), more];
  const bar = el("div", { className: "bar", role: "group", ariaLabel: "Match" }, inviteButton, seats, ping, ...buttons);
  view.frame.append(bar);
  keepFocusInGame(bar, view);

  const onKeyDown = (event: KeyboardEvent): void => {
    const wanted = hotkeyOf(event, isMac());
    const command = wanted && [mute, fullScreen, ...menu].find(({ hotkey }) => hotkey === wanted);
    if (!command) return;
    event.preventDefault();
    if (!event.repeat) command.run();
  };
  view.frame.addEventListener("keydown", onKeyDown, { capture: true });

  core.changed.listen((before) => {
    const { roster, ticket, phase, pingMs, inputDelay, isWaiting } = core.state;
    if (JSON.stringify(roster) !== JSON.stringify(before.roster)) fill(seats, ...seatItems(roster));
    inviteButton.disabled = !ticket || phase === "failed";
    ping.textContent = phase !== "playing" ? "" : isWaiting ? "waiting…" : `${pingMs} ms`;
    ping.title = `The time to the relay and back. Your input is delayed by ${inputDelay} of 60 frames a second`;
  });
}
