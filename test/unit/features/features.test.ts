import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { FeatureLoader } from "../../../runner/console/features/feature-loader.ts";
import { DEFAULT_START } from "../../../runner/console/options.ts";
import { readPack, writePack } from "../../../runner/formats/archive/dtp.ts";
import { cartFromFiles, openCart, packCart } from "../../../runner/formats/cart/cart.ts";
import { exportedPage, readExportedFeatures } from "../../../runner/formats/cart/exported-page.ts";
import { exportedFeatures, neededFeatures } from "../../../runner/formats/cart/needed-features.ts";
import { folderSource, readFirmware } from "../../../runner/node/features.ts";
import { buildFeature } from "../../../tools/build/features.ts";
import { folderWith } from "../../support/carts/test-cart.ts";
import { WOFF2_FONT } from "../../support/features.ts";
import { filesOf, opening, startCart } from "../../support/machine.ts";

const packOf = (files, gzip = true) => writePack(filesOf(files), { gzip });
const namesOf = (features) => features.map(({ name }) => name);

describe("which features a cart needs", () => {
  const TABLE = [
    { name: "byFile", inFile: (bytes) => bytes[0] === 7 },
    { name: "byCode", inProgram: (code) => code.includes("magic"), requires: ["base"] },
    { name: "module", sandbox: "x.ts", requires: ["byCode"] },
    { name: "base" },
  ];
  const needs = (clues) => namesOf(neededFeatures(clues, TABLE));
  const SEVEN = Uint8Array.of(7);
  const nested = (depth) => (depth === 0 ? SEVEN : packOf({ inner: nested(depth - 1) }, depth % 2 === 0));

  test.each([
    ["nothing", { files: filesOf({ a: "text", b: packOf({ c: "text" }) }), code: "plain" }, []],
    ["a file, whatever its name", { files: filesOf({ "a.txt": SEVEN }) }, ["byFile"]],
    ["a file as deep in packs as a cart can reach", { files: filesOf({ a: nested(8) }) }, ["byFile"]],
    ["a file beyond its reach", { files: filesOf({ a: nested(9) }) }, []],
    ["a damaged pack", { files: filesOf({ a: nested(2).slice(0, -9) }) }, []],
    ["an option's file", { optionFiles: filesOf({ song: nested(1) }) }, ["byFile"]],
    ["its code", { code: "magic()" }, ["byCode", "base"]],
    ["an import", { code: 'import { a } from "smelt/module";' }, ["byCode", "module", "base"]],
    ["its manifest", { listed: ["base", "later"] }, ["base"]],
  ])("%s", (_, clues, names) => expect(needs(clues)).toEqual(names));

  test("an export carries every reader of files if its user can choose a file", () => {
    const exported = (type) => namesOf(exportedFeatures({ code: `declareOptions({ a: { type: "${type}" } })` }, TABLE));
    expect([exported("file"), exported("text")]).toEqual([["byFile"], []]);
  });

  test("packs that hold more than can be searched count as holding everything", () => {
    const bomb = packOf({ noise: new Uint8Array(300_000) }, false).subarray(0, -1);
    expect(needs({ files: filesOf({ a: bomb, b: packOf({}) }) })).toEqual(["byFile"]);
  });
});

