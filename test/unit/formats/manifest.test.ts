import fc from "fast-check";
import { expect, test } from "vitest";
import { readManifest, writeManifest } from "../../../runner/formats/cart/manifest.ts";
import { damaged, expectOnlyOurErrors } from "../../support/fuzz.ts";
import { SAVED_AS } from "./samples.ts";

const FULL = {
  format: 1,
  id: "x-1",
  title: "弾幕 <b>",
  author: "Zoë",
  entry: "src/game.ts",
  memory: 128,
  cleanEdges: true,
};
const read = (fields) => readManifest(Buffer.from(JSON.stringify(fields)), "ship");

test("fills in what is left out, and ignores unknown keys", () => {
  const defaults = { format: 1, id: "ship", title: "ship", author: "", entry: "main.ts", memory: 64 };
  expect(readManifest(undefined, "ship")).toEqual(defaults);
  expect(read({ later: true, title: " " })).toEqual(defaults);
  expect(read({ entry: ".\\src\\game.ts" }).entry).toBe("src/game.ts");
});

test.each(Object.entries(SAVED_AS))("reads what it wrote, saved again as %s", (_, save) => {
  expect(readManifest(save(Buffer.from(writeManifest(FULL)).toString()))).toEqual(FULL);
});

test.each([
  [{ format: 2, memory: "lots" }, "has format 2, and this console reads format 1"],
  [{ format: "1" }, '"format" must be the number 1'],
  [{ memory: 513 }, "from 16 to 512"],
  [{ memory: 64.5 }, "whole number"],
  [{ cleanEdges: "true" }, '"cleanEdges" must be true or false'],
  [{ title: 7 }, '"title" must be text'],
  [{ id: "x".repeat(257) }, "256 characters at most"],
  [{ entry: "../main.ts" }, "leaves its folder"],
  [[], "must be a JSON object"],
])("refuses mistake %#", (fields, cause) => {
  expect(() => read(fields)).toThrow(new RegExp(`^cart\\.json: .*${cause}`));
});

test("any cart.json gives a manifest or our own error", () => {
  const fields = fc.dictionary(fc.constantFrom(...Object.keys(FULL), "__proto__"), fc.jsonValue({ maxDepth: 1 }));
  expectOnlyOurErrors(fields, read);
  expectOnlyOurErrors(damaged(writeManifest(FULL)), readManifest);
});

test("a trailing comma is placed at a line", () => {
  expect(() => readManifest(Buffer.from('\n{\r\n  "id": "a",\r\n}'))).toThrow(
    /^cart\.json: this is not valid JSON: .* on line 4$/,
  );
});
