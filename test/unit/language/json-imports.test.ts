import { expect, test } from "vitest";
import { compileCart } from "../../../runner/compile/bundle/compile.ts";
import { cartFromFiles, openCart, packCart } from "../../../runner/formats/cart/cart.ts";
import { loadEsbuild } from "../../../runner/node/esbuild.ts";
import { createHeadlessMachine } from "../../../runner/node/headless.ts";
import { filesOf, startCart } from "../../support/machine.ts";
import { SAVED_AS } from "../formats/samples.ts";

const logOf = async (sources) => (await startCart(sources)).lines();

/** About 3 MB: three layers of 512 x 512 tiles, and 5,000 objects. */
const LEVEL = JSON.stringify({
  layers: [0, 1, 2].map((layer) => ({ data: Array.from({ length: 512 * 512 }, (_, at) => (at * 7 + layer) % 300) })),
  objects: Array.from({ length: 5000 }, (_, id) => ({ id, name: `thing ${id}`, x: id % 512, y: id >> 3 })),
});
const REPORT = "console.log(level.layers[2].data.length, level.objects.length);";

test("a large level takes no more memory than JSON.parse of the file, and stays out of the program", async () => {
  const imported = await startCart({ "main.ts": `import level from "./level.json"; ${REPORT}`, "level.json": LEVEL });
  const parsed = await startCart({
    "main.ts": `import { readFile } from "smelt"; const level = JSON.parse(new TextDecoder().decode(readFile("level.json"))); ${REPORT}`,
    "level.json": LEVEL,
  });
  expect([imported.lines(), parsed.lines()]).toEqual([["262144 5000"], ["262144 5000"]]);
  expect(imported.machine.sandboxBytes).toBeLessThanOrEqual(parsed.machine.sandboxBytes);
  expect(imported.machine.options.program.code.length).toBeLessThan(500);
});

test("every kind of import gives the same data, whatever its keys", async () => {
  const log = await logOf({
    "main.ts": `import data, { list, "a b" as spaced, __proto__ as proto, class as reserved } from "./d.json";
      import * as all from "./d.json"; import plain from "./plain"; import required from "./r.cjs"; import text from "./t.json";
      console.log(list === data.list, plain === data, required === data, (await import("./d.json")).list === list, all.default === data);
      console.log(spaced, all.a_b, proto, reserved, data.x, Object.keys(data).length, Object.is(data.zero, -0), text);`,
    "plain.ts": 'import data from "./d.json"; export default data;',
    "r.cjs": 'module.exports = require("./d.json");',
    "d.json": '{"list":[1],"a b":2,"a_b":3,"__proto__":{"x":4},"class":5,"default":6,"\\ud800":7,"zero":-0}',
    "t.json": '"弾\u2028"',
  });
  expect(log).toEqual(["true true true true true", "2 3 { x: 4 } 5 undefined 8 true 弾\u2028"]);
});

test("Tiled's and LDtk's files are JSON, however they were saved, and from a pack too", async () => {
  const main = `import map from "./map.tmj" with { type: "json" }; import { name } from "./set.TSJ"; import world from "./world.ldtk";
    console.log(map.width, name, world.levels.length);`;
  const [first, ...others] = Object.values(SAVED_AS);
  const files = { "main.ts": main, "map.tmj": first('{\n"width":2}'), "set.TSJ": others[0]('{"name":"é"}') };
  const cart = cartFromFiles(filesOf({ ...files, "world.ldtk": others.at(-1)('{"levels":[]}') }), "cart");
  const packed = openCart(packCart(cart, await compileCart(await loadEsbuild(), cart)), "cart.dtp");
  const log = [];
  (await createHeadlessMachine(packed, { onLog: ({ text }) => log.push(text) })).start();
  expect([log, packed.program]).toEqual([["2 é 0"], expect.anything()]);
});

test.each([
  ["a mistake", "data", '{\n  "a": 1,\n}', /^big\.json:2:9: JSON does not support trailing commas/],
  ["a mistake", "{ a as data }", '{\n  "a": }', /^big\.json:2:8: Unexpected "}"/],
  ["a missing field", "{ b as data }", '{"a":1}', /^main\.ts:1:\d+: No matching export in "big\.json" for import "b"/],
  ["no room", "data", `[${"[1],".repeat(400_000)}0]`, /Out of memory.*big\.json/],
  ["deep nesting", "data", "[".repeat(9000) + "]".repeat(9000), /big\.json: .*nested too deeply/],
])("%s names the file: import %s", async (_, names, json, message) => {
  const main = `import ${names} from "./big.json"; console.log(data.length);`;
  await expect(startCart({ "main.ts": main, "big.json": json, "cart.json": '{"memory":16}' })).rejects.toThrow(message);
});
