import { statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { FileError } from "../../base/errors.ts";
import { LIMITS, MIB } from "../../base/limits.ts";
import { type FileMap, normalisePath } from "../../base/paths.ts";
import { type Cart, cartFromFiles, openCart } from "../../formats/cart/cart.ts";
import { isScript } from "../../formats/cart/cart-paths.ts";
import { DEFAULT_ENTRY, MANIFEST_PATH } from "../../formats/cart/manifest.ts";
import { importedPackages, isOwnFile } from "../../formats/cart/project-files.ts";
import { isEarlierBuild } from "../../formats/export/earlier-build.ts";
import { decodeReplay, type Replay } from "../../formats/replay/replay.ts";
import { asFileError } from "../disk/file-errors.ts";
import { Folder, readLimitedFile, stopAtError } from "./folder.ts";
import { mentionedPaths, readImports } from "./imports.ts";

// A folder with more than this round a lone entry file is taken to hold other things too.
const SMALL_FOLDER_BYTES = 64 * MIB;

export interface ReadOptions {
  /** A file about to be written, whose existing version is no part of the folder's cart. */
  readonly without?: string;
}

function withoutBuilds(files: FileMap): FileMap {
  return new Map([...files].filter(([path, bytes]) => !isEarlierBuild(path, bytes)));
}

async function completeCart(folder: Folder, files: FileMap, name: string, entry?: string): Promise<Cart> {
  const cart = cartFromFiles(withoutBuilds(files), name, entry);
  // This spares most carts a run of the compiler.
  if (importedPackages(cart.files).size === 0) return cart;
  return cartFromFiles(new Map([...cart.files, ...(await readImports(cart, folder))]), name, entry);
}

/** In a folder of many unrelated things, a cart is its entry, what that imports, and the files that their text names. */
async function gatherCart(folder: Folder, name: string, entry: string): Promise<Cart> {
  const onError = (): void => {};
  const first = folder.readAll({ wanted: (path) => path === entry || path === MANIFEST_PATH, onError: stopAtError });
  const sources = new Map([...first, ...(await readImports(cartFromFiles(first, name, entry), folder))]);
  const isMentioned = mentionedPaths(sources);
  const named = folder.readAll({ wanted: (path) => isOwnFile(path) && isMentioned(path), onError });
  return cartFromFiles(new Map([...withoutBuilds(named), ...sources]), name, entry);
}

async function readEntryCart(path: string): Promise<Cart> {
  const folder = new Folder(dirname(path));
  const name = basename(path);
  const entry = normalisePath(name);
  let files: FileMap;
  try {
    files = folder.readAll({ wanted: isOwnFile, onError: stopAtError }, LIMITS.packFiles, SMALL_FOLDER_BYTES);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return gatherCart(folder, name, entry);
  }
  return completeCart(folder, files, entry === DEFAULT_ENTRY ? basename(resolve(folder.name)) : name, entry);
}

/** Reads a cart from a folder, from a .dtp or .zip, or from an entry file, whose folder is then the cart. */
export async function readCart(path: string, { without }: ReadOptions = {}): Promise<Cart> {
  let isFolder: boolean;
  try {
    isFolder = statSync(path).isDirectory();
  } catch (error) {
    throw asFileError(error, path);
  }
  if (!isFolder) return isScript(path) ? readEntryCart(path) : openCart(readLimitedFile(path), basename(path));
  const folder = new Folder(path);
  const wanted = (file: string): boolean => isOwnFile(file) && !(without && resolve(path, file) === resolve(without));
  return completeCart(folder, folder.readAll({ wanted, onError: stopAtError }), basename(resolve(path)));
}

export function readReplay(path: string): Replay {
  return decodeReplay(readLimitedFile(path), path);
}
