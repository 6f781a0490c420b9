import { expect, test } from "vitest";
import { coloursIn, colourText, numberAt, steppedNumber } from "../../../editor/code/tunable-values.ts";

test("a number is found with its sign, but not inside a name or after a subtraction", () => {
  const line = "x2 = -0.50 * a - 3 + 0xff;";
  expect([1, 7, 17, 22].map((at) => numberAt(line, at)?.text)).toEqual([undefined, "-0.50", "3", undefined]);
});

test("a step is the last written digit, or a hundredth of a large number", () => {
  const stepped = [
    steppedNumber("0.50", 3),
    steppedNumber("2", -5),
    steppedNumber("12_000", 1),
    steppedNumber("0.1", -1),
  ];
  expect(stepped).toEqual(["0.53", "-3", "12100", "0.0"]);
});

test("colours are read, and written back in the same form", () => {
  const found = coloursIn("f(0x80FF0001, ARGB(1, 2, 3, 4), RGBA(2,3,4,1), 0xfff, ARGB(256, 0, 0, 0))");
  expect(found.map(({ colour }) => colour)).toEqual([0x80ff0001, 0x01020304, 0x01020304]);
  expect(found.map(({ text }) => colourText(0x0a0b0c0d, text))).toEqual([
    "0x0A0B0C0D",
    "ARGB(10, 11, 12, 13)",
    "RGBA(11, 12, 13, 10)",
  ]);
});
