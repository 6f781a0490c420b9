import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { FileError } from "../../../runner/base/errors.ts";
import { decodeSaveData, encodeSaveData } from "../../../runner/formats/storage/save-data.ts";
import { damaged, expectOnlyOurErrors } from "../../support/fuzz.ts";

const VERSION_1 = readFileSync(new URL("../../fixtures/released/save-data-v1.json", import.meta.url), "utf8");
const SAVES = new Map([
  ["best", "1200"],
  ["name", '"Zoë"'],
  ["__proto__", '{"stage":[1,2]}'],
]);

test("save data of version 1 still opens", () => {
  expect(decodeSaveData(VERSION_1, "saves")).toEqual({ entries: SAVES, title: "", users: [] });
});

test("what is written reads back", () => {
  const stored = { entries: SAVES, title: "Moon Harvest", users: ["an edition", "https://example.com/moon.dtp"] };
  expect(decodeSaveData(encodeSaveData(stored), "saves")).toEqual(stored);
});

test("newer and damaged data is refused", () => {
  expect(() => decodeSaveData(VERSION_1.replace('"version":1', '"version":2'), "saves")).toThrow(/version 2.*newer/);
  for (const text of ["", "null", VERSION_1.slice(0, -5), VERSION_1.replace('"1200"', '"{"')]) {
    expect(() => decodeSaveData(text, "saves")).toThrow(FileError);
  }
});

test("any damage gives saves or an error of ours", () => {
  expectOnlyOurErrors(damaged(Buffer.from(VERSION_1)), (bytes) =>
    decodeSaveData(Buffer.from(bytes).toString(), "saves"),
  );
});
