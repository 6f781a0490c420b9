import { expect, test } from "vitest";
import { evaluate } from "../../support/machine.ts";

// What C's printf gives.
const CASES = [
  ["%d|%5d|%-5d|%05d|%+d|% d", [42, 42, 42, -42, 42, 42], "42|   42|42   |-0042|+42| 42"],
  ["%.3d|%.0d|%8.3i|%ld|%lld|%hhd", [7, 0, -7, 1.9, 1e12, 300], "007||    -007|1|1000000000000|300"],
  ["%u|%x|%X|%#x|%08X|%o|%#o", [-1, 255, 255, 255, 0xff00ff00 | 0, 8, 8], "4294967295|ff|FF|0xff|FF00FF00|10|010"],
  ["%c%c|%3c|%s|%5s|%-5s|%.2s|%ls", [65, 0x1f600, "z", "a", "b", "c", "long", "w"], "A😀|  z|a|    b|c    |lo|w"],
  [
    "%f|%.2f|%.0f|%.0f|%.1f|%07.2f|%#.0f",
    [1.5, 0.125, 2.5, 3.5, 0.25000001, -1.005, 3],
    "1.500000|0.12|2|4|0.3|-001.00|3.",
  ],
  [
    "%f|%5f|%f|%.1f",
    [1e22, Number.NaN, Number.NEGATIVE_INFINITY, -0],
    "10000000000000000000000.000000|  nan|-inf|-0.0",
  ],
  ["%e|%.1E|%.0e|%e", [1234.5, 0.00125, 25, 1e100], "1.234500e+03|1.3E-03|2e+01|1.000000e+100"],
  [
    "%g|%g|%g|%g|%g|%.3g|%#g|%G",
    [100000, 1e6, 0.0001, 1e-5, 0, 999.9, 1, 1e-10],
    "100000|1e+06|0.0001|1e-05|0|1e+03|1.00000|1E-10",
  ],
  ["%*d|%*d|%.*f|%.f|100%%", [4, 1, -4, 1, 2, 1.23456, 2.7], "   1|1   |1.23|3|100%"],
  ["%s and %d", ["%d $&"], "%d $& and %d"],
];

test.each(CASES)("sprintf(%j)", async (format, args, expected) => {
  const list = args.map((arg) => (typeof arg === "string" ? JSON.stringify(arg) : Object.is(arg, -0) ? "-0" : arg));
  expect(await evaluate(`return S.sprintf(${JSON.stringify(format)}, ${list});`)).toBe(expected);
});
