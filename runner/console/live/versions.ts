import type { FileMap } from "../../base/paths.ts";
import type { Cart, Program } from "../../formats/cart/cart.ts";

/** A cart as it was at one moment of editing, compiled. */
export interface CartVersion {
  readonly cart: Cart;
  readonly program: Program;
}

export function sameBytes(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  if (a === b) return true;
  if (a === undefined || a.length !== b?.length) return false;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return at === a.length;
}

export function changedPaths(before: FileMap, after: FileMap): string[] {
  return [...new Set([...before.keys(), ...after.keys()])].filter(
    (path) => !sameBytes(before.get(path), after.get(path)),
  );
}
