/// <reference path="./unicode-properties.d.ts" />
// A cluster is what a reader takes for one character. Intl.Segmenter would find them, but it varies by host.
import { getCombiningClass, getScript, isMark } from "unicode-properties";

const JOINER = 0x200d;
/** Joiners, the vowel AM of Thai and Lao, later jamo, narrow voicing marks, skin tones and tags. */
const ATTACHED =
  /[\u200c\u0e33\u0eb3\u1160-\u11ff\ud7b0-\ud7ff\uff9e\uff9f\u{e0020}-\u{e007f}]|\u200d|[\u{1f3fb}-\u{1f3ff}]/u;

function isFlagHalf(codePoint: number): boolean {
  return codePoint >= 0x1f1e6 && codePoint <= 0x1f1ff;
}

function joins(before: number, codePoint: number): boolean {
  if (before < 0x20 || codePoint < 0x300) return false;
  if (before === JOINER || isMark(codePoint) || ATTACHED.test(String.fromCodePoint(codePoint))) return true;
  return getCombiningClass(before) === "Virama" && getScript(before) === getScript(codePoint);
}

/** The index just after each cluster. */
export function clusterEnds(text: string): number[] {
  const ends: number[] = [];
  let [at, before, isFlagOpen] = [0, 0, false];
  for (const character of text) {
    const codePoint = character.codePointAt(0) ?? 0;
    const closesFlag: boolean = isFlagOpen && isFlagHalf(codePoint);
    if (closesFlag || joins(before, codePoint)) ends.pop();
    at += character.length;
    ends.push(at);
    isFlagOpen = isFlagHalf(codePoint) && !closesFlag;
    before = codePoint;
  }
  return ends;
}
