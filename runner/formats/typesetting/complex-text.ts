// Which characters cannot simply be drawn one after another. The lists are our own, as Unicode's vary by host.

export type Ranges = readonly (readonly [first: number, last: number])[];

/** Marks and Hangul jamo, which combine with a letter of a script that is otherwise simple. */
export const COMBINING: Ranges = [
  [0x300, 0x36f],
  [0x483, 0x489],
  [0x1100, 0x11ff],
  [0x135d, 0x135f],
  [0x1ab0, 0x1aff],
  [0x1dc0, 0x1dff],
  [0x20d0, 0x20ff],
  [0x2cef, 0x2cf1],
  [0x2d7f, 0x2d7f],
  [0x2de0, 0x2dff],
  [0x302a, 0x302f],
  [0x3099, 0x309a],
  [0xa66f, 0xa67d],
  [0xa69e, 0xa6ff],
  [0xa960, 0xa97f],
  [0xd7b0, 0xd7ff],
  [0xfe20, 0xfe2f],
];

/** Scripts that run right to left, join or reorder, then flags and skin tones. The gap in Thai is the baht sign. */
export const COMPLEX_SCRIPTS: Ranges = [
  [0x591, 0xe3e],
  [0xe40, 0x109f],
  [0x1700, 0x18af],
  [0x1900, 0x1aaf],
  [0x1b00, 0x1c4f],
  [0x1cd0, 0x1cff],
  [0xa800, 0xa95f],
  [0xa980, 0xaaff],
  [0xabc0, 0xabff],
  [0xfb1d, 0xfdff],
  [0xfe70, 0xfefc],
  [0x10800, 0x11fff],
  [0x16100, 0x16fff],
  [0x1bc00, 0x1bcaf],
  [0x1e100, 0x1eeff],
  [0x1f1e6, 0x1f1ff],
  [0x1f3fb, 0x1f3ff],
];

/** Controls, soft hyphens, joiners, direction marks and variation selectors. */
const INVISIBLE: Ranges = [
  [0, 0x1f],
  [0x7f, 0x9f],
  [0xad, 0xad],
  [0x200b, 0x200f],
  [0x2028, 0x202e],
  [0x2060, 0x206f],
  [0xfe00, 0xfe0f],
  [0xfeff, 0xfeff],
  [0xe0000, 0xe0fff],
];

const CLASS = [...COMBINING, ...COMPLEX_SCRIPTS].map((range) =>
  range.map((end) => `\\u{${end.toString(16)}}`).join("-"),
);
/** The second part is a joiner between emoji. */
const COMPLEX = new RegExp(`[${CLASS.join("")}]|\\u200d[\\u2190-\\u2bff\\u{1f300}-\\u{1faff}]`, "u");

export function needsShaping(text: string): boolean {
  return COMPLEX.test(text);
}

export function isInvisible(codePoint: number): boolean {
  return INVISIBLE.some(([first, last]) => codePoint >= first && codePoint <= last);
}

export function codePointsOf(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0) ?? 0);
}
