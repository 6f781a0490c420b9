import type { InputEvent } from "../../sdk/protocol/input.ts";
import type { FileMap } from "../base/paths.ts";
import type { CompileProblem } from "../compile/compile-error.ts";
import type { LogEntry } from "../console/devices/system/log.ts";
import type { Fault } from "../console/fault.ts";
import type { Replay } from "../formats/replay/replay.ts";
import type { Platform } from "./platform.ts";

/** Something that the user can ask of the player, by a button, the menu or Alt and a key. */
export interface Command {
  readonly label: string;
  /** The `KeyboardEvent.code` that the key has on a US layout. */
  readonly hotkey?: string;
  run(): void;
}

/** Where a device sends what the user does, until `signal` ends it. */
export interface InputSink {
  readonly signal: AbortSignal;
  send(event: InputEvent): void;
}

export interface ScreenSize {
  readonly width: number;
  readonly height: number;
}

export interface PlayerOptions {
  /** The URL of the folder that holds firmware/ and play/, ending in a slash; or another source of those. */
  readonly site: string | URL | Platform;
  /** Whether to show the bar of pause, rewind, volume and so on, and obey its hotkeys. True if absent. */
  readonly controls?: boolean;
  /** More items for the end of the bar's menu. */
  readonly menu?: readonly Command[];
  /** For an editor: the cart is not suspended when it loses focus, and the player never takes the focus itself. */
  readonly keepRunning?: boolean;
  /** Lets `update` patch edits into the running cart. Without it, each update restarts and replays. */
  readonly liveEditing?: boolean;
}

/** The bytes of a .dtp or .zip, or a cart's files by path. */
export type CartSource = Uint8Array | FileMap;

export interface LoadOptions {
  /** Of the file or folder: for messages, and for the title and saves of a cart without a manifest. */
  readonly name?: string;
  /**
   * Where this cart and its later versions come from, such as its address. A cart from the home of its saves gets them
   * at once. Without one, the user is asked whenever the cart has changed.
   */
  readonly home?: string;
  /** Compiles the sources even if the pack carries compiled code. */
  readonly fromSource?: boolean;
  /** Starts with this replay, which brings its own saves, so the user's are neither asked about nor touched. */
  readonly replay?: Replay;
  /** For another version of the running cart: `undo` can then bring back the play that this replaces. */
  readonly undoable?: boolean;
  /** Of Math.random. Without it each load and restart draws a new one. */
  readonly seed?: number;
  /** Values for the options that the cart declares, in place of remembered ones. For a file, its name. */
  readonly options?: ReadonlyMap<string, string>;
  /** The contents of those files, by the same keys. */
  readonly files?: ReadonlyMap<string, Uint8Array>;
}

/** "suspended" is a cart waiting for focus; "failed" is one that could not be opened or compiled. */
export type PlayerStatus = "empty" | "loading" | "running" | "paused" | "suspended" | "ended" | "faulted" | "failed";

/** A compiler's complaint. Places count from 1; `file` is "" and `line` 0 where there is none. */
export type Problem = CompileProblem;

/** Where the game is, and the frames that `seek` can reach. */
export interface Position {
  readonly frame: number;
  readonly first: number;
  readonly last: number;
  /** The console's clock at `frame`. */
  readonly timeMs: number;
  /** Whether input comes from a replay rather than the user. */
  readonly replaying: boolean;
}

export interface PlayerStats {
  readonly frame: number;
  /** The mean time that a frame took to run, since the last report. */
  readonly frameMs: number;
  readonly drawCalls: number;
  /** The most sandbox memory that has been in use, and what the cart may use. */
  readonly memoryBytes: number;
  readonly memoryLimitBytes: number;
  /** The graphics back end's name. */
  readonly backend: string;
}

export interface UpdateResult {
  /** After "needs-replay" the game goes on with what could be patched, and after "failed" without the edit. */
  readonly outcome: "patched" | "assets" | "needs-replay" | "replayed" | "restarted" | "unchanged" | "failed";
  /** Sentences for the author on what happened, and why. */
  readonly detail: string;
  readonly problems: readonly Problem[];
  /** Why the game differs from its code until `replayEdits` is called. Completes "because ...". */
  readonly replayReason?: string;
  /** Whether `undoReplay` can bring back the game that this replaced. */
  readonly canUndo?: boolean;
}

/** What each event carries. All text comes from the cart: show it as text. */
export interface PlayerEvents {
  status: PlayerStatus;
  /** A cart has been started from its first frame: by a load, a restart or a replay. */
  start: undefined;
  log: readonly LogEntry[];
  fault: Fault;
  /** After every compilation; empty when it went well. */
  problems: readonly Problem[];
  /** After every compilation that went well: the code that "use fast" leaves to the interpreter. */
  hints: readonly Pick<Problem, "file" | "line" | "column" | "message">[];
  /** A replay of the edits has taken the game's place. */
  replayed: UpdateResult;
  /** An edit that had been patched in has failed and been taken out again, or does not fit the game after a rewind. */
  editRevised: UpdateResult;
  /** How far recorded input that is being run at full speed has got. */
  replayProgress: { readonly frame: number; readonly of: number };
  title: string;
  /** Whenever the game has moved. */
  position: Position;
  /** A few times a second while the game moves, and when it stops. */
  stats: PlayerStats;
  /** The paths of the files that the cart has written, when that list changes. */
  outputs: readonly string[];
  /** The volume or muting has changed. */
  volume: undefined;
  /** A line for the person playing, such as that saves cannot be kept. */
  notice: string;
}
