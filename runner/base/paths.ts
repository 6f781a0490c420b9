import { FileError } from "./errors.ts";

/** Files by normalised path. Nobody changes the bytes. */
export type FileMap = ReadonlyMap<string, Uint8Array>;

export type Warn = (message: string) => void;

/** The one spelling of a path: forward slashes, no `.` or `..` steps, composed accents. */
export function normalisePath(path: string): string {
  if (/^([\\/]|[a-z]:[\\/])/i.test(path)) throw new FileError(path, "a path must be relative, and this is absolute");
  if (path.includes("\0")) throw new FileError(path, "a path cannot hold a zero byte");
  const steps: string[] = [];
  for (const step of path.normalize("NFC").split(/[\\/]/)) {
    if (step === "" || step === ".") continue;
    if (step !== "..") steps.push(step);
    else if (steps.pop() === undefined) throw new FileError(path, "this path leaves its folder");
  }
  return steps.join("/");
}

/**
 * The one spelling of a name in a pack. The original's packer stores a path as it was typed, so a name may start with
 * `../` or be absolute. It is then only a name, and no file may be written under it.
 */
export function normalisePackName(path: string): string {
  const [start] = /^([a-z]:)?[\\/]|^(\.\.?[\\/]+)*/i.exec(path) ?? [""];
  const rest = normalisePath(path.slice(start.length).replace(/^[\\/]+/, ""));
  return rest && start.replace(/[\\/]+/g, "/").replace(/(?<!\.)\.\//g, "") + rest;
}

/** The path in `files` that `path` means: itself, or else its only match in another letter case. */
export function findPath(files: FileMap, path: string, warn: Warn, normalise = normalisePath): string | undefined {
  const wanted = normalise(path);
  if (files.has(wanted)) return wanted;
  const lowerCase = wanted.toLowerCase();
  const matches = [...files.keys()].filter((candidate) => candidate.toLowerCase() === lowerCase);
  if (matches.length > 1) throw new FileError(path, `this could mean ${matches.join(" or ")}. Match the letter case`);
  if (matches.length === 1) warn(`${path}: using ${matches[0]}, whose name differs in letter case`);
  return matches[0];
}

/** "a/b/" for "a/b/c.ts", and "" for a file at the root. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/") + 1);
}

/** Orders paths by their UTF-8 bytes, which is the order of their code points. */
export function comparePaths(a: string, b: string): number {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

export function sortedFiles(files: Iterable<readonly [string, Uint8Array]>): FileMap {
  return new Map([...files].sort(([a], [b]) => comparePaths(a, b)));
}

/** Normalises the path of an archive's member, and refuses one that is unsafe, empty or already `taken`. */
export function memberPath(
  path: string,
  archive: string,
  taken: { has(path: string): boolean },
  normalise = normalisePath,
): string {
  let clean: string;
  try {
    clean = normalise(path);
  } catch (error) {
    throw error instanceof FileError ? new FileError(archive, error.message) : error;
  }
  if (clean === "") throw new FileError(archive, "one of its files has no name");
  if (taken.has(clean)) throw new FileError(archive, `it holds ${clean} twice`);
  return clean;
}
