import { PlayerCore } from "./core/player-core.ts";
import { type Platform, sitePlatform } from "./platform.ts";
import type { PlayerOptions } from "./types.ts";
import { type Commands, createCommands } from "./view/commands.ts";
import { Controls } from "./view/controls.ts";
import { Screen } from "./view/screen.ts";
import { followStatus } from "./view/status-notices.ts";
import { View } from "./view/view.ts";

/**
 * Plays carts in an element, which it fills. Its styles are in a shadow root; theme it with the custom properties
 * --smelt-background, --smelt-surface, --smelt-text, --smelt-muted, --smelt-accent and --smelt-danger.
 */
export class Player extends PlayerCore {
  protected readonly view: View;
  private readonly picture: HTMLElement;
  protected readonly commands: Commands;
  readonly platform: Platform;

  constructor(parent: HTMLElement, options: PlayerOptions) {
    const { site, controls = true, menu = [], keepRunning = false, liveEditing = false } = options;
    const platform = typeof site === "string" || site instanceof URL ? sitePlatform(site) : site;
    const screen = new Screen();
    super({ platform, liveEditing, canvases: screen });
    const view = new View(parent, screen, this, keepRunning);
    this.view = view;
    this.platform = platform;
    this.picture = screen.picture;
    const commands = createCommands(this, view, {
      showSettings: () => this.showSettings(),
      startGifWorker: () => platform.startGifWorker(),
    });
    this.commands = commands;
    followStatus(this, view, commands);
    if (controls) new Controls(this, view, commands, menu);
  }

  /** What it has added to its parent. */
  get element(): HTMLElement {
    return this.view.host;
  }

  /** Where the cart's picture is in the window. */
  get pictureBox(): DOMRect {
    return this.picture.getBoundingClientRect();
  }

  /** Opens the settings panel, whose code is fetched only now. */
  async showSettings(): Promise<void> {
    (await import("./settings/panel.ts")).showSettings(this, this.view);
  }

  focus(): void {
    this.view.focus();
  }
}
