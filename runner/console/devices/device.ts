import type { Memento } from "../../base/memento.ts";
import type { Service } from "../calls.ts";

/** An edited file: what its old bytes were, by `fingerprint`, and its new ones. */
export interface AssetChange {
  readonly name: string;
  readonly oldFingerprint: string;
  readonly bytes: Uint8Array;
  /** Whether something loaded under this name can have come from the file, rather than from a copy of it. */
  concerns(loadedName: string): boolean;
}

/** Whether a device had anything of an edited file to swap; "restart" if the cart has taken what cannot be swapped. */
export type Swap = boolean | "restart";

/** One part of the host that the SDK calls on. All that a cart can observe of it must be in its memento. */
export interface Device {
  readonly services: readonly Service[];
  capture?(): Memento;
  /** The clock has just advanced, and the cart is about to run. */
  beginFrame?(): void;
  /** The cart has finished a frame, its start-up, or a call from outside. */
  endFrame?(): void;
  /** The cart has failed for good, in place of that. */
  abandonFrame?(): void;
  /** The cart called smFinale: free what it loaded. */
  finale?(): void;
  /** Swaps whatever was loaded from the old bytes, keeping its handle. */
  replaceAsset?(change: AssetChange): Swap;
  dispose?(): void;
}
