import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import "smelt-console/vitest";
import { expect, test } from "vitest";
import { decodeImage } from "../../../runner/formats/image/decode.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { checkGolden } from "../../../runner/node/testing/golden.ts";
import { folderWith, load, looping } from "../../support/carts/test-cart.ts";
import { linkPackages, runNode, VITEST } from "../../support/processes.ts";

const imageOf = (...greys) => ({
  width: greys.length,
  height: 1,
  data: new Uint8Array(greys.flatMap((grey) => [grey, grey, grey, 255])),
});
const readPng = (...path) => decodeImage(readFileSync(join(...path)), "image");

test("a golden image is compared within its tolerances, and a pass clears an earlier failure's files", () => {
  const folder = folderWith({ "a.png": encodePng(imageOf(0, 100)) });
  const check = (image, options = {}) => checkGolden(image, join(folder, "a.png"), "new", options);
  expect(check(imageOf(0, 103), { tolerance: 2 })).toContain("1 of 2 pixels differ");
  expect(readPng(folder, "a.actual.png")).toEqual(imageOf(0, 103));
  expect([...readPng(folder, "a.diff.png").data]).toEqual([192, 192, 192, 255, 255, 0, 0, 255]);
  expect(check(imageOf(0, 100, 0), { maxDifferentPixels: 9 })).toContain("The screen is 3 x 1");
  expect(check(imageOf(0, 103), { tolerance: 3 })).toBeUndefined();
  expect(check(imageOf(9, 100), { maxDifferentPixels: 1 })).toBeUndefined();
  expect(readdirSync(folder)).toEqual(["a.png"]);
});

test("the matcher follows vitest's modes: CI writes nothing, a plain run what is missing, -u what differs", async () => {
  const folder = folderWith({
    "__screenshots__/old.png": encodePng(imageOf(0)),
    "a.test.js": `import "smelt-console/vitest";
      import { expect, test } from "vitest";
      const image = { width: 1, height: 1, data: Uint8Array.of(7, 7, 7, 255) };
      test.each(["old", "new"])("%s", (name) => expect(image).toMatchGolden(name));`,
  });
  linkPackages(folder);
  const shots = join(folder, "__screenshots__");
  const run = async (flags, env) => [(await runNode(folder, [VITEST, "run", ...flags], env)).code, readdirSync(shots)];
  expect(await run([], { CI: "true" })).toEqual([1, ["new.actual.png", "old.actual.png", "old.diff.png", "old.png"]]);
  expect(await run([])).toEqual([1, ["new.png", "old.actual.png", "old.diff.png", "old.png"]]);
  expect(await run(["-u"])).toEqual([0, ["new.png", "old.png"]]);
  expect(readPng(shots, "old.png")).toEqual(imageOf(7));
});

test("the matcher takes a cart", async () => {
  const cart = await load(looping("sm.smRenderBegin2D(); sm.smClrscr(0xff070707); sm.smRenderEnd();"));
  expect(cart).toMatchGolden(join(folderWith({ "same.png": encodePng(cart.screen()) }), "same"));
  expect(() => expect("text").toMatchGolden("any")).toThrow("give expect a cart");
});

test("under node:test, an exception fails at the cart's line and the run goes on", async () => {
  const folder = folderWith({
    ...looping("", "null.boom;"),
    "a.test.mjs": `import { test } from "node:test";
      import { loadCart } from "smelt-console/test";
      test("throws", async () => (await loadCart(".")).step());
      test("passes", async () => (await loadCart(".")).dispose());`,
  });
  linkPackages(folder);
  const { code, stdout } = await runNode(folder, ["--test", "--test-reporter=tap", "a.test.mjs"]);
  expect(code).toBe(1);
  for (const text of [join(folder, "main.ts:4:"), "null.boom;", "# pass 1", "# fail 1"]) expect(stdout).toContain(text);
});
