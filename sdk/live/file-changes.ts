import { wrongArgument } from "../bridge/misuse.ts";

const listeners = new Set<{ readonly path: string; readonly listener: (path: string) => void }>();

function plain(path: string): string {
  return path
    .replaceAll("\\", "/")
    .replace(/^(\.?\/)+/, "")
    .toLowerCase();
}

/** @internal */
export function isSamePath(a: string, b: string): boolean {
  return plain(a) === plain(b);
}

/**
 * Calls `listener` between two frames whenever you change this file in the editor, so that the game can read it again
 * and go on. Without one, a changed file that the cart has read needs a replay. In a finished game it is never called.
 * Returns a function that stops listening.
 */
export function onFileChange(path: string, listener: (path: string) => void): () => void {
  if (typeof path !== "string") throw wrongArgument("onFileChange", "path", "a string", path);
  if (typeof listener !== "function") throw wrongArgument("onFileChange", "listener", "a function", listener);
  const entry = { path, listener };
  listeners.add(entry);
  return () => void listeners.delete(entry);
}

/** Returns whether anything listens for the file. */
export function tellOfFileChange(path: string): boolean {
  const told = [...listeners].filter((entry) => isSamePath(entry.path, path));
  for (const { listener } of told) listener(path);
  return told.length > 0;
}
