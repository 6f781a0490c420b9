import fc from "fast-check";
import { expect, test } from "vitest";
import { parseChanges, parseWhole } from "../../../runner/compile/syntax/parse.ts";
import { FUZZ } from "../../support/fuzz.ts";

// None declares a name, as esbuild never declares one twice.
const STATEMENTS = [
  "a = { b, c: [1, , 2], d() { return /x/g; } };",
  "if (a) { b(); }",
  "if (a) b();",
  "try { a(); } catch { }",
  "// cart:b.ts",
  `f(\`a\${b /* in */}c\`, 1n);`,
  "var g = class { #p = 1; static { await_(); } };",
  "await a;",
  '"use fast";',
  "a = {}",
  "(b);",
];
const PIECES = ["", "1", ";", "\n", "//", "/*", "*/", "`", "{", "}", "(", "else b;", "finally {}", ...STATEMENTS];
const plain = (tree) => JSON.stringify(tree, (_, value) => (typeof value === "bigint" ? `${value}n` : value));

function wholeOrNothing(code) {
  try {
    return parseWhole(code);
  } catch {}
}

test("a tree that is made from the one before is the tree of the whole code, and leaves that one as it was", () => {
  let reused = 0;
  const program = fc.array(fc.constantFrom(...STATEMENTS), { minLength: 2, maxLength: 10 });
  const edit = fc.record({
    at: fc.nat(),
    removed: fc.nat(20),
    text: fc.constantFrom(...PIECES),
    isAtLine: fc.boolean(),
  });
  const property = fc.property(program, fc.array(edit, { minLength: 8, maxLength: 8 }), (statements, edits) => {
    let tree = parseWhole(`${statements.join("\n")}\n`);
    for (const { at, removed, text, isAtLine } of edits) {
      const { code: old } = tree;
      const start = isAtLine ? old.lastIndexOf("\n", at % (old.length + 1)) + 1 : at % (old.length + 1);
      const code =
        old.slice(0, start) +
        text +
        (isAtLine ? `\n${old.slice(start)}` : old.slice(start + (removed % 4 ? 0 : removed)));
      const before = plain(tree);
      const [quick, whole] = [parseChanges(code, tree), wholeOrNothing(code)];
      expect(plain(tree)).toBe(before);
      if (quick) expect(plain(quick)).toBe(plain(whole));
      reused += Number(quick?.root.body.some((each) => tree.root.body.includes(each)) ?? false);
      tree = quick ?? whole ?? tree;
    }
  });
  fc.assert(property, FUZZ);
  expect(reused).toBeGreaterThan(FUZZ.numRuns);
});

test("a changed list of exports is left to a whole parse", () => {
  const tree = parseWhole("var a;\nvar b;\nexport { a };\n");
  expect(parseChanges("var a;\nvar b;\nexport { b };\n", tree)).toBeUndefined();
});
