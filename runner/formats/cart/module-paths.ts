const SUFFIXES = [".ts", ".js", ".mts", ".mjs", ".cts", ".cjs", ".json"];

/** The files that an import of a path may mean, the likeliest first. It may lack its suffix, or be a folder. */
export function candidatesFor(path: string): string[] {
  const index = SUFFIXES.map((suffix) => `${path && `${path}/`}index${suffix}`);
  return [path, path.replace(/\.([cm]?)js$/, ".$1ts"), ...SUFFIXES.map((suffix) => path + suffix), ...index];
}
