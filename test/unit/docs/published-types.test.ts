import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { CART_TYPE_LIBRARIES } from "../../../sdk/protocol/type-libraries.ts";
import { buildIfStale, fromRoot } from "../../../tools/build/target.ts";
import { runTsc } from "../../../tools/build/tsc.ts";
import { types } from "../../../tools/build/types.ts";

const RESOLUTIONS = [
  { module: "nodenext", moduleResolution: "nodenext" },
  { module: "preserve", moduleResolution: "bundler" },
];
/** A cart has no DOM and no Node. A test runs on the host, and may name URL or WebAssembly. */
const CART_OPTIONS = { ...RESOLUTIONS[1], lib: CART_TYPE_LIBRARIES };

const cartUsing = (sdk) => `
  import { SMELT_APILEVEL, smEntity2D, smGetInterface, smMatrix } from "${sdk}";
  const sm = smGetInterface(SMELT_APILEVEL);
  const ship = new smEntity2D(sm.smTextureLoad("ship.png"), 0, 0, 8, 8);
  sm.smMultViewMatrix(new smMatrix());
  // @ts-expect-error A target is not a texture.
  ship.setTexture(sm.smTargetCreate(1, 1));
  // @ts-expect-error Internals are stripped.
  class Probe extends smEntity2D { override writeStyle(): void {} }`;

/** Type-checks a project outside ours, with this package installed, declaration files and all. */
function checks(files, options) {
  const folder = mkdtempSync(join(tmpdir(), "smelt-types-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const compilerOptions = { strict: true, noEmit: true, target: "es2023", types: [], ...options };
  const project = {
    ...files,
    "package.json": `{ "type": "module" }`,
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  };
  for (const [path, text] of Object.entries(project)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(fromRoot("."), join(folder, "node_modules/smelt-console"), "junction");
  return runTsc(["-p", folder]);
}

beforeAll(() => buildIfStale(types));

test.each(RESOLUTIONS)("the package's types work under $moduleResolution resolution", (options) => {
  const testing = `
    import { SMK_RIGHT, loadCart } from "smelt-console/test";
    const cart = await loadCart("ship", { seed: 1 });
    cart.press(SMK_RIGHT);
    // @ts-expect-error Frames are a number.
    cart.step("many");`;
  expect(checks({ "main.ts": cartUsing("smelt-console/sdk"), "main.test.ts": testing }, options)).toBe(true);
});

test("the editor's copy of the types is complete by itself", () => {
  const declarations = JSON.parse(readFileSync(fromRoot("dist/site/sdk-types.json"), "utf8"));
  const main = `${cartUsing("./sdk/index.js")} console.log(new TextEncoder().encode("a").length);`;
  expect(checks({ ...declarations, "main.ts": main }, CART_OPTIONS)).toBe(true);
});
