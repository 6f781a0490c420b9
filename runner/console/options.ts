import type { InputEvent } from "../../sdk/protocol/input.ts";
import type { AudioOutput } from "../audio/output.ts";
import type { Cart, Program } from "../formats/cart.ts";
import type { Backend } from "../graphics/backend.ts";
import type { LogEntry } from "./devices/log.ts";
import type { SaveData } from "./devices/saves.ts";
import type { Guard } from "./sandbox/sandbox.ts";

/** What every console loads before a cart: the files of dist/site/firmware. */
export interface Firmware {
  readonly quickjs: WebAssembly.Module;
  readonly sdk: string;
  readonly defaultFont: Uint8Array;
}

/** With the cart and each frame's input, this decides a run completely. */
export interface StartConditions {
  /** Of Math.random: an unsigned 32-bit number. */
  readonly seed: number;
  /** What `Date.now()` gives at the start. */
  readonly date: number;
  readonly saves: SaveData;
  /** Values for the options that the cart declares, as the user typed them. */
  readonly options: ReadonlyMap<string, string>;
}

export const DEFAULT_START: StartConditions = {
  seed: 0,
  date: Date.UTC(2000, 0, 1),
  saves: new Map(),
  options: new Map(),
};

export interface FrameInput {
  readonly events: readonly InputEvent[];
  /** Measured seconds, used under FPS_VSYNC and FPS_FREE only; 1/60 if absent. */
  readonly delta?: number;
}

export const NO_INPUT: FrameInput = { events: [] };

export interface MachineOptions {
  readonly firmware: Firmware;
  readonly cart: Cart;
  readonly program: Program;
  readonly start: StartConditions;
  /** The machine disposes of it. */
  readonly backend: Backend;
  /** The machine disposes of it. Without one, the channels run all the same, unheard. */
  readonly audio?: AudioOutput;
  /** Node has one. In a browser, the page ends the whole worker instead. */
  readonly guard?: Guard;
  /** In place of LIMITS.frameMs and LIMITS.startMs. */
  readonly timeLimits?: { readonly frameMs?: number; readonly startMs?: number };
  onLog?(entry: LogEntry): void;
}
