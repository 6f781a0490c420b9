import { ConsoleError } from "../../base/errors.ts";
import type { Cart } from "../../formats/cart/cart.ts";
import type { Replay } from "../../formats/replay/replay.ts";

/** Where a replay's input stopped leading to the recorded state. */
export class OutOfStep extends ConsoleError {
  override name = "OutOfStep";

  /** `lastMatch` is the frame of the last check that passed, or 0. */
  constructor(
    readonly frame: number,
    readonly lastMatch: number,
    cause: string,
  ) {
    const before = lastMatch > 0 ? `. It still matched at frame ${lastMatch}` : "";
    super(`The replay is out of step at frame ${frame}: ${cause}${before}`);
  }
}

/** A warning, if the replay was made with other files. It is played anyway, as most edits do it no harm. */
export function findCartMismatch(replay: Replay, cart: Cart): string | undefined {
  if (replay.cart.hash === cart.hash) return undefined;
  return `This replay was recorded with another cart or another version of it ("${replay.cart.title}"), and may go out of step`;
}
