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

/** Files that have come from another thread are all copies. This shares the unchanged ones, so that versions are small. */
export function sharingBytes(files: FileMap, earlier: FileMap): FileMap {
  return new Map(
    [...files].map(([path, bytes]) => [
      path,
      sameBytes(earlier.get(path), bytes) ? (earlier.get(path) ?? bytes) : bytes,
    ]),
  );
}
