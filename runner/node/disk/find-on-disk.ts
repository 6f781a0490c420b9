import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Warn } from "../../base/paths.ts";

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function inAnyCase(path: string): string | undefined {
  if (existsSync(path)) return path;
  const folder = dirname(path) === path ? undefined : inAnyCase(dirname(path));
  if (folder === undefined) return undefined;
  const names = namesIn(folder).filter((name) => name.toLowerCase() === basename(path).toLowerCase());
  return names.length === 1 ? join(folder, names[0]) : undefined;
}

/** The file that a path means which may have been written on Windows: with backslashes, or in another letter case. */
export function findOnDisk(path: string, warn: Warn): string | undefined {
  const exact = [path, path.replaceAll("\\", "/")].find((spelling) => existsSync(spelling));
  const found = exact ?? inAnyCase(path.replaceAll("\\", "/"));
  if (!exact && found) warn(`${path}: using ${found}, whose name differs in letter case`);
  return found;
}
