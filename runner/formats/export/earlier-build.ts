import { FileError } from "../../base/errors.ts";
import { normalisePath } from "../../base/paths.ts";
import { isPack, readPack } from "../archive/dtp.ts";
import { isScript } from "../cart/cart-paths.ts";
import { isExportedApp } from "./app.ts";

/** A packed or exported cart in a cart's folder is an earlier build, where a pack without code is an asset. */
export function isEarlierBuild(path: string, bytes: Uint8Array): boolean {
  try {
    if (/\.anm$/i.test(path) || !isPack(bytes)) return isExportedApp(bytes);
    // No cart has a path that leads out of its folder, and for one this throws.
    return readPack(bytes, path)
      .entries.map((entry) => normalisePath(entry.path))
      .some(isScript);
  } catch (error) {
    if (error instanceof FileError) return false;
    throw error;
  }
}
