// The author's files, as they were when some code was compiled and as they are now.
import { FileError } from "../../base/errors.ts";
import type { FileMap } from "../../base/paths.ts";
import { decodeText } from "../../base/text.ts";
import type { SourcePlace } from "../source-map.ts";

/** A place in one version of the files. */
export interface Spot extends SourcePlace {
  readonly files: FileMap;
}

/** A place in the files as they are now. */
export interface Place extends SourcePlace {
  /** The line as it was when it ran, if it has been edited since. */
  readonly oldText?: string;
}

/** Past this many pairs of lines, all between the first and the last change counts as one edit. */
const MAX_COMPARED = 4_000_000;
const texts = new WeakMap<Uint8Array, readonly string[]>();
const lineMaps = new WeakMap<Uint8Array, { readonly to: Uint8Array; readonly lines: Int32Array }>();

export function linesOf(files: FileMap, file: string): readonly string[] {
  const bytes = files.get(file);
  if (!bytes) return [];
  try {
    texts.set(bytes, texts.get(bytes) ?? decodeText(bytes, file).split(/\r\n?|[\n\u2028\u2029]/));
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
  }
  return texts.get(bytes) ?? [];
}

/** The name that is written at a spot, and those joined to it by a dot on either side. */
export function writtenAt({
  files,
  file,
  line,
  column,
}: Spot): { name: string; owner?: string; member?: string } | undefined {
  const text = linesOf(files, file)[line - 1] ?? "";
  const [, name, member] =
    /^([\p{ID_Start}_$][\p{ID_Continue}$]*)(?:\.([\w$]+))?/u.exec(text.slice(column - 1, column + 200)) ?? [];
  const owner = /([\w$]+)\.$/.exec(text.slice(Math.max(0, column - 100), column - 1))?.[1];
  return name ? { name, owner, member } : undefined;
}

/** The pairs of indices of a longest run of lines that both have, in order. */
function commonLines(olds: readonly string[], news: readonly string[]): [number, number][] {
  if (olds.length * news.length > MAX_COMPARED) return [];
  const width = news.length + 1;
  const lengths = new Uint16Array((olds.length + 1) * width);
  for (let old = olds.length - 1; old >= 0; old--)
    for (let next = news.length - 1, at = old * width + next; next >= 0; next--, at--)
      lengths[at] =
        olds[old] === news[next] ? lengths[at + width + 1] + 1 : Math.max(lengths[at + width], lengths[at + 1]);
  const pairs: [number, number][] = [];
  for (let old = 0, next = 0; old < olds.length && next < news.length; ) {
    if (olds[old] === news[next]) pairs.push([old++, next++]);
    else if (lengths[(old + 1) * width + next] >= lengths[old * width + next + 1]) old++;
    else next++;
  }
  return pairs;
}

/** For each old line, its new number. An edited line keeps its place. A deleted one gets the negative of the nearest. */
function mapLines(olds: readonly string[], news: readonly string[]): Int32Array {
  const shorter = Math.min(olds.length, news.length);
  let [head, tail] = [0, 0];
  while (head < shorter && olds[head] === news[head]) head++;
  while (head + tail < shorter && olds.at(-1 - tail) === news.at(-1 - tail)) tail++;
  const middle = (lines: readonly string[]): string[] =>
    lines.slice(head, lines.length - tail).map((line) => line.trim());
  const pairs = commonLines(middle(olds), middle(news)).map(([old, next]) => [old + head, next + head]);
  const lines = Int32Array.from(olds, (_, old) => 1 + (old < head ? old : old + news.length - olds.length));
  let [old, next] = [head, head];
  for (const [oldEnd, nextEnd] of [...pairs, [olds.length - tail, news.length - tail]]) {
    for (; old < oldEnd; old++, next++) lines[old] = next < nextEnd ? next + 1 : -Math.max(nextEnd, 1);
    lines[old] = nextEnd + 1;
    [old, next] = [oldEnd + 1, nextEnd + 1];
  }
  return lines;
}

/** The line that a spot has become, or the negative of the nearest if it is gone. */
export function lineNow({ files, file, line }: Spot, now: FileMap): number {
  const [from, to] = [files.get(file), now.get(file)];
  if (!from || !to || from === to) return line;
  const known = lineMaps.get(from);
  const lines = known?.to === to ? known.lines : mapLines(linesOf(files, file), linesOf(now, file));
  lineMaps.set(from, { to, lines });
  return lines[line - 1] ?? line;
}

export function placeNow(spot: Spot, now: FileMap): Place {
  const { file, column } = spot;
  const line = Math.abs(lineNow(spot, now));
  const oldText = linesOf(spot.files, file)[spot.line - 1]?.trim();
  const isEdited = spot.files.get(file) !== now.get(file) && oldText !== linesOf(now, file)[line - 1]?.trim();
  return isEdited ? { file, line, column: 1, oldText } : { file, line, column };
}
