import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { SMK_RIGHT } from "smelt-console/test";
import { beforeAll, expect, test } from "vitest";
import { cartFromFiles } from "../../../runner/formats/cart/cart.ts";
import { compileToShip } from "../../../runner/node/cli/compile-to-ship.ts";
import { CART_TYPE_LIBRARIES } from "../../../sdk/protocol/type-libraries.ts";
import { api } from "../../../tools/build/api.ts";
import { buildIfStale, fromRoot } from "../../../tools/build/target.ts";
import { runTsc } from "../../../tools/build/tsc.ts";
import { folderWith, load } from "../../support/carts/test-cart.ts";
import { filesOf } from "../../support/machine.ts";

const read = (path) => readFileSync(fromRoot(path), "utf8").replaceAll("\r\n", "\n");
const blocksOf = (markdown) => [...markdown.matchAll(/^```ts\n(.*?)^```$/gms)].map(([, code]) => code);
let entries;
let helpers;

beforeAll(async () => {
  await buildIfStale(api);
  entries = JSON.parse(read("dist/site/api.json")).filter(({ module }) => module === "smelt/kit");
  const classes = entries.filter(({ kind }) => kind === "class").map(({ name }) => name);
  helpers = entries.filter(
    ({ kind, owner }) =>
      ["function", "class", "constant"].includes(kind) || (kind === "method" && classes.includes(owner)),
  );
});

test("every helper has an example, and is used in a test", () => {
  const tests = readdirSync(import.meta.dirname)
    .map((name) => read(`test/unit/kit/${name}`))
    .join();
  // A menu's are called as a scene's.
  const untested = helpers.filter(
    ({ name, owner }) => owner !== "Menu" && !new RegExp(`${owner ? "\\." : "\\b"}${name}\\b`).test(tests),
  );
  expect(helpers.length).toBeGreaterThan(90);
  expect([helpers.filter(({ doc }) => blocksOf(doc).length === 0), untested]).toEqual([[], []]);
});

test("the examples in the TSDoc and the guide type-check against the editor's copy of the types", () => {
  const names = entries.filter(({ owner }) => owner === null).map(({ name }) => name);
  const given = `import { ${names} } from "smelt/kit"; import { loadMap } from "smelt";
    type Actor = Circle & { hp: number; speedY: number };
    declare const hero: Actor, enemy: Actor, enemies: Actor[], dt: number;
    declare const walls: Walls, camera: Camera, flow: FlowField, grid: SpatialGrid<Actor>, menu: Menu;`;
  const examples = [...entries.flatMap(({ doc }) => blocksOf(doc)), ...blocksOf(read("docs/kit.md"))];
  const files = examples.map((code, at) => [
    `example-${at}.ts`,
    code.startsWith("import") ? code : `${given}\n{\n${code}}`,
  ]);
  const paths = { smelt: ["./sdk/index.d.ts"], "smelt/kit": ["./sdk/kit/index.d.ts"] };
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: "es2023",
    module: "preserve",
    types: [],
    lib: CART_TYPE_LIBRARIES,
    paths,
  };
  const folder = folderWith({
    ...JSON.parse(read("dist/site/sdk-types.json")),
    ...Object.fromEntries(files),
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  });
  expect(runTsc(["-p", join(folder, "tsconfig.json")])).toBe(true);
});

test("its parts work in a cart's own loop, on a screen that SMELT opened", async () => {
  const cart = await load({
    "main.ts": `import { smGetInterface } from "smelt";
      import * as kit from "smelt/kit";
      const sm = smGetInterface(3);
      sm.smVidMode(40, 20, true);
      sm.smInit();
      export const names = Object.keys(kit), camera = new kit.Camera();
      kit.tween(camera, { x: 10 }, 0.5);
      sm.smUpdateFunc(() => {
        sm.smRenderBegin2D();
        sm.smClrscr(0xff000000);
        camera.view(() => kit.rect(0, 0, 1, 1));
        sm.smRenderEnd();
        if (kit.down("right")) kit.drawOn(null, () => kit.clip(38, 0, 1, 1, () => kit.rect(0, 0, 99, 99)));
      });
      await sm.smMainLoop();`,
  });
  cart.press(SMK_RIGHT);
  cart.step(30);
  expect([0, 10, 38, 39].map((x) => cart.pixel(x, 0) & 1)).toEqual([0, 1, 1, 0]);
  expect(cart.exports.names.toSorted()).toEqual(helpers.flatMap(({ name, owner }) => (owner ? [] : name)).toSorted());
});

test("its state shows as data, and lasts through an edit and a rewind", async () => {
  const main = `import { after, kitState, pushScene, run, tween } from "smelt/kit";
    export const state = { x: 0, said: "" }, kit = kitState;
    await run({
      enter() {
        tween(state, { x: 60 }, 1, "linear");
        after(0.5, () => (state.said = "old"));
      },
      update() {},
    });`;
  const cart = await load({ "main.ts": main });
  cart.step(15);
  expect(cart.exports.kit.jobs).toMatchObject([
    { elapsed: expect.closeTo(0.25), changes: [{ key: "x", from: 0, to: 60 }] },
    { seconds: 0.5 },
  ]);
  expect(await cart.edit({ "main.ts": main.replace('"old"', '"new"') })).toMatchObject({ outcome: "patched" });
  const earlier = cart.snapshot();
  for (let pass = 0; pass < 2; pass++) {
    cart.restore(earlier);
    cart.step(15);
    expect(cart.exports.state).toEqual({ x: expect.closeTo(30), said: "new" });
  }
});

test("a name that the kit lacks is placed when the cart starts, and refused when it is packed", async () => {
  const using = (name, module) => ({ "main.ts": `\nimport { ${name} } from "${module}";\n${name}();` });
  const ship = (files) => compileToShip(cartFromFiles(filesOf(files), "test"));
  await expect(load(using("sprit", "smelt/kit"))).rejects.toThrow(/main\.ts:2:.*sprit/);
  await expect(ship(using("sprit", "smelt/kit"))).rejects.toThrow(
    /"smelt\/kit" has no sprit\. The nearest names are "sprite"/,
  );
  await expect(ship(using("readSave", "smelt/kit"))).rejects.toThrow(/has no readSave\. Import it from "smelt"/);
});
