/// <reference path="./unicode-properties.d.ts" />
// A shaper takes text of one direction, one script and one font at a time. This finds those stretches.
import bidiFactory from "bidi-js";
import { getScript } from "unicode-properties";
import { clusterEnds } from "./clusters.ts";
import { codePointsOf, isInvisible, needsShaping } from "./complex-text.ts";
import type { ShapingFont } from "./shaping.ts";

export interface Item {
  readonly start: number;
  end: number;
  /** Unicode's embedding level, which is odd for right to left. */
  readonly level: number;
  /** Empty for digits, punctuation and the like, until a letter joins them. */
  script: string;
  readonly font: number;
  readonly isShaped: boolean;
}

const bidi = bidiFactory();
/** A character below U+10000 for each bidirectional type that occurs above it. */
const STAND_INS: Readonly<Record<string, string>> = {
  R: "\u05d0",
  AL: "\u0627",
  AN: "\u0660",
  EN: "0",
  ET: "%",
  ON: "!",
  NSM: "\u0300",
  BN: "\u200b",
};
const NO_SCRIPT = ["Common", "Inherited", "Unknown"];

function levelsOf(text: string): Uint8Array {
  // bidi-js reads each half of a surrogate pair alone.
  const narrow = text.replace(/[\u{10000}-\u{10ffff}]/gu, (wide) =>
    (STAND_INS[bidi.getBidiCharTypeName(wide)] ?? "a").repeat(2),
  );
  return bidi.getEmbeddingLevels(narrow).levels;
}

/** Tabs and line separators, which the shaper would draw as missing characters. */
function isControl(codePoint: number): boolean {
  return isInvisible(codePoint) && (codePoint < 0xa0 || codePoint === 0x2028 || codePoint === 0x2029);
}

function chooseFont(cluster: string, fonts: readonly ShapingFont[]): number | undefined {
  const visible = codePointsOf(cluster).filter((codePoint) => !isInvisible(codePoint));
  if (visible.length === 0) return undefined;
  // The shaper puts a letter and its marks together, if the font has them as one.
  const spellings = visible.length > 1 && visible.length < 8 ? [visible, codePointsOf(cluster.normalize())] : [visible];
  const whole = fonts.findIndex(({ face }) => spellings.some((each) => each.every((point) => face.glyphOf(point))));
  if (whole >= 0) return whole;
  const withBase = fonts.findIndex(({ face }) => face.glyphOf(visible[0]));
  return Math.max(withBase, 0);
}

/** Letters of simple scripts stay unshaped, so that they have the same pixels in every line. */
export function itemise(text: string, fonts: readonly ShapingFont[]): Item[] {
  const levels = levelsOf(text);
  const items: Item[] = [];
  let [start, isInComplexScript] = [0, false];
  for (const end of clusterEnds(text)) {
    const last = items.at(-1);
    const cluster = text.slice(start, end);
    const base = cluster.codePointAt(0) ?? 0;
    const name = getScript(base);
    const script = NO_SCRIPT.includes(name) ? "" : name;
    if (script) isInComplexScript = needsShaping(String.fromCodePoint(base));
    const level = levels[start];
    const font = chooseFont(cluster, fonts) ?? last?.font ?? 0;
    const carriesOn = !script && isInComplexScript && last?.isShaped === true && last.font === font;
    const isShaped = !isControl(base) && (level % 2 === 1 || carriesOn || needsShaping(cluster));
    const isAlike = last?.level === level && last.isShaped === isShaped;
    if (last && isAlike && (!isShaped || (last.font === font && (!script || !last.script || last.script === script)))) {
      last.end = end;
      last.script ||= script;
    } else {
      items.push({ start, end, level, script, font, isShaped });
    }
    start = end;
  }
  return items;
}

/** The items of one line from left to right, by rule L2 of Unicode's bidirectional algorithm. */
export function inVisualOrder(items: readonly Item[], level = 0): Item[] {
  const groups: Item[][] = [];
  for (const item of items) {
    const group = groups.at(-1);
    if (group && group[0].level > level && item.level > level) group.push(item);
    else groups.push([item]);
  }
  if (level % 2 === 1) groups.reverse();
  return groups.flatMap((group) => (group.length > 1 ? inVisualOrder(group, level + 1) : group));
}
