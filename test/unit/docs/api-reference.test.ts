import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { readEntries } from "../../../tools/api-reference/entries.ts";
import { renderPages } from "../../../tools/api-reference/pages.ts";
import { api } from "../../../tools/build/api.ts";
import { buildIfStale, fromRoot } from "../../../tools/build/target.ts";
import { evaluate } from "../../support/machine.ts";

let entries = [];
const fullName = ({ owner, name }) => (owner ? `${owner}.${name}` : name);

beforeAll(async () => {
  await buildIfStale(api);
  entries = JSON.parse(readFileSync(fromRoot("dist/site/api.json"), "utf8"));
});

test("every public name and member has TSDoc", () => {
  expect(entries.filter((entry) => entry.doc === "").map(fullName)).toEqual([]);
});

test("the reference has every export and core function that a running cart sees", async () => {
  const names = await evaluate(`return [...Object.keys(S), ...Object.keys(sm).map((name) => "SMELT." + name)];`);
  const listed = new Set(entries.map(fullName));
  expect(names).toContain("SMELT.smInit");
  // Names that start with two underscores are for code that the compiler writes.
  expect(names.filter((name) => !listed.has(name) && !name.startsWith("__"))).toEqual([]);
});

test("docs/api is up to date (if not, run `npm run docs`)", () => {
  const folder = fromRoot("docs/api");
  const pages = new Map(readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`, "utf8")]));
  expect(pages).toEqual(renderPages(entries));
});

test("a new module gets a page, with overloads, hidden bases and missing TSDoc seen", () => {
  const found = readEntries({
    "sdk/index.d.ts": `export { Kite as smKite } from "./paper-kites.js";`,
    "sdk/paper-kites.d.ts": `
      declare class Toy { /** Puts it away. */ stow(): void; private secret; }
      /** A kite. */
      export declare class Kite extends Toy {
        #private;
        /**
         * Flies.
         * @param height In metres.
         */
        fly(height: number): void;
        fly(): void;
        /** @deprecated Use fly. */
        Fly(): void;
        tail: number;
      }
      export declare function unexported(): void;`,
  });
  expect(found.map((entry) => [fullName(entry), entry.kind, entry.signature, entry.doc, entry.deprecated])).toEqual([
    ["smKite", "class", "class Kite extends Toy", "A kite.", false],
    ["smKite.fly", "method", "fly(height: number): void\nfly(): void", "Flies.\n\n- `height`: In metres.", false],
    ["smKite.Fly", "method", "Fly(): void", "**Deprecated.** Use fly.", true],
    ["smKite.tail", "property", "tail: number", "", false],
    ["smKite.stow", "method", "stow(): void", "Puts it away.", false],
  ]);
  expect([...renderPages(found).keys()]).toEqual(["README.md", "paper-kites.md"]);
});
