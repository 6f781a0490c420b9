import { Player } from "../../runner/player/index.ts";
import { el } from "../../runner/web/dom.ts";
import { Signal } from "../../runner/web/signal.ts";
import { songPlaying } from "../assets/music/transport.ts";
import type { Workspace } from "../project/workspace.ts";
import { SITE } from "../site.ts";
import { iconButton, setIconButton } from "../ui/icons.ts";
import { attempt, notify } from "../ui/notices.ts";
import { readSetting, writeSetting } from "../ui/settings.ts";
import { EditStatus } from "./edit-status.ts";
import { LiveGame } from "./live-game.ts";
import { saveAsTest } from "./save-as-test.ts";
import { Timeline } from "./timeline.ts";

/** The real player, with the editor's controls round it. */
export class GamePane {
  readonly element: HTMLElement;
  readonly player: Player;
  readonly live: LiveGame;
  /** While the game stands still. The place is given as shares of the picture's width and height. */
  readonly pictureClicked = new Signal<{ readonly x: number; readonly y: number }>();
  /** The user has stepped back to this frame, which the timeline no longer holds. */
  readonly steppedPastReach = new Signal<number>();
  readonly screen = el("div", { className: "game-screen" });
  readonly buttons = el("div", { className: "game-buttons" });
  /** Says what the keys and a click on the picture do now, for the status bar. */
  readonly hint = el("span", { className: "keys-hint", ariaHidden: "true" });
  private readonly status: EditStatus;

  constructor(workspace: Workspace, openFile: (path: string) => void) {
    this.player = new Player(this.screen, { site: SITE, controls: false, keepRunning: true, liveEditing: true });
    this.live = new LiveGame(this.player, workspace);
    this.status = new EditStatus(this.live);
    this.saveAsTest = async () => openFile(await saveAsTest(this.player, workspace));
    workspace.project.replaced.listen(() => this.status.reset());

    const restart = iconButton("debug-restart", "Restart", () => this.restart());
    const test = iconButton("beaker", "Save as test", () => void attempt(this.saveAsTest));
    const fullScreen = iconButton("screen-full", "Full screen", () => void attempt(() => this.showFullScreen()));
    this.buttons.append(this.settingsButton(), this.muteButton(), fullScreen);
    const header = el("header", { className: "pane-header" }, el("h2", {}, "Game"), this.buttons);
    const timeline = new Timeline(this.player, (frame) => this.steppedPastReach.emit(frame), restart, test);
    const parts = [header, el("div", { className: "game-well" }, this.screen), timeline.element, this.status.element];
    this.element = el("section", { className: "game-pane", ariaLabel: "Game" }, ...parts);
    this.screen.addEventListener("click", (event) => this.onClick(event));
    this.screen.addEventListener("focusin", () => this.hint.classList.add("focused"));
    this.screen.addEventListener("focusout", () => this.hint.classList.remove("focused"));
    this.player.on("status", (status) => {
      for (const part of [this.element, this.hint]) part.classList.toggle("paused", status === "paused");
    });
  }

  readonly saveAsTest: () => Promise<void>;

  get hasFocus(): boolean {
    return this.screen.contains(document.activeElement);
  }

  undoRestart(): void {
    if (this.player.canUndo) this.live.undoRestart();
    else notify("info", "There is no earlier run to go back to.");
  }

  restart(): void {
    if (this.player.hasLongRun) notify("info", "Restarted.", { label: "Undo", run: () => this.undoRestart() });
    this.status.reset();
    this.live.restart();
  }

  private onClick(event: MouseEvent): void {
    const isControl = event
      .composedPath()
      .some((target) => target instanceof Element && target.matches("button, a, input, select, dialog"));
    if (isControl || !/paused|ended/.test(this.player.status)) return;
    const { left, top, width, height } = this.player.pictureBox;
    const [x, y] = [(event.clientX - left) / width, (event.clientY - top) / height];
    if (x >= 0 && x < 1 && y >= 0 && y < 1) this.pictureClicked.emit({ x, y });
  }

  private async showFullScreen(): Promise<void> {
    await this.screen.requestFullscreen();
    this.player.focus();
  }

  /** Shown for a cart that declares options. */
  private settingsButton(): HTMLElement {
    const settings = iconButton(
      "settings",
      "The cart's settings",
      () => void attempt(() => this.player.showSettings()),
    );
    settings.hidden = true;
    this.player.on("status", () => {
      settings.hidden = this.player.declaredOptions.length === 0;
    });
    return settings;
  }

  private muteButton(): HTMLElement {
    let [isMuted, isGivingWay] = [false, false];
    songPlaying.listen((isPlaying) => {
      isGivingWay = isPlaying;
      this.player.muted = isMuted || isGivingWay;
    });
    const setMuted = (muted: boolean): void => {
      isMuted = muted;
      this.player.muted = isMuted || isGivingWay;
      writeSetting("muted", `${isMuted}`);
      setIconButton(mute, isMuted ? "mute" : "unmute", isMuted ? "Unmute" : "Mute");
    };
    const mute = iconButton("unmute", "Mute", () => setMuted(!isMuted));
    setMuted(readSetting("muted") === "true");
    return mute;
  }
}
