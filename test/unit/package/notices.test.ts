import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { recordedPackages } from "../../../tools/build/bundle.ts";
import { fromRoot } from "../../../tools/build/target.ts";
import { licenceOf, NOTICES_FILE } from "../../../tools/notices/notices.ts";

const PERMISSIVE = [
  "MIT",
  "ISC",
  "BSD-2-Clause",
  "BSD-3-Clause",
  "Apache-2.0",
  "MIT OR Apache-2.0",
  "OFL-1.1",
  "Unlicense",
];

const read = (path) => readFileSync(fromRoot(path), "utf8").replaceAll("\r\n", "\n");

test("the notices in the root are those of the build", () => {
  const headings = (text) => text.match(/(?<=^={80}\n).*(?=\n={80}$)/gm);
  const [kept, built] = [NOTICES_FILE, `dist/site/${NOTICES_FILE}`].map(read);
  expect(headings(kept), "Run npm run notices").toEqual(headings(built));
  expect(kept === built, "Run npm run notices").toBe(true);
});

test("every bundle is made where its packages are recorded", () => {
  const callers = readdirSync(fromRoot("tools/build"), { recursive: true }).filter(
    (name) =>
      name.endsWith(".ts") &&
      /^import \{[^}]*\b(build|buildSync|context)\b[^}]*\} from "esbuild"/m.test(read(`tools/build/${name}`)),
  );
  expect(callers).toEqual(["bundle.ts"]);
});

test("all that is bundled has a permissive licence, so the Vorbis package's LGPL parser is not", () => {
  const packages = recordedPackages();
  expect(packages).toEqual(expect.arrayContaining(["monaco-editor", "howler", "@wasm-audio-decoders/ogg-vorbis"]));
  expect(packages.filter((name) => !PERMISSIVE.includes(licenceOf(name)))).toEqual([]);
  expect(licenceOf("codec-parser")).toMatch(/^LGPL/);
});

test("the credits name each bundled package that we chose", () => {
  const { dependencies, devDependencies } = JSON.parse(read("package.json"));
  const chosen = recordedPackages().filter((name) => name in { ...dependencies, ...devDependencies });
  expect(chosen.filter((name) => !read("docs/credits.md").includes(`\`${name}\``))).toEqual([]);
});
