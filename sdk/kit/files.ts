import { listFiles } from "../index.ts";

export function filesOfType(extension: RegExp): string[] {
  return listFiles().filter((path) => extension.test(path));
}

/** "sounds/hit.ogg" is "hit". */
export function shortName(path: string): string {
  return path.replace(/^.*\/|\.[^./]*$/g, "");
}

/** The file that a name means: its path, or the end of that, with or without the extension. */
export function findFile(caller: string, name: string, extension: RegExp): string | undefined {
  const paths = filesOfType(extension);
  if (paths.includes(name)) return name;
  const found = paths.filter((path) => [path, path.replace(extension, "")].some((p) => `/${p}`.endsWith(`/${name}`)));
  if (found.length > 1) throw new Error(`${caller}: "${name}" could be ${found.join(" or ")}. Give the whole path`);
  return found[0];
}
