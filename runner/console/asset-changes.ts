import { FileError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import type { FileMap } from "../base/paths.ts";
import { isPack, packFiles, readPack } from "../formats/archive/dtp.ts";
import type { AssetChange } from "./devices/device.ts";
import { fingerprint } from "./resources.ts";

function membersOf(bytes: Uint8Array, name: string): FileMap | undefined {
  try {
    return isPack(bytes) ? packFiles(readPack(bytes, name)) : undefined;
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

function differences(before: FileMap, after: FileMap, prefix = "", depth = 0): Omit<AssetChange, "concerns">[] {
  return [...after].flatMap(([path, bytes]) => {
    const old = before.get(path);
    if (!old || old === bytes) return [];
    const [name, oldFingerprint] = [prefix + path, fingerprint(old)];
    if (old.length === bytes.length && oldFingerprint === fingerprint(bytes)) return [];
    const oldMembers = depth < LIMITS.packDepth ? membersOf(old, name) : undefined;
    const members = oldMembers && membersOf(bytes, name);
    return oldMembers && members
      ? differences(oldMembers, members, `${name}/`, depth + 1)
      : [{ name, oldFingerprint, bytes }];
  });
}

/** The files whose bytes differ. A pack stands for its changed members, named `pack/member`. */
export function findAssetChanges(before: FileMap, after: FileMap): AssetChange[] {
  // Bytes that a cart has copied lose their name, and are then known by their content alone.
  const isKnown = (name: string): boolean => [...before.keys()].some((path) => `${name}/`.startsWith(`${path}/`));
  return differences(before, after).map((change) => ({
    ...change,
    concerns: (loadedName) => loadedName === change.name || !isKnown(loadedName),
  }));
}
