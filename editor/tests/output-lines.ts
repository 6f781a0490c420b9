// What can be told of a line that vitest prints.

export interface PlaceInLine {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  /** Where the line names it. */
  readonly start: number;
  readonly end: number;
}

/** The class that colours it. "heading" begins the account of a failure. */
export function toneOf(line: string): string {
  if (/^\s*FAIL /.test(line)) return "failed heading";
  if (/^\s*[×→] |^\w*Error\b|^\+ /.test(line)) return "failed";
  if (/^\s*✓ |^- /.test(line)) return "passed";
  return /^─/.test(line) ? "rule" : "";
}

/** The first path:line:column in it that is one of the files. The path may have folders before it, or spaces in it. */
export function placeIn(text: string, files: { has(path: string): boolean }): PlaceInLine | undefined {
  const found = /:(\d+):(\d+)/.exec(text);
  if (!found) return undefined;
  const before = text.slice(0, found.index).replaceAll("\\", "/");
  if (before.includes("node_modules/")) return undefined;
  const starts = [0, ...[...before.matchAll(/[ /(]/g)].map(({ index }) => index + 1)];
  const start = starts.find((at) => files.has(before.slice(at)));
  if (start === undefined) return undefined;
  const [line, column] = [Number(found[1]), Number(found[2])];
  return { path: before.slice(start), line, column, start, end: found.index + found[0].length };
}
