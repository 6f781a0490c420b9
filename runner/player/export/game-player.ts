import type { ExportTool, ExportTools } from "../../formats/cart/player-settings.ts";
import type { Platform } from "../platform.ts";
import { Player } from "../player.ts";
import type { Command } from "../types.ts";
import { addGameMenu } from "./game-menu.ts";

/** What only the page can do. */
export interface PageCommands {
  readonly remix: Command;
  readonly licences: Command;
  readonly extras: readonly Command[];
}

/** The player of an export: the game alone with a small menu, unless its author has asked for the whole player. */
export class GamePlayer extends Player {
  constructor(parent: HTMLElement, site: Platform, tools: ExportTools, { remix, licences, extras }: PageCommands) {
    super(parent, { site, controls: tools === true, menu: [...extras, remix, licences] });
    if (tools === true) return;
    const { commands, view } = this;
    const commandsOf: Readonly<Record<ExportTool, readonly Command[]>> = {
      restart: [commands.restart, commands.undo],
      states: [commands.saveState, commands.loadState, commands.undo],
      replay: [commands.saveReplay],
      capture: [commands.screenshot, commands.recordGif, commands.recordVideo],
      remix: [remix],
    };
    addGameMenu(this, view, commands, [...extras, ...new Set(tools.flatMap((tool) => commandsOf[tool])), licences]);
  }

  toast(text: string): void {
    this.view.toast(text);
  }
}
