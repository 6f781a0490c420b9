import { expect, test } from "vitest";
import { valueRows } from "../../../editor/game/value-rows.ts";
import { packValue, unpackValue } from "../../../sdk/protocol/values.ts";

function linesOf(exports, depth) {
  const copy = unpackValue(packValue(exports, { maxValues: 50, maxItems: 2, runGetters: false }));
  return valueRows(copy, (_, at) => at < depth).map((row) =>
    `${" ".repeat(row.depth)}${row.key} ${row.text}`.trimEnd(),
  );
}

test("long collections show their true length, and leave room for the exports after them", () => {
  const names = new Map([..."abc"].map((name, index) => [name, index]));
  expect(linesOf({ tiles: new Float32Array(5000), names, score: 7 }, 1)).toEqual([
    "tiles Float32Array(5000)",
    " 0 0",
    " 1 0",
    " … 4998 more",
    "names Map(3)",
    ' "a" 0',
    ' "b" 1',
    " … 1 more",
    "score 7",
  ]);
});

test("a cycle is followed only as far as it is opened", () => {
  const ship = { x: 1 / 3 };
  ship.self = ship;
  expect(linesOf({ ship }, 1)).toEqual(["ship", " x 0.333333", " self { x: 0.333333, self: {…} }"]);
});
