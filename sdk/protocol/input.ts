/** One thing the user did. With the frame's delta, these are all that reaches a running cart from outside. */
export type InputEvent =
  /** A key or mouse button. `char` is the code point typed; `flags` holds the SMINP_* bits of the lock keys. */
  | {
      readonly type: "key";
      readonly key: number;
      readonly down: boolean;
      readonly char?: number;
      readonly flags?: number;
    }
  /** In screen pixels. */
  | { readonly type: "move"; readonly x: number; readonly y: number }
  /** Movement while the mouse is grabbed. */
  | { readonly type: "moveBy"; readonly x: number; readonly y: number }
  /** In notches; positive is away from the user. */
  | { readonly type: "wheel"; readonly amount: number }
  | { readonly type: "hover"; readonly over: boolean }
  | { readonly type: "focus"; readonly active: boolean }
  /** Lets go of every key and mouse button, without suspending the cart. Keys that a pad holds stay down. */
  | { readonly type: "releaseAll" }
  | { readonly type: "quit" }
  /** Starts a replay from 0.1.0, in which a key was up as soon as either the keyboard or the pads let go of it. */
  | { readonly type: "unsharedKeys" }
  | { readonly type: "padConnect"; readonly pad: number; readonly connected: boolean }
  | { readonly type: "padButton"; readonly pad: number; readonly button: number; readonly down: boolean }
  /** From -1 to 1. */
  | { readonly type: "padAxis"; readonly pad: number; readonly axis: number; readonly value: number };

export const KEY_COUNT = 256;
export const PAD_COUNT = 4;
export const PAD_BUTTON_COUNT = 16;
export const PAD_AXIS_COUNT = 4;
