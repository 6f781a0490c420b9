import { parse } from "@babel/parser";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatScript } from "../../../editor/code/prettier.ts";
import { followImports } from "../../../editor/files/moved-imports.ts";
import { Project } from "../../../editor/project/project.ts";
import { expandReplacement } from "../../../editor/search/replacement.ts";
import { Resolver } from "../../../runner/compile/bundle/resolver.ts";
import { isScript, isTestFile } from "../../../runner/formats/cart/cart-paths.ts";
import { Folder } from "../../../runner/node/cart-source/folder.ts";
import { packagePath } from "../../../runner/node/installation.ts";
import { FUZZ } from "../../support/fuzz.ts";

const textOf = (bytes) => new TextDecoder().decode(bytes);
const filesOf = (texts) => new Map(Object.entries(texts).map(([path, text]) => [path, new TextEncoder().encode(text)]));

function move(files, from, to) {
  const project = new Project();
  project.replace(files);
  project.move(from, to, (moves) => followImports(files, moves));
  return project.files;
}

const afterMove = (texts, from, to) =>
  Object.fromEntries([...move(filesOf(texts), from, to)].map(([path, bytes]) => [path, textOf(bytes)]));

test("every kind of import follows a moved folder, and keeps its manner", () => {
  const main = (folder) => `import a from "./${folder}/a.ts";\r
import { b, // it's here
} from './${folder}/a';
export * from "./${folder}/a.js"; import"./${folder}";
import type { T } from "./${folder}/types";
const quote = /["'\`]/, c = { ...require("./${folder}/data.json") }, d = await import(/* late */ \`./${folder}/a\`);
// import "./lib/a.ts";
const text = 'import "./lib/a.ts"', list = Array.from("./lib/a.ts"), half = (`;
  const files = {
    "lib/a.ts": 'import "../main"; import "./index";',
    "lib/index.ts": "",
    "lib/types.d.ts": "",
    "lib/data.json": "",
  };
  expect(afterMove({ ...files, "main.ts": main("lib") }, "lib", "src/ś")).toMatchObject({
    "main.ts": main("src/ś"),
    "src/ś/a.ts": 'import "../../main"; import "./index";',
  });
});

test("an import is spelt out where its short form would find another file", () => {
  const files = { "main.ts": "import './b'; import './lib';", "a.ts": "", "b.js": "", "lib/index.ts": "" };
  expect(afterMove(files, "a.ts", "b.ts")["main.ts"]).toBe("import './b.js'; import './lib';");
  expect(afterMove(files, "lib/index.ts", "it's.ts")["main.ts"]).toBe("import './b'; import './it\\'s';");
});

test("the entry in cart.json and a test's URLs follow too", () => {
  const spec = (cart, replay) =>
    `new URL("${cart}", import.meta.url); new URL("${replay}", import.meta.url); new URL("a", b);`;
  const files = {
    "main.ts": "",
    "cart.json": '{ "mine": 1 }',
    "test/a.test.ts": spec("..", "a%20b.smreplay"),
    "test/a b.smreplay": "",
  };
  expect(JSON.parse(afterMove(files, "main.ts", "src/game.ts")["cart.json"])).toMatchObject({
    mine: 1,
    entry: "src/game.ts",
  });
  expect(afterMove(files, "test/a.test.ts", "test/old/a.test.ts")["test/old/a.test.ts"]).toBe(
    spec("../..", "../a%20b.smreplay"),
  );
  expect(afterMove(files, "test", "tests")["tests/a.test.ts"]).toBe(files["test/a.test.ts"]);
});

test("after any moves in a real game, the compiler finds the same file for each import", () => {
  const folder = new Folder(packagePath("test/fixtures/workloads/survivors"));
  const paths = [...folder.walk({ wanted: () => true, onError() {} })]
    .map(({ path }) => path)
    .filter((path) => isScript(path) && !isTestFile(path));
  const start = new Map(paths.map((path) => [path, folder.read(path)]));
  const importsOf = (files, importer) =>
    parse(textOf(files.get(importer)), { sourceType: "module", plugins: ["typescript"] })
      .program.body.flatMap(({ source }) => (source?.value.startsWith(".") ? source.value : []))
      .map((specifier) => new Resolver(files, () => {}).resolve({ specifier, importer, byRequire: false }));
  const before = paths.map((path) => importsOf(start, path).map((found) => paths.indexOf(found)));
  expect(before.flat().length).toBe(30);
  const target = fc.tuple(
    fc.constantFrom("", "a/", "a/b/", "world/"),
    fc.constantFrom("index.ts", "a.ts", "b.mts", "level.ts"),
  );
  const check = (steps) => {
    let files = start;
    const now = [...paths];
    for (const [index, parts] of steps) {
      if (files.has(parts.join(""))) continue;
      files = move(files, now[index], parts.join(""));
      now[index] = parts.join("");
    }
    expect(now.map((path) => importsOf(files, path).map((found) => now.indexOf(found)))).toEqual(before);
  };
  const steps = fc.array(fc.tuple(fc.nat(paths.length - 1), target), { minLength: 1, maxLength: 5 });
  fc.assert(fc.property(steps, check), { ...FUZZ, numRuns: Math.ceil(FUZZ.numRuns / 20) });
});

test("code with no import of the moved file is left alone, however broken", () => {
  const pieces = fc.constantFrom("import", "from", '"./b"', "(", "/", "*", "[", "\\", '"', "'", "`", " ", "\n", "=");
  const check = (parts) => {
    const files = filesOf({ "main.ts": parts.join(""), "a.ts": "", "b.ts": "" });
    expect(followImports(files, new Map([["a.ts", "c/a.ts"]])).size).toBe(0);
  };
  fc.assert(fc.property(fc.array(pieces, { maxLength: 200, size: "max" }), check), FUZZ);
});

test("a replacement takes a match's groups", () => {
  const groups = ["ab", "a", undefined];
  expect(expandReplacement("$1|$2|$3|$&|$0|$10|$$1|\\n\\\\n", groups)).toBe("a||$3|ab|ab|a0|$1|\n\\n");
});

test("the formatter keeps line ends and tabs, obeys package.json, and names a file that it cannot read", async () => {
  const code = "enum A{b}\r\nfunction f<T>(a:T){\r\n\t'use fast';return <number>a}\r\n";
  expect(await formatScript("a.ts", code, new Map())).toBe(
    'enum A {\r\n\tb,\r\n}\r\nfunction f<T>(a: T) {\r\n\t"use fast";\r\n\treturn <number>a;\r\n}\r\n',
  );
  const files = filesOf({ "package.json": '{ "prettier": { "semi": false, "singleQuote": true } }' });
  expect(await formatScript("a.js", 'await  f("a");', files)).toBe("await f('a')\n");
  await expect(formatScript("b.ts", "let a = ;", files)).rejects.toThrow(/^b\.ts: it was not formatted: .*\(1:9\)$/);
});
