import type { AudioOutput } from "../audio/output.ts";
import type { Features } from "../base/features.ts";
import type { FastCodeOptions } from "../compile/fast/api.ts";
import type { MemoryPool } from "../engine/memory-pool.ts";
import type { Cart, Program } from "../formats/cart/cart.ts";
import type { StartConditions } from "../formats/replay/replay-input.ts";
import type { Backend } from "../graphics/backend.ts";
import type { Device } from "./devices/device.ts";
import type { LogEntry } from "./devices/system/log.ts";
import type { Guard } from "./sandbox/sandbox.ts";

export { type FrameInput, NO_INPUT, type StartConditions } from "../formats/replay/replay-input.ts";

/** What every console loads before a cart: the files of dist/site/firmware. */
export interface Firmware {
  readonly quickjs: WebAssembly.Module;
  readonly sdk: string;
  readonly defaultFont: Uint8Array;
}

export const DEFAULT_START: StartConditions = {
  seed: 0,
  date: Date.UTC(2000, 0, 1),
  saves: new Map(),
  options: new Map(),
};

export interface MachineOptions {
  readonly firmware: Firmware;
  readonly cart: Cart;
  readonly program: Program;
  readonly start: StartConditions;
  /** Those that `featuresOfRun` names. */
  readonly features?: Features;
  /** The machine disposes of it. */
  readonly backend: Backend;
  /** The machine disposes of it. Without one, the channels run all the same, unheard. */
  readonly audio?: AudioOutput;
  /** Node has one. In a browser, the page ends the whole worker instead. */
  readonly guard?: Guard;
  /** With this, a machine cannot be used once it is disposed of. */
  readonly memories?: MemoryPool;
  /** In place of LIMITS.frameMs and LIMITS.startMs. */
  readonly timeLimits?: { readonly frameMs?: number; readonly startMs?: number };
  /** Lets calls nest only this share of the usual depth, in a browser whose own stack has run out. */
  readonly stackShare?: number;
  /** Gives the SDK the access to the engine's objects that live editing needs. */
  readonly isLive?: boolean;
  /** With `off`, "use fast" is ignored. `eager` compiles at once, for tests. A cart can tell none of them apart. */
  readonly fast?: FastCodeOptions["pace"] | "off";
  readonly extraDevices?: readonly Device[];
  onLog?(entry: LogEntry): void;
}
