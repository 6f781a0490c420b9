// These replace the scales and colours in the slots with those at the bullets' present ages.
import { both, choose, doubles, either, get, kernel, op, set, shuffle, singles } from "./wat.ts";

const { add, sub, mul, div, atLeast, all, load } = doubles;

/** From 0 to 1, for two bullets. */
function shareOfLife(skipped = 0): string {
  const [age, life] = [load("age", skipped), load("life", skipped)];
  return choose(atLeast(age, life), all(1), div(age, life));
}

const FADE_SCALES = kernel(
  "fadeScales",
  {},
  doubles.forEach(doubles.store("scale", add(load("scale"), mul(sub(load("endScale"), load("scale")), shareOfLife())))),
);

const [addWords, subWords, mulWords] = ["add", "sub", "mul"].map((name) => op(`i16x8.${name}`));
const allWords = (value: number): string => `(v128.const i16x8 ${`${value} `.repeat(8)})`;
const lowBytes = (words: string): string => both(words, allWords(0xff));
const highBytes = (words: string): string => `(i16x8.shr_u ${words} (i32.const 8))`;

/** From 0 to 256, in lanes 0 and 2: adding 2^52 to a whole number leaves it in the low bits. */
function weights(skipped: number): string {
  return add(`(f64x2.floor ${add(mul(shareOfLife(skipped), all(256)), all(0.5))})`, all(2 ** 52));
}

/** Two channels of each colour, mixed, in the high bytes of 16-bit lanes. */
function mixed(channels: (colours: string) => string): string {
  const [from, to] = [channels(singles.load("color")), channels(singles.load("endColor"))];
  return addWords(mulWords(from, get("rest")), mulWords(to, get("weight")));
}

const FADE_COLOURS = kernel(
  "fadeColours",
  {},
  singles.forEach(
    set("weight", shuffle([0, 2, 4, 6], weights(0), weights(2))),
    set("weight", either(get("weight"), `(i32x4.shl ${get("weight")} (i32.const 16))`)),
    set("rest", subWords(allWords(256), get("weight"))),
    singles.store("color", either(highBytes(mixed(lowBytes)), both(mixed(highBytes), allWords(0xff00)))),
  ),
);

export const OVER_LIFE = [FADE_SCALES, FADE_COLOURS];
