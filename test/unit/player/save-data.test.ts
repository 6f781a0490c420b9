import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FileError } from "../../../runner/formats/errors.ts";
import { decodeSaveData, encodeSaveData } from "../../../runner/formats/save-data.ts";

const VERSION_1 = readFileSync(new URL("../../fixtures/released/save-data-v1.json", import.meta.url), "utf8");
const SAVES = new Map([
  ["best", "1200"],
  ["name", '"Zoë"'],
  ["__proto__", '{"stage":[1,2]}'],
]);

test("save data of version 1 still opens", () => {
  expect(decodeSaveData(VERSION_1, "saves")).toEqual(SAVES);
});

test("what is written reads back", () => {
  expect(decodeSaveData(encodeSaveData(SAVES), "saves")).toEqual(SAVES);
});

test("newer and damaged data is refused", () => {
  expect(() => decodeSaveData(VERSION_1.replace('"version":1', '"version":2'), "saves")).toThrow(/version 2.*newer/);
  for (const text of ["", "null", VERSION_1.slice(0, -5), VERSION_1.replace('"1200"', '"{"')]) {
    expect(() => decodeSaveData(text, "saves")).toThrow(FileError);
  }
});
