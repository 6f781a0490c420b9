// What passes between the page and its workers.

import type { AudioMessage } from "../audio/messages.ts";
import type { CompileHint } from "../compile/compile-error.ts";
import type { SaveData } from "../console/devices/storage/saves.ts";
import type { LogEntry } from "../console/devices/system/log.ts";
import type { WindowState } from "../console/devices/system/window.ts";
import type { Fault } from "../console/fault.ts";
import type { EditResult } from "../console/live/edit-result.ts";
import type { RecordingChange } from "../console/timeline/recording.ts";
import type { PackEntry } from "../formats/archive/dtp.ts";
import type { Cart, Program } from "../formats/cart/cart.ts";
import type { Replay } from "../formats/replay/replay.ts";
import type { StartConditions } from "../formats/replay/replay-input.ts";
import type { DeclaredOption } from "../formats/storage/option-values.ts";
import type { Setup } from "../net/protocol/setup.ts";
import type { MatchState } from "./online/match-state.ts";
import type { PlayerStats, PlayerStatus, Position, Problem } from "./types.ts";

/** A cart that is ready to run. */
export interface Game {
  readonly cart: Cart;
  readonly program: Program;
  /** A hash of both: a pack can hold the true files of one game and the code of another. */
  readonly edition: string;
  /** Set if the code was compiled here, and so is truly that of the files. */
  readonly isFromSource?: boolean;
  /** What "use fast" leaves to the interpreter, if it was compiled here. */
  readonly hints?: readonly CompileHint[];
}

/** What a player hands over to the match that it hosts. */
export interface SharedGame {
  readonly setup: Setup;
  writeSaves(saves: SaveData, changed: readonly string[]): void;
}

/** Why a cart could not be made ready. */
export interface LoadFailure {
  readonly message: string;
  /** For one that does not compile. */
  readonly problems?: readonly Problem[];
  /** For a pack with no code. */
  readonly files?: readonly PackEntry[];
}

export type Prepared = { readonly game: Game } | { readonly failure: LoadFailure };

/** Input to run at full speed without showing it, up to the frame from which the user plays on. A paused game keeps the rest. */
export interface CatchUp {
  readonly input: Replay;
  readonly frame: number;
  readonly paused: boolean;
}

export interface RunRequest extends Game {
  readonly start: StartConditions;
  /** Takes the place of the user's input until it runs out. */
  readonly replay?: Replay;
  readonly catchUp?: CatchUp;
  /** See `MachineOptions`. */
  readonly stackShare?: number;
}

/** A canvas on the page, unseen until a report names it. So a second run can be made ready behind the one on show. */
export interface PageCanvas {
  readonly id: number;
  readonly canvas: OffscreenCanvas;
}

/** What the console's worker needs from the page. */
export interface PageServices {
  readFirmware(name: string): Promise<Uint8Array<ArrayBuffer>>;
  addCanvas(): Promise<PageCanvas>;
}

/** What the page asks of any worker that runs carts. */
export interface WorkerBasics {
  /** Comes first. */
  connect(page: PageServices): Promise<void>;
  stop(): void;
  setHidden(isHidden: boolean): void;
  setEnlargement(factor: number): void;
}

/** The state of a run, after the frames of one refresh or any other change. */
export interface Report {
  readonly status: Exclude<PlayerStatus, "empty" | "loading" | "failed">;
  readonly position: Position;
  readonly window: WindowState;
  readonly canvasId: number;
  readonly fault?: Fault;
  /** These three are absent when there is nothing new. */
  readonly stats?: PlayerStats;
  readonly outputs?: readonly string[];
  readonly options?: readonly DeclaredOption[];
}

export type ConsoleMessage =
  /** Cart code is running, and has this long. The worker may hang in it. */
  | { readonly kind: "busy"; readonly limitMs: number }
  | { readonly kind: "idle" }
  /** The messages that follow are of a new run. */
  | { readonly kind: "start" }
  | { readonly kind: "report"; readonly report: Report }
  | { readonly kind: "recording"; readonly change: RecordingChange }
  | { readonly kind: "log"; readonly entries: readonly LogEntry[] }
  | { readonly kind: "saves"; readonly saves: SaveData; readonly changed: readonly string[] }
  | { readonly kind: "audio"; readonly message: AudioMessage }
  /** An edit has turned out otherwise than was first said. */
  | { readonly kind: "edit"; readonly result: EditResult }
  /** Recorded input is being run at full speed. */
  | { readonly kind: "progress"; readonly frame: number; readonly of: number }
  /** The browser has not given the run's WebGL context back, so the game can go on only on another canvas. */
  | { readonly kind: "graphicsGone" }
  /** The browser's stack ran out before the cart's did, which the cart cannot catch. The last report has that fault. */
  | { readonly kind: "stackGone" }
  /** Only from the worker of an online match. */
  | { readonly kind: "match"; readonly state: MatchState }
  /** For the user rather than the author. */
  | { readonly kind: "notice"; readonly text: string };

export type Post = (message: ConsoleMessage, transfer?: Transferable[]) => void;
