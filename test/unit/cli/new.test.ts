import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../../runner/node/installation.ts";
import { folderWith } from "../../support/carts/test-cart.ts";
import { linkPackages, runNode, SMELT, VITEST } from "../../support/processes.ts";

const TSC = packagePath("node_modules/typescript/bin/tsc");
const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

test("a new cart passes its tests and its type check, and sees no DOM", async () => {
  const parent = folderWith();
  const folder = join(parent, "my game");
  expect(await runNode(parent, [SMELT, "new", "my game"])).toMatchObject({ code: 0, stderr: "" });
  const dependency = readJson(folder, "package.json").devDependencies["smelt-console"];
  expect(resolve(folder, dependency.replace("file:", ""))).toBe(packagePath());
  linkPackages(folder);
  expect(await runNode(folder, [VITEST, "run"])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("2 passed"),
  });
  expect(await runNode(folder, [TSC, "-p", "test"])).toMatchObject({ code: 0, stdout: "" });
  appendFileSync(
    join(folder, "main.ts"),
    `import map from "./town.tmj"; await new Promise((done) => setTimeout(done, performance.now()));
    clearInterval(setInterval((n: number) => console.table(structuredClone([n, map.width]).toSorted()), 1, 2));
    console.log(document, WeakRef, Atomics);`,
  );
  const errors = (await runNode(folder, [TSC])).stdout.trim().split("\n");
  expect(errors.map((line) => /Cannot find name '(\w+)'/.exec(line)?.[1])).toEqual(["document", "WeakRef", "Atomics"]);
});

test("each cart has its own id, and a package.json that is there is kept", async () => {
  const parent = folderWith({ "b/package.json": "{}" });
  await runNode(parent, [SMELT, "new", "a"]);
  expect((await runNode(parent, [SMELT, "new", "b"])).stdout).toContain("kept your package.json");
  expect(readJson(parent, "b/package.json")).toEqual({});
  expect(readJson(parent, "a/cart.json").cleanEdges).toBe(true);
  expect(readJson(parent, "a/cart.json").id).not.toBe(readJson(parent, "b/cart.json").id);
});

test("nothing is written where a file would be overwritten", async () => {
  const folder = folderWith({ "tsconfig.json": "mine" });
  const { code, stderr } = await runNode(folder, [SMELT, "new", "."]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^tsconfig\.json: it exists already/)]);
  expect(readdirSync(folder)).toEqual(["tsconfig.json"]);
  expect((await runNode(folder, [SMELT, "new"])).code).toBe(2);
});
