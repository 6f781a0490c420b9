import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compileCart, programOf } from "../../../runner/compile/bundle/compile.ts";
import { ProgramMap } from "../../../runner/compile/source-map.ts";
import { cartFromFiles } from "../../../runner/formats/cart/cart.ts";
import { loadEsbuild } from "../../../runner/node/esbuild.ts";
import { packagePath } from "../../../runner/node/installation.ts";
import { filesOf, startCart } from "../../support/machine.ts";
import { folderWith, SAVED_AS } from "../formats/samples.ts";

const compile = async (sources, options) =>
  compileCart(await loadEsbuild(), cartFromFiles(filesOf(sources), "cart"), options);
const logOf = async (sources) => (await startCart(sources)).lines();

test("joins modules, folders and JSON, with top-level await", async () => {
  const log = await logOf({
    "main.ts":
      'import { a } from "./lib/a.js"; import b from "./lib"; import c from "./c.json"; console.log(a, b, await c.c, (await import("./弾")).d);',
    "lib/a.ts": "export enum E { A = 1 } export const a: number = E.A;",
    "lib/index.ts": 'export { default } from "..\\\\b.ts";',
    "b.ts": "export default 2;",
    "c.json": '{ "c": 3 }',
    "弾.js": "export const d = 4;",
  });
  expect(log).toEqual(["1 2 3 4"]);
});

test("sources give one program however they were saved, and whatever tsconfig.json says", async () => {
  const source = "class A { x?: number }\nconsole.log(new A(), `é\n弾`);\n";
  const clean = await compile(source);
  expect(clean.code).toMatch(/^[\n -~]+$/);
  for (const save of Object.values(SAVED_AS))
    expect((await compile({ "main.ts": save(source) })).code).toBe(clean.code);
  expect(
    await compile({ "main.ts": source, "tsconfig.json": '{"compilerOptions":{"useDefineForClassFields":false}}' }),
  ).toEqual(clean);
});

test("an import in the wrong letter case is used, with a warning", async () => {
  const warnings = [];
  const { code } = await compile(
    { "main.ts": 'import "./Util";', "util.ts": "found();" },
    { warn: (text) => warnings.push(text) },
  );
  expect([code, warnings]).toEqual([expect.stringContaining("found()"), [expect.stringContaining("using util.ts")]]);
});

test("a mistake has its file, line and column in characters", async () => {
  const failure = await compile({ "main.ts": 'import "./src/a";', "src/a.ts": '\nlet é = "弾" + ;' }).catch(
    (error) => error,
  );
  expect(failure.message).toBe('src/a.ts:2:15: Unexpected ";"');
  expect(failure.problems).toEqual([
    { message: 'Unexpected ";"', file: "src/a.ts", line: 2, column: 15, sourceLine: 'let é = "弾" + ;', caret: 14 },
  ]);
});

test("a source in a legacy code page is named", async () => {
  await expect(compile({ "main.ts": 'import "./a";', "a.ts": Buffer.from("\n//é", "latin1") })).rejects.toThrow(
    /^a\.ts:2:1: line 2 is not UTF-8/,
  );
});

test.each([
  ["../package.json", "outside the cart's folder"],
  [packagePath("package.json"), "outside the cart"],
  ["https://example.invalid/a.js", "outside the cart"],
  ["data:text/javascript,1", "outside the cart"],
  ["node:fs", "part of Node.js"],
  ["fflate", "no package fflate"],
  ["./package.json", "no file package.json"],
  ["util", 'write "./util"'],
  ["./a.png", 'readFile\\("a.png"\\)'],
  ["escape", "outside the cart's folder|leaves its folder"],
])("cannot import %s", async (specifier, cause) => {
  const sources = {
    "main.ts": `import ${JSON.stringify(specifier)};`,
    "util.ts": "",
    "a.png": "",
    "node_modules/escape/package.json": '{"main":"../../../package.json"}',
  };
  await expect(compile(sources)).rejects.toThrow(new RegExp(`^main\\.ts:1:8: .*(${cause})`));
});

