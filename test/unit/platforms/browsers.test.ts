import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../../runner/node/installation.ts";
import { load, looping } from "../../support/carts/test-cart.ts";

/** The compiler's ES2023 library keeps out newer built-ins, but its DOM types and CSS have no version. */
const TOO_NEW = new RegExp(
  [
    /AbortSignal\.any|URL\.parse\(|requestIdleCallback|ReadableStream\.from|scheduler\.(yield|postTask)|CloseWatcher/,
    /\.(checkVisibility|setHTMLUnsafe|getHTML|moveBefore|startViewTransition|caretPositionFromPoint)\(/,
    /\b(response|blob|file)\.bytes\(\)|"scrollend"|\.currentCSSZoom|for await \(.* of .*\.(body|stream\(\))\)/,
    /light-dark\(|@starting-style|@scope|field-sizing:|anchor-name:|position-anchor:|interpolate-size:|:state\(/,
  ]
    .map(({ source }) => source)
    .join("|"),
);

test("code for browsers uses none of the common APIs that Safari 17.2 or Firefox 125 lacks", () => {
  const paths = ["editor", "runner"]
    .flatMap((top) => readdirSync(packagePath(top), { recursive: true }).map((path) => join(top, path)))
    .filter((path) => /\.(ts|css|html)$/.test(path) && !path.startsWith(join("runner", "node")));
  const isComment = (line) => /^\s*(\/\/|\/?\*)/.test(line);
  const uses = paths.flatMap((path) =>
    readFileSync(packagePath(path), "utf8")
      .split("\n")
      .flatMap((line) => (TOO_NEW.test(line) && !isComment(line) ? `${path}: ${line.trim()}` : [])),
  );
  expect(paths.length).toBeGreaterThan(100);
  expect(uses).toEqual([]);
});

test("calls nest as deep as the docs say", async () => {
  const cart = await load(
    looping(`let depth = 0;
    const depthOf = (recurse) => { depth = 0; try { recurse(); } catch {} return depth; };
    const plain = () => { depth++; plain(); };
    const throughForEach = () => { depth++; [0].forEach(throughForEach); };
    export const depths = [depthOf(plain), depthOf(throughForEach)];`),
  );
  const [plain, throughForEach] = cart.exports.depths;
  expect(plain).toBeGreaterThanOrEqual(680);
  expect(throughForEach).toBeGreaterThanOrEqual(270);
});
