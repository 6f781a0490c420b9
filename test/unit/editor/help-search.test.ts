import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { searchApi } from "../../../editor/help/search.ts";
import { packagePath } from "../../../runner/node/installation.ts";

const entries = JSON.parse(readFileSync(packagePath("dist/site/api.json"), "utf8"));

test.each([
  ["sm.smClrscr()", "smClrscr"],
  ["clear screen", "smClrscr"],
  ["key pressed", "smGetKeyState"],
  ["text", "smTTFont"],
  ["draw text", "smTTFont"],
  ["play sound", "smSFXPlay"],
  ["texturelo", "smTextureLoad"],
])("a search for %s has %s among its first", (query, wanted) => {
  const first = searchApi(entries, query).slice(0, 5);
  expect(first.flatMap(({ name, owner }) => [name, owner])).toContain(wanted);
});