describe("a cart", () => {
  const loading = (bytes) => `${opening()} export const loaded = new S.smTTFont().loadTTFFromMemory(${bytes}, 12);`;
  const MADE_AT_RUN_TIME = {
    "main.ts": loading(`S.readFile("scrambled").map((byte) => byte ^ 1)`),
    scrambled: WOFF2_FONT.map((byte) => byte ^ 1),
  };

  test("gets a feature for a file in a pack, or in an option", async () => {
    const inPack = await startCart({
      "main.ts": loading(`((pack) => (pack.openDtp("a.dtp"), pack.getFilePtr("f")))(new S.smDtpFileR())`),
      "a.dtp": packOf({ f: WOFF2_FONT }),
    });
    const start = { ...DEFAULT_START, options: new Map([["font", "f"]]), files: new Map([["font", WOFF2_FONT]]) };
    const inOption = await startCart(loading(`S.declareOptions({ font: { type: "file" } }).font.data`), { start });
    expect([inPack.exports().loaded, inOption.exports().loaded]).toEqual([true, true]);
  });

  test("does not get one that only an earlier cart loaded, and is told how to ask for it", async () => {
    const asking = await startCart({ ...MADE_AT_RUN_TIME, "cart.json": '{ "features": ["woff2"] }' });
    const silent = await startCart(MADE_AT_RUN_TIME);
    expect([asking.exports().loaded, silent.exports().loaded]).toEqual([true, false]);
    expect(silent.lines("warning")).toEqual([expect.stringContaining('Add "features": ["woff2"] to cart.json')]);
  });

  test("keeps its list when packed with another entry, and hears of a name that is not known", () => {
    const files = filesOf({ "game.ts": "", "cart.json": '{ "features": ["wof2"] }' });
    const { manifest, warnings } = openCart(packCart(cartFromFiles(files, "a", "game.ts")), "a.dtp");
    expect(manifest.features).toEqual(["wof2"]);
    expect(warnings).toEqual([expect.stringMatching(/^cart.json: this console has no feature "wof2". It has .*woff2/)]);
  });
});

test("an export holds the features of its cart with their licences, and no others", async () => {
  async function exportOf(files) {
    const cart = cartFromFiles(filesOf({ "main.ts": "", ...files }), "a");
    const features = await readExportedFeatures(cart, { code: "" }, readFirmware);
    const template = "{{title}}{{cart}}{{features}} {{featureNotices}}{{sources}}{{links}}{{tools}}";
    const page = exportedPage(template, "", new Uint8Array(), features);
    const pack = readPack(Buffer.from(page.slice(0, page.indexOf(" ")), "base64"), "page");
    return [pack.entries.map(({ path }) => path), page.includes("brotli-dec-wasm")];
  }
  expect(await exportOf({})).toEqual([[], false]);
  expect(await exportOf({ f: WOFF2_FONT })).toEqual([["features/woff2/brotli.wasm", "features/woff2/host.js"], true]);
});

describe("a feature of a row and its entries", () => {
  const SAMPLE = {
    name: "sample",
    host: "test/fixtures/features/host.ts",
    isDevice: true,
    sandbox: "test/fixtures/features/sandbox.ts",
  };

  async function built() {
    const folder = folderWith({});
    await buildFeature(SAMPLE, folder);
    return { folder, loader: new FeatureLoader(folderSource(folder)) };
  }

  test("adds its device, whose errors the host knows", async () => {
    const features = await (await built()).loader.load([SAMPLE]);
    const cart = await startCart({ "main.ts": "", a: "1" }, { features });
    cart.machine.replaceFiles(filesOf({ a: "2" }));
    expect(cart.lines("warning")).toEqual(["a: the sample feature refuses it"]);
  });

  test("offers its module, which uses the sandbox's own SDK", async () => {
    const features = await (await built()).loader.load([SAMPLE]);
    const code = 'import { sizeOf } from "smelt/sample"; export const size = sizeOf("a");';
    const program = { code, map: '{ "version": 3, "sources": [], "names": [], "mappings": "" }' };
    expect((await startCart({ "main.ts": "", a: "four" }, { features, program })).exports()).toEqual({ size: 4 });
    await expect(startCart("", { program })).rejects.toThrow('not "smelt/sample"');
  });

  test("that cannot be fetched stops the start, and is tried again", async () => {
    const { folder, loader } = await built();
    const module = join(folder, "features/sample/sandbox.js");
    renameSync(module, `${module}.away`);
    await expect(loader.load([SAMPLE])).rejects.toThrow(/^The feature "sample" is needed, and could not be loaded/);
    renameSync(`${module}.away`, module);
    expect((await loader.load([SAMPLE])).modules).toEqual(new Map([["smelt/sample", readFileSync(module, "utf8")]]));
  });
});
