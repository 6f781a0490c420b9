import { execFileSync } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { isBuiltin } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import { openCart } from "../../../runner/formats/cart/cart.ts";
import { packagePath, packageVersion } from "../../../runner/node/installation.ts";
import { runNode, startNode, VITEST } from "../../support/processes.ts";

const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));
const project = realpathSync(mkdtempSync(join(tmpdir(), "smelt-package-")));
const installed = join(project, "node_modules/smelt-console");
let manifest;
let packedPaths;

const smelt = (...args) => [join(installed, manifest.bin.smelt), ...args];

/** npm makes the tarball. To install it without a network, it is unpacked beside links to its dependencies alone. */
beforeAll(() => {
  // A copy without scripts, since npm may run "prepare" and so rebuild dist/ under the other tests.
  const source = join(project, "source");
  cpSync(packagePath(), source, { recursive: true, filter: (path) => !/[\\/](node_modules|\.git)$/.test(path) });
  writeFileSync(join(source, "package.json"), JSON.stringify({ ...readJson(source, "package.json"), scripts: {} }));
  const options = { cwd: source, shell: process.platform === "win32", stdio: "pipe" };
  const [{ filename, files }] = Object.values(
    JSON.parse(execFileSync("npm", ["pack", "--json", "--offline"], options)),
  );
  packedPaths = files.map((file) => file.path);
  mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["-xzf", join(source, filename), "-C", installed, "--strip-components=1"]);
  rmSync(source, { recursive: true });
  manifest = readJson(installed, "package.json");
  for (const name of [...Object.keys(manifest.dependencies), "vitest"]) {
    const link = join(project, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(realpathSync(packagePath("node_modules", name)), link, "junction");
  }
});

afterAll(() => rmSync(project, { recursive: true, force: true }));

test("the tarball has the licences and the manual, and no sources or tests", () => {
  const expected = ["LICENSE", "THIRD-PARTY-NOTICES.txt", "docs/credits.md", "dist/site/THIRD-PARTY-NOTICES.txt"];
  expect(packedPaths).toEqual(expect.arrayContaining(expected));
  expect(packedPaths.filter((path) => /^(test|tools|editor|sdk)\/|\.stamps/.test(path))).toEqual([]);
});

test("its dependencies are exactly the packages that it imports", async () => {
  const entryPoints = packedPaths.filter((path) => /^dist\/node\/.*\.js$/.test(path));
  const options = { bundle: true, packages: "external", platform: "node", format: "esm", outdir: "unused" };
  const { metafile } = await build({ ...options, absWorkingDir: installed, entryPoints, metafile: true, write: false });
  const imports = Object.values(metafile.inputs).flatMap((input) => input.imports.filter((one) => one.external));
  const names = imports.map(({ path }) => path).filter((path) => !isBuiltin(path) && path !== "<runtime>");
  expect([...new Set(names)].sort()).toEqual(Object.keys(manifest.dependencies));
});

test("installed, it makes a cart whose tests pass, and packs, exports, renders and edits it", async () => {
  const game = join(project, "game");
  const succeed = async (cwd, args) => expect(await runNode(cwd, args)).toMatchObject({ code: 0 });
  await succeed(project, smelt("new", "game"));
  expect(await runNode(game, [VITEST, "run"])).toMatchObject({ code: 0, stdout: expect.stringContaining("2 passed") });

  await succeed(project, smelt("pack", "game", "-f", "game.dtp"));
  expect(openCart(readFileSync(join(project, "game.dtp")), "game.dtp").program).toBeDefined();
  await succeed(project, smelt("export", "game.dtp"));
  expect(readFileSync(join(project, "game.html"), "utf8")).toContain("<title>game</title>");
  await succeed(project, smelt("render", "game.dtp", "--frames", "3"));
  const probe = "-v error -show_entries stream=nb_frames -select_streams v -of csv=p=0 output.mp4";
  expect(Number(execFileSync("ffprobe", probe.split(" "), { cwd: project }))).toBe(3);

  const { child } = startNode(game, smelt("edit", ".", "--port", "0", "--no-open"));
  const [url] = /http:\S+/.exec((await once(child.stdout, "data"))[0]);
  expect(await (await fetch(url)).text()).toContain("editor/main.js");
  for (const path of ["editor/main.js", "play/esbuild.wasm", "play/export-template.txt", "carts/visualiser.dtp"]) {
    expect((await fetch(url + path, { method: "HEAD" })).status).toBe(200);
  }
});

test.for([
  ["file:../smelt-console.tgz", "file:../../smelt-console.tgz"],
  ["git+file:///repositories/console#v1", "git+file:///repositories/console#v1"],
  ["*", `^${packageVersion()}`],
])("installed from %s, it gives a new cart the same dependency", async ([stated, expected], { task }) => {
  writeFileSync(join(project, "package.json"), JSON.stringify({ dependencies: { "smelt-console": stated } }));
  await runNode(project, smelt("new", `cart${task.id}`));
  expect(readJson(project, `cart${task.id}/package.json`).devDependencies["smelt-console"]).toBe(expected);
});
