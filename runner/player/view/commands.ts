import { messageOf } from "../../base/errors.ts";
import { REPLAY_EXTENSION } from "../../formats/replay/replay.ts";
import { download, fileNameOf } from "../../web/download.ts";
import type { Capture } from "../capture/capture.ts";
import type { CaptureKind } from "../capture/encoder.ts";
import type { PlayerCore } from "../core/player-core.ts";
import type { Command } from "../types.ts";
import type { View } from "./view.ts";

export type CommandName =
  | "pause"
  | "step"
  | "restart"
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

  async function loadState(): Promise<string> {
    return (await player.loadState()) ? "State loaded" : "No state has been saved yet";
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
    restart: command("Restart", () => player.restart(), "KeyN"),
    settings: command("Settings", () => services.showSettings()),
    mute: command("Mute", toggleMute, "KeyM"),
    fullScreen: command("Full screen", () => view.toggleFullScreen(), "Enter"),
    saveState: command("Save state", () => player.saveState().then(() => "State saved"), "KeyK"),
    loadState: command("Load state", loadState, "KeyL"),
    saveReplay: command("Save replay", async () => download(fileName(REPLAY_EXTENSION), await player.replay())),
    screenshot: command("Save screenshot", async () => download(fileName(".png"), await player.screenshot()), "KeyS"),
    recordGif: command("Start or stop a GIF", () => toggleCapture("gif"), "KeyG"),
    recordVideo: command("Start or stop a video", () => toggleCapture("video"), "KeyV"),
    touchPad: command("Touch controls on or off", () => view.touchPad.toggleAttribute("hidden")),
    deleteSaves: command("Delete this cart's saves…", () => confirm(DELETE_SAVES) && player.deleteSaves()),
    quit: command("Ask the cart to quit", () => player.quit()),
    saveOutput: (path) => command(`Save ${path}`, () => saveOutput(path)),
  };
}

export function hotkeyName(code: string): string {
  return `Alt+${code.replace("Key", "").replace("Period", ".")}`;
}
