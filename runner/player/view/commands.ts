import { messageOf } from "../../base/errors.ts";
import { REPLAY_EXTENSION } from "../../formats/replay/replay.ts";
import { el, isMac } from "../../web/dom.ts";
import { download, fileNameOf } from "../../web/download.ts";
import { toggleMenu } from "../../web/menu.ts";
import type { Capture } from "../capture/capture.ts";
import type { CaptureKind } from "../capture/encoder.ts";
import type { PlayerCore } from "../core/player-core.ts";
import type { Command } from "../types.ts";
import type { View } from "./view.ts";

export type CommandName =
  | "pause"
  | "step"
  | "restart"
  | "undo"
  | "settings"
  | "mute"
  | "fullScreen"
  | "saveState"
  | "loadState"
  | "saveReplay"
  | "screenshot"
  | "recordGif"
  | "recordVideo"
  | "touchPad"
  | "deleteSaves"
  | "quit";

export type Commands = Readonly<Record<CommandName, Command>> & { saveOutput(path: string): Command };

const UNDO_HOTKEY = "KeyZ";
const DELETE_SAVES = "Delete all that this cart has saved in this browser, and restart it?";

/** What commands need besides the core and the view. */
export interface CommandServices {
  showSettings(): Promise<void>;
  startGifWorker(): Worker;
}

export function createCommands(player: PlayerCore, view: View, services: CommandServices): Commands {
  let capture: Capture | undefined;

  /** `work` may give a line to show. A failure is shown too. */
  function command(label: string, work: () => unknown, hotkey?: string): Command {
    async function run(): Promise<void> {
      try {
        const report = await work();
        if (typeof report === "string") view.toast(report);
      } catch (error) {
        view.toast(messageOf(error));
      }
    }
    return { label, hotkey, run };
  }

  function toggleMute(): void {
    player.muted = !player.muted;
  }

  async function restart(): Promise<string | undefined> {
    const wasUnderWay = player.status !== "ended" && player.status !== "faulted";
    const hasStarted = await player.restart();
    return hasStarted && wasUnderWay && player.canUndo ? `Restarted. ${howToUndo()}` : undefined;
  }

  async function undo(): Promise<string | undefined> {
    if (!player.canUndo) return "There is no earlier run to go back to";
    return (await player.undo()) ? "The earlier run is back, and paused" : undefined;
  }

  async function loadState(): Promise<string> {
    const warns = player.hasLongRun;
    if (!(await player.loadState())) return "No state has been saved yet";
    return warns ? `State loaded. ${howToUndo()}` : "State loaded";
  }

  async function saveOutput(path: string): Promise<void> {
    const bytes = (await player.outputFiles()).get(path);
    if (bytes) download(path.slice(path.lastIndexOf("/") + 1), bytes);
  }

  async function toggleCapture(kind: CaptureKind): Promise<void> {
    const { Capture } = await import("../capture/capture.ts");
    if (capture?.isOver === false) await capture.stop();
    else capture = new Capture(kind, player, view, services.startGifWorker);
  }

  const fileName = (extension: string): string => fileNameOf(player.title, extension);

  return {
    pause: command("Pause", () => (player.status === "paused" ? player.resume() : player.pause()), "KeyP"),
    step: command("Step one frame", () => player.stepFrame(), "Period"),
    restart: command("Restart", restart, "KeyN"),
    undo: command("Undo the restart or load", undo, UNDO_HOTKEY),
    settings: command("Settings", () => services.showSettings()),
    mute: command("Mute", toggleMute, "KeyM"),
    fullScreen: command("Full screen", () => view.toggleFullScreen(), "Enter"),
    saveState: command("Save state", () => player.saveState().then(() => "State saved"), "KeyK"),
    loadState: command("Load state", loadState, "KeyL"),
    saveReplay: command("Save replay", async () => download(fileName(REPLAY_EXTENSION), await player.replay())),
    screenshot: command("Save screenshot", async () => download(fileName(".png"), await player.screenshot()), "KeyS"),
    recordGif: command("Start or stop a GIF", () => toggleCapture("gif"), "KeyG"),
    recordVideo: command("Start or stop a video", () => toggleCapture("video"), "KeyV"),
    touchPad: command("Touch controls on or off", () => view.touchPad.toggle()),
    deleteSaves: command("Delete this cart's saves…", () => confirm(DELETE_SAVES) && player.deleteSaves()),
    quit: command("Ask the cart to quit", () => player.quit()),
    saveOutput: (path) => command(`Save ${path}`, () => saveOutput(path)),
  };
}

export function hotkeyName(code: string): string {
  return `${isMac() ? "Control+Option" : "Alt"}+${code.replace("Key", "").replace("Period", ".")}`;
}

/** Opens or closes a menu of commands at its button. Returns a function that closes it. */
export function toggleCommandMenu(
  opener: HTMLElement,
  commands: readonly Command[],
  view: Pick<View, "frame" | "focus">,
): () => void {
  const rows = commands.map(({ label, hotkey, run }) => {
    const onclick = (): void => {
      view.focus();
      run();
    };
    const hint = hotkey && el("kbd", { ariaHidden: "true" }, hotkeyName(hotkey));
    return el("button", { type: "button", onclick }, label, hint);
  });
  return toggleMenu({ at: opener, groups: [rows], parent: view.frame, role: "group" });
}

function howToUndo(): string {
  return matchMedia("(hover: none)").matches ? "The menu can undo this" : `${hotkeyName(UNDO_HOTKEY)} undoes this`;
}
