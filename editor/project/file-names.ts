import type { FileMap } from "../../runner/base/paths.ts";

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function withoutExtension(path: string): string {
  return path.replace(/\.[^./]+$/, "");
}

/** Puts a suffix between a file's name and its extension. */
export function withSuffix(path: string, suffix: string): string {
  return path.replace(/(\.test)?(\.[^./]+)?$/, (extension) => suffix + extension);
}

// Letter case is ignored, as it is on many disks that a project may be unpacked to.
function clashOf(paths: Iterable<string>, path: string): string | undefined {
  const wanted = `${path.toLowerCase()}/`;
  return [...paths].find((other) => {
    const taken = `${other.toLowerCase()}/`;
    return taken.startsWith(wanted) || wanted.startsWith(taken);
  });
}

/** The path itself, or else the first of name-2.ext, name-3.ext... that no file has. */
export function freePath(files: FileMap, path: string): string {
  const blocker = clashOf(files.keys(), path);
  // No number helps where a file has the name of one of the path's folders.
  const wanted = blocker && blocker.length < path.length ? baseName(path) : path;
  let free = wanted;
  for (let number = 2; clashOf(files.keys(), free); number++) free = withSuffix(wanted, `-${number}`);
  return free;
}

/** Says why a new file or folder cannot have this path beside the others, if it cannot. */
export function checkNewPath(others: Iterable<string>, path: string): string | undefined {
  const parts = path.split("/");
  if (parts.some((part) => part.trim() === "")) return "A name is missing before or after a slash.";
  if (parts.some((part) => part.startsWith("."))) return "A name cannot start with a dot: such files are not packed.";
  if (/[\\:*?"<>|\p{Cc}]/u.test(path)) return 'A name cannot hold any of \\ : * ? " < > |';
  const clash = clashOf(others, path);
  return clash && `${clash} is already there.`;
}

/** Where the other side's version goes when both sides changed a file. Tells the user so. */
export function pathForTheirs(files: FileMap, path: string, tell: (message: string) => void): string {
  const copy = freePath(files, withSuffix(path, ".theirs"));
  tell(`${path} was changed both here and elsewhere. The other side's version is in ${copy}.`);
  return copy;
}
