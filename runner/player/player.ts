import type { FileMap } from "../formats/paths.ts";
import type {
  CartSource,
  LoadOptions,
  PlayerEvents,
  PlayerOptions,
  PlayerStatus,
  Position,
  UpdateResult,
} from "./types.ts";

/**
 * Plays carts in an element, which it fills. Its styles are in a shadow root; theme it with the custom properties
 * --smelt-background, --smelt-surface, --smelt-text, --smelt-muted, --smelt-accent and --smelt-danger.
 */
export declare class Player {
  constructor(parent: HTMLElement, options: PlayerOptions);
  readonly status: PlayerStatus;
  readonly position: Position;
  /** From 0 to 1. */
  volume: number;
  muted: boolean;
  /** Returns a function that stops listening. */
  on<Name extends keyof PlayerEvents>(name: Name, listener: (value: PlayerEvents[Name]) => void): () => void;
  /** Replaces the cart, and tells whether it started. What is wrong with a bad one is shown, not thrown. */
  load(source: CartSource, options?: LoadOptions): Promise<boolean>;
  /** Brings the running game up to date with edited files. If they don't compile, it goes on as it was. */
  update(files: FileMap, options?: { readonly signal?: AbortSignal }): Promise<UpdateResult>;
  restart(): Promise<boolean>;
  pause(): void;
  resume(): void;
  /** Pauses, and runs one frame. */
  stepFrame(): Promise<void>;
  /** Pauses at a frame from `position.first` to `position.last`. Resuming there drops the later frames. */
  seek(frame: number): Promise<void>;
  saveState(): Promise<void>;
  /** False if no state has been saved since the cart started. */
  loadState(): Promise<boolean>;
  /** The replay file of the play up to the current frame. */
  replay(): Promise<Uint8Array>;
  /** Restarts the cart with a replay's input. Rejects with a ConsoleError if the file is bad. */
  playReplay(bytes: Uint8Array, name?: string): Promise<void>;
  /** A bounded copy of the cart's exports (see sdk/protocol/values.ts), or undefined if there is none to read. */
  readExports(): Promise<unknown>;
  /** Compiles files and packs them as a .dtp. Rejects with a ConsoleError if they don't compile or fit. */
  pack(files: FileMap, name?: string): Promise<Uint8Array>;
  /** The screen as a PNG file. */
  screenshot(): Promise<Uint8Array>;
  /** The files that the cart has written. */
  outputFiles(): Promise<FileMap>;
  focus(): void;
  dispose(): void;
}
