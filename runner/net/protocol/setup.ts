// What a host gives the relay for those who join: the length of a replay with no frames, that replay, and the cart's pack.
// Both are read by the same parsers as files are. No machine's memory ever travels.
import { joinBytes, viewOf } from "../../base/bytes.ts";
import { FileError } from "../../base/errors.ts";
import { type Cart, openCart, type Program, packCart, withoutTests } from "../../formats/cart/cart.ts";
import { decodeReplay, encodeReplay } from "../../formats/replay/replay.ts";
import type { StartConditions } from "../../formats/replay/replay-input.ts";

export interface Setup {
  readonly cart: Cart;
  readonly program: Program;
  readonly start: StartConditions;
}

const LENGTH_BYTES = 4;
const NAME = "The host's cart";

export function encodeSetup({ cart, program, start }: Setup): Uint8Array {
  const replay = encodeReplay({ cart: { hash: cart.hash, title: cart.manifest.title }, start, frames: [], checks: [] });
  const length = new Uint8Array(LENGTH_BYTES);
  viewOf(length).setUint32(0, replay.length, true);
  return joinBytes([length, replay, packCart(withoutTests(cart), program)]);
}

/** Throws a FileError. */
export function decodeSetup(bytes: Uint8Array): Setup {
  const packAt = LENGTH_BYTES + (bytes.length < LENGTH_BYTES ? 0 : viewOf(bytes).getUint32(0, true));
  if (packAt > bytes.length) throw new FileError(NAME, "it was cut short");
  const { start, cart: named } = decodeReplay(bytes.subarray(LENGTH_BYTES, packAt), NAME);
  const cart = openCart(bytes.subarray(packAt), NAME);
  if (!cart.program) throw new FileError(NAME, "it has no compiled code");
  // A cart with no title of its own goes by the name of its file, which only the host knows.
  const title = cart.manifest.title === NAME ? named.title.slice(0, 256) : cart.manifest.title;
  return { cart: { ...cart, manifest: { ...cart.manifest, title } }, program: cart.program, start };
}
