// Updates the id and title in cart.json when a project is copied or renamed.
import { FileError } from "../../runner/base/errors.ts";
import type { FileMap } from "../../runner/base/paths.ts";
import { amendManifest, MANIFEST_PATH, readStatedManifest } from "../../runner/formats/cart/manifest.ts";
import { randomId } from "../storage/journal.ts";

/** A cart.json that is broken is left for its author to mend. */
function unlessBroken(amend: () => Uint8Array | undefined): Uint8Array | undefined {
  try {
    return amend();
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

/** A copy is a new game, and must not share the original's save data. */
export function withOwnId(files: FileMap): FileMap {
  const manifest = unlessBroken(() => amendManifest(files.get(MANIFEST_PATH), { id: randomId() }));
  return manifest ? new Map(files).set(MANIFEST_PATH, manifest) : files;
}

/** A new cart.json for a project that is renamed, unless the game has a title of its own. */
export function retitledManifest(files: FileMap, oldName: string, title: string): Uint8Array | undefined {
  const bytes = files.get(MANIFEST_PATH);
  return unlessBroken(() =>
    readStatedManifest(bytes).title === oldName ? amendManifest(bytes, { title }) : undefined,
  );
}
