import type { WindowState } from "../../console/devices/system/window.ts";
import { Signal } from "../../web/signal.ts";
import type { PlayerEvents } from "../types.ts";

/** Whether the user lets a cart use the saves of the cart with this title. */
export interface SavesQuestion {
  readonly ownerTitle: string;
  answer(mayShare: boolean): void;
}

/** The public events, and those that only a view needs. */
export interface CoreEvents extends PlayerEvents {
  /** A cart is about to start, and may first ask about saves. */
  starting: undefined;
  /** The canvas to show and the cart's window, after every report; undefined when there is nothing to show. */
  picture: { readonly canvasId: number; readonly window: WindowState; readonly takesInput: boolean } | undefined;
  /** Loading waits for the answer. Undefined once the question is settled. */
  savesQuestion: SavesQuestion | undefined;
  /** The browser holds sound back until the user clicks or presses a key. */
  soundBlocked: undefined;
}

export type CoreSignals = { readonly [Name in keyof CoreEvents]: Signal<CoreEvents[Name]> };

export function createSignals(): CoreSignals {
  return {
    status: new Signal(),
    start: new Signal(),
    log: new Signal(),
    fault: new Signal(),
    problems: new Signal(),
    hints: new Signal(),
    replayed: new Signal(),
    editRevised: new Signal(),
    replayProgress: new Signal(),
    title: new Signal(),
    position: new Signal(),
    stats: new Signal(),
    outputs: new Signal(),
    volume: new Signal(),
    notice: new Signal(),
    starting: new Signal(),
    picture: new Signal(),
    savesQuestion: new Signal(),
    soundBlocked: new Signal(),
  };
}
