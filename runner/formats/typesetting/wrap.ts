import { LineBreaker } from "linebreak";
import { clusterEnds } from "./clusters.ts";

/** Where a line starts in its paragraph, and where it ends. */
export type LineRange = readonly [start: number, end: number];

/** What takes no room at the end of a line. */
const HANGING = " \t\r\v\f\x85\u2028\u2029\u3000\u200b";
/** Thai and Lao vowels that need the letter after them, and those that need the one before. */
const LEADING_VOWEL = /[\u0e40-\u0e44\u0ec0-\u0ec4]|\u0e31|\u0eb1/;
const TRAILING_VOWEL = /[\u0e2f\u0e30\u0e32\u0e45\u0e46\u0eaf\u0eb0\u0eb2\u0ec6]/;

/** The last index from `first` on that passes, or the one before. It tests none far beyond, as those cost the most. */
function lastPassing(first: number, count: number, passes: (index: number) => boolean): number {
  let [good, step] = [first - 1, 16];
  for (; good + step < count && passes(good + step); step *= 2) good += step;
  let bad = Math.min(good + step, count);
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (passes(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/** Splits a paragraph by Unicode's line-breaking rules. A word too long for any line is split between clusters. */
export function wrap(text: string, fits: (start: number, end: number) => boolean): LineRange[] {
  const breaks = new Map([...new LineBreaker(text)].map(({ position, required }) => [position, required]));
  const ends = clusterEnds(text).filter(
    (end) => end === text.length || !(LEADING_VOWEL.test(text[end - 1]) || TRAILING_VOWEL.test(text[end])),
  );
  const inkEnds = new Uint32Array(text.length + 1);
  for (let at = 0; at < text.length; at++) inkEnds[at + 1] = HANGING.includes(text[at]) ? inkEnds[at] : at + 1;

  const lines: LineRange[] = [];
  let [start, first, forced] = [0, 0, 0];
  const lineTo = (index: number): LineRange => [start, Math.max(inkEnds[ends[index]], start)];
  const fitsTo = (index: number): boolean => fits(...lineTo(index));
  while (first < ends.length) {
    forced = Math.max(forced, first);
    while (forced < ends.length - 1 && !breaks.get(ends[forced])) forced++;
    let most = Math.max(lastPassing(first, forced + 1, fitsTo), first);
    // Even when one cluster is too wide, the spaces after it stay on its line.
    while (most < forced && inkEnds[ends[most + 1]] <= ends[most]) most++;
    let last = most;
    // A line can widen by ending, as at a soft hyphen.
    while (last >= first && !(breaks.has(ends[last]) && fitsTo(last))) last--;
    if (last < first) last = most;
    lines.push(lineTo(last));
    [start, first] = [ends[last], last + 1];
  }
  return lines.length > 0 ? lines : [[0, 0]];
}
