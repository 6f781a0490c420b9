import { ConsoleError, messageOf } from "../../base/errors.ts";
import { REPLAY_EXTENSION } from "../../formats/replay/replay.ts";
import { el } from "../../web/dom.ts";
import { download, fileNameOf } from "../../web/download.ts";
import type { Player } from "../player.ts";
import type { SharedGame } from "../protocol.ts";
import type { Command } from "../types.ts";
import { Screen } from "../view/screen.ts";
import { View } from "../view/view.ts";
import { showKeys } from "./dialogs.ts";
import { addMatchBar } from "./match-bar.ts";
import { MatchCore } from "./match-core.ts";
import { followMatch } from "./match-notices.ts";
import { MATCH_STYLES } from "./styles.ts";

export type SoloPlayer = Pick<
  Player,
  "element" | "platform" | "signal" | "status" | "on" | "pause" | "resume" | "focus" | "volume" | "muted"
>;

export interface ScreenOptions {
  readonly writeSaves?: SharedGame["writeSaves"];
  readonly menu?: readonly Command[];
  invite(): void;
}

/** Hides a player and keeps it paused. Gives the function that brings it back. */
function putAside(solo: SoloPlayer): () => void {
  const isUnderWay = (): boolean => solo.status === "running" || solo.status === "suspended";
  let resumes = false;
  const hold = (): void => {
    resumes ||= isUnderWay();
    if (isUnderWay()) solo.pause();
  };
  // An editor may restart its game meanwhile.
  const stopHolding = solo.on("status", hold);
  hold();
  solo.element.style.display = "none";
  return () => {
    stopHolding();
    solo.element.style.display = "";
    if (resumes) solo.resume();
    solo.focus();
  };
}

/** A player for one match. It takes the place of the usual one, whose game waits as it is until the match is left. */
export class MatchScreen {
  readonly core: MatchCore;
  readonly view: View;

  constructor(solo: SoloPlayer, { writeSaves, menu = [], invite }: ScreenOptions) {
    const { platform, element } = solo;
    const startWorker = platform.startMatchWorker?.bind(platform);
    if (!startWorker) throw new ConsoleError("This player has no online play");
    const screen = new Screen();
    const core = new MatchCore(
      { startWorker, readFirmware: (name) => platform.readFirmware(name) },
      screen,
      writeSaves,
    );
    const holder = el("div", { className: "smelt-match" });
    holder.style.cssText = "width: 100%; height: 100%";
    element.before(holder);
    const view = new View(holder, screen, core, false);
    [this.core, this.view] = [core, view];
    view.frame.append(el("style", {}, MATCH_STYLES));
    Object.assign(core.sound, { volume: solo.volume, muted: solo.muted });

    const bringBack = putAside(solo);
    const leave = (): void => core.leave();
    // An editor has its own mute button, outside the player.
    const stopFollowing = solo.on("volume", () =>
      Object.assign(core.sound, { volume: solo.volume, muted: solo.muted }),
    );
    solo.signal.addEventListener("abort", leave, { signal: core.signal });
    core.signal.addEventListener("abort", () => {
      stopFollowing();
      holder.remove();
      Object.assign(solo, { volume: core.sound.volume, muted: core.sound.muted });
      bringBack();
    });

    const saveReplay = (): Promise<void> => this.save("replay", REPLAY_EXTENSION);
    const forTouch = { label: "Touch controls on or off", run: () => view.touchPad.toggle() };
    addMatchBar(core, view, {
      invite: { label: "Invite", run: invite },
      menu: [
        { label: "Keys", run: () => showKeys(view.frame).then(() => view.focus()) },
        { label: "Save replay", run: saveReplay },
        { label: "Save screenshot", hotkey: "KeyS", run: () => this.save("screenshot", ".png") },
        ...(navigator.maxTouchPoints > 0 ? [forTouch] : []),
        ...menu,
        { label: "Leave the match", run: leave },
      ],
    });
    followMatch(core, view, { saveReplay, leave });
  }

  private async save(what: "replay" | "screenshot", extension: string): Promise<void> {
    try {
      download(fileNameOf(this.core.title, extension), await this.core.save(what));
    } catch (error) {
      this.view.toast(messageOf(error));
    }
  }
}