test("a computed import never reads the host's files", async () => {
  const climbing = `${"../".repeat(300)}${folderWith({ "secret.json": "1" })}/`;
  for (const call of [
    'import("./" + name + ".json")',
    'require("../" + name)',
    `import(${JSON.stringify(climbing)} + name)`,
  ]) {
    const failure = await compile(`const name = String(1); ${call};`).catch((error) => error);
    expect(failure.message).toMatch(/^main\.ts:1:\d+: .*computed/);
    expect(failure.message).not.toContain("secret");
  }
});

test("nesting that overflows the compiler is a clear error, and the next cart compiles", async () => {
  await expect(compile(`x = ${"[".repeat(200_000)}`)).rejects.toThrow(/^main\.ts: the compiler gave up/);
  expect((await compile("next();")).code).toContain("next()");
});

test("a fresh program needs no compiler", async () => {
  const program = { code: "", map: "" };
  expect(await programOf({ ...cartFromFiles(filesOf(""), "cart"), program }, expect.fail)).toBe(program);
});

describe("npm packages", () => {
  const pkg = (name, fields, files) =>
    Object.fromEntries(
      Object.entries({ "package.json": JSON.stringify({ name, ...fields }), ...files }).map(([path, text]) => [
        `node_modules/${name}/${path}`,
        text,
      ]),
    );

  test("resolves exports, imports, module, main, browser, CommonJS and nested versions", async () => {
    const log = await logOf({
      "main.ts":
        'import a from "@s/a/x/one"; import b from "b"; import c from "c"; console.log(a, b, c.d, c.env, c.where);',
      ...pkg(
        "@s/a",
        { exports: { "./x/*": { node: "./no.js", import: "./*.mjs" } }, imports: { "#p": "./p.js" } },
        { "one.mjs": 'export { default } from "#p";', "p.js": 'export default "a";' },
      ),
      ...pkg("b", { main: "no.js", module: "esm" }, { "esm/index.js": 'export default "b";' }),
      ...pkg(
        "c",
        { main: "c", browser: { fs: false, "./node.js": "./web.js" } },
        {
          "c.js":
            'require("fs"); try { require("optional"); } catch {} module.exports = { d: require("b"), env: process.env.NODE_ENV, where: require("./node") };',
          "node.js": 'module.exports = "node";',
          "web.js": 'module.exports = "web";',
          "node_modules/b/index.js": 'module.exports = "nested";',
        },
      ),
    });
    expect(log).toEqual(["a b nested production web"]);
  });

  test("runs a real package", async () => {
    const paths = ["package.json", "esm/browser.js"].map((path) => `node_modules/fflate/${path}`);
    const files = Object.fromEntries(paths.map((path) => [path, readFileSync(packagePath(path))]));
    const main =
      'import * as f from "fflate"; console.log(f.strFromU8(f.inflateSync(f.deflateSync(f.strToU8("round trip")))));';
    expect(await logOf({ ...files, "main.ts": main })).toEqual(["round trip"]);
  });
});

describe("ProgramMap", () => {
  test("finds the author's place", async () => {
    const program = await compile({
      "main.ts": 'import "./a b/é#";',
      "a b/é#.ts": "type T = 1;\n\n    let x: T = boom();",
    });
    const lines = program.code.split("\n");
    const line = lines.findIndex((text) => text.includes("boom"));
    expect(new ProgramMap(program).locate(line + 1, lines[line].indexOf("boom") + 1)).toEqual({
      file: "a b/é#.ts",
      line: 3,
      column: 16,
    });
  });

  test.each([
    "",
    "null",
    '{"sources":[{}],"mappings":"AAAA"}',
    '{"sources":[],"mappings":"AgggggggDDD,!;é"}',
    '{"sources":["a"],"mappings":[[[0,0,0,0]]]}',
  ])("finds nothing in the map %s", (map) => {
    for (const line of [1, 0, Number.NaN, 1e12])
      expect(new ProgramMap({ code: "", map }).locate(line, 1)).toBeUndefined();
  });
});
