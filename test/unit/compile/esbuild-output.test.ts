// One test for each fact in runner/compile/syntax/esbuild-output.ts, with text that only looks like the real thing.
import { expect, test } from "vitest";
import { bundleCart, compileCart } from "../../../runner/compile/bundle/compile.ts";
import { ProgramMap } from "../../../runner/compile/source-map.ts";
import * as output from "../../../runner/compile/syntax/esbuild-output.ts";
import { Lines, withInsertions } from "../../../runner/compile/syntax/insertions.ts";
import { analyseScopes, TOP_LEVEL } from "../../../runner/compile/syntax/scopes.ts";
import { parseModule, textOf } from "../../../runner/compile/syntax/tree.ts";
import { cartFromFiles } from "../../../runner/formats/cart/cart.ts";
import { loadEsbuild } from "../../../runner/node/esbuild.ts";
import { filesOf, startCart } from "../../support/machine.ts";

const cartOf = (sources) => cartFromFiles(filesOf(sources), "cart");
const treeOf = async (sources) => parseModule((await bundleCart(await loadEsbuild(), cartOf(sources))).code);

test("top-level declarations become vars, whose names no inner variable shares", async () => {
  const tree = await treeOf({
    "main.ts": `import { f } from "./f"; const a = 1; let b = 2; class C {} enum E { X } f(a, b++, C, E);`,
    "f.ts": "export function f(a, b) { try { class C {} return [a, b, C]; } catch (E) { return E; } }",
  });
  expect(tree.root.body.filter((node) => node.kind === "var")).toHaveLength(4);
  const uses = analyseScopes(tree.root).uses.filter(({ name }) => ["a", "b", "C", "E"].includes(name));
  expect(new Set(uses.map((use) => use.scopeStart))).toEqual(new Set([TOP_LEVEL]));
});

test("each file's code follows a comment with its path", async () => {
  const tree = await treeOf({ "main.ts": 'import "./a b/弾"; f(`\n// cart:no.ts\n`); g();', "a b/弾.ts": "h();" });
  expect(tree.root.body.map(({ start }) => output.fileFinder(tree)(start))).toEqual([
    "a b/弾.ts",
    "main.ts",
    "main.ts",
  ]);
});

test("lazy modules, their initialisers and their namespaces", async () => {
  const tree = await treeOf({
    "main.ts": 'const __esm = f(); import("./a"); require("./b.cjs");',
    "a.ts": "export const x = f(), { y } = x; x.z = 1;",
    "b.cjs": "const w = f(); exports.w = w;",
  });
  const found = tree.root.body
    .flatMap((statement) => output.lazyModuleOf(statement) ?? [])
    .map(({ name, isCommonJs, body }) => [
      name,
      body.flatMap((each) => output.initialisersIn(each, !isCommonJs)).map(({ target }) => textOf(tree, target)),
    ]);
  expect(found).toEqual([
    ["init_a", ["x", "{ y }"]],
    ["require_b", ["w"]],
  ]);
  expect(tree.root.body.flatMap((each) => output.namespaceFilledBy(each)?.name ?? [])).toEqual(["a_exports"]);
});

test("classes keep their names wherever they stand, and a string that looks like one stays as it is", async () => {
  const own = (name, base = "Object") => `class ${name} extends ${base} { static make() { return new ${name}(); } }`;
  const cart = await startCart({
    "main.ts": `import C from "./c.cjs"; ${own("A", "((base) => { f(); return base; })(Object)")} function f() {}
      console.log(A.name, (await import("./b")).B.name, C.name, \`\nvar D = class _D {\n\`);`,
    "b.ts": `export ${own("B")}`,
    "c.cjs": `${own("C")} module.exports = C;`,
  });
  expect(cart.lines()).toEqual(["A B C \nvar D = class _D {\n"]);
});

test("the members of enums are found, and no string passes for one", async () => {
  const tree = await treeOf(`enum K { A = -1, B = "x", C = 1.5e30, "q-r" = 4 }
    f(K.A, K.B, K.C, K["q-r"], "7 /* D */", \`8 /* E */\`);`);
  expect(output.inlinedEnumMembers(tree).map(({ name, value }) => `${name}=${value}`)).toEqual([
    "A=-1",
    'B="x"',
    "C=15e29",
    "q-r=4",
  ]);
});

test("imports from the SDK are found at the author's place, and no string passes for one", async () => {
  const sources = {
    "main.ts": 'import "./a"; import { ARGB } from "smelt"; export { RGBA } from "smelt"; export const x = ARGB;',
    "a.ts": 'f(`\nimport { fake } from "smelt";\n`);\nimport { ARGB, gone as here } from "smelt"; f(ARGB, here);',
  };
  const tree = await treeOf(sources);
  const imported = output.namesImportedFrom(tree, "smelt").map(({ name }) => name);
  expect([imported, output.exportedNames(tree)]).toEqual([
    ["ARGB", "gone", "ARGB", "RGBA"],
    ["RGBA", "x"],
  ]);
  expect(output.withoutClashNumber(/var x = (\w+\d)/.exec(tree.code)[1])).toBe("ARGB");
  await expect(startCart(sources)).rejects.toThrow(/^a\.ts:4:\d+: .*'gone'/);
});

test("an insertion in the middle of a line keeps the source map true", async () => {
  const program = await compileCart(await loadEsbuild(), cartOf("first(second(), third());"));
  const at = (word) => ({ at: program.code.indexOf(word), text: "/* something long */ " });
  const edited = withInsertions(program, [at("third"), at("second")]);
  const columns = ["first", "second", "third"].map((word) => {
    const { line, column } = new Lines(edited.code).positionOf(edited.code.indexOf(word));
    return new ProgramMap(edited).locate(line, column).column;
  });
  expect(columns).toEqual([1, 7, 17]);
});
