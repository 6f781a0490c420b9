import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { packFiles, readPack, writePack } from "../../../runner/formats/archive/dtp.ts";
import { cartFromFiles, NotACartError, openCart, packCart, withoutTests } from "../../../runner/formats/cart/cart.ts";
import { createHeadlessMachine } from "../../../runner/node/headless.ts";
import { damaged, expectOnlyOurErrors } from "../../support/fuzz.ts";
import { readOriginal, testWithOriginals } from "../../support/inputs/original-files.ts";
import { filesOf } from "../../support/machine.ts";
import { numbered } from "./samples.ts";

const SOURCES = { "main.ts": "console.log(1);", "art/é.png": "pixels" };
const PROGRAM = { code: "console.log(1);", map: "{}" };
const cartOf = (sources, name = "ship", entry = undefined) => cartFromFiles(filesOf(sources), name, entry);
const zipOf = (sources) => zipSync(Object.fromEntries(filesOf(sources)));
const cart = cartOf(SOURCES);

test("a pack keeps the files, the hash and the program, gzipped or not", () => {
  const packed = packCart(cart, PROGRAM);
  for (const bytes of [packed, gunzipSync(packed)]) {
    expect(openCart(bytes, "renamed.bin")).toMatchObject({ files: cart.files, hash: cart.hash, program: PROGRAM });
  }
  expect(openCart(packCart(cart), "x.dtp").program).toBeUndefined();
});

test.each([
  ["main.ts", undefined],
  ["new.json", undefined],
  [".smelt/v1/program.js", undefined],
  ["art/é.png", PROGRAM],
])("the program after another tool replaces %s is %j", (path, program) => {
  const files = new Map(packFiles(readPack(packCart(cart, PROGRAM), "x"))).set(path, Buffer.from("2"));
  expect(openCart(writePack(files, { gzip: true }), "x.dtp").program).toEqual(program);
});

test("opens a zip as macOS makes it", () => {
  const zip = zipOf({
    "ship/": "",
    "ship/main.ts": SOURCES["main.ts"],
    "ship/art/e\u0301.png": "pixels",
    "ship/.DS_Store": "",
    "ship/.git/HEAD": "",
    "__MACOSX/ship/._main.ts": "",
  });
  expect(openCart(zip, "ship.zip")).toMatchObject({ files: cart.files, hash: cart.hash });
});

test("refuses hostile and broken zips", () => {
  const sized = (size) => {
    const zip = Buffer.from(zipOf({ "main.ts": " ".repeat(100_000) }));
    zip.writeUInt32LE(size, zip.indexOf("PK\x01\x02") + 24);
    return zip;
  };
  const link = zipSync({ "main.ts": [Buffer.from("../secret"), { os: 3, attrs: 0o120777 << 16 }] });
  expect(() => openCart(sized(10), "x.zip")).toThrow("size or CRC of main.ts");
  expect(() => openCart(sized(2 ** 31), "x.zip")).toThrow("more than the limit");
  expect(() => openCart(zipOf({ "../main.ts": "" }), "x.zip")).toThrow("leaves its folder");
  expect(() => openCart(link, "x.zip")).toThrow("symbolic link");
  expect(() => openCart(zipOf(SOURCES).subarray(0, 90), "x.zip")).toThrow("truncated");
});

test("the hash follows names, contents and the entry, but not tests", () => {
  const tests = { "main.test.ts": "", "win.smreplay": "", "__screenshots__/a.png": "", "test/util.ts": "" };
  expect(cartOf({ ...SOURCES, ...tests }, "other").hash).toBe(cart.hash);
  expect(withoutTests(cartOf({ ...SOURCES, ...tests })).files).toEqual(cart.files);
  const two = { ...SOURCES, "b.ts": "" };
  const others = [
    cart,
    cartOf({ ...SOURCES, "art/é.png": "Pixels" }),
    cartOf({ ...SOURCES, "c.ts": "" }),
    cartOf(two),
    cartOf(two, "ship", "b.ts"),
  ];
  expect(new Set(others.map(({ hash }) => hash)).size).toBe(others.length);
});

test("saves follow the id, else the title and author, else a folder's name or a pack's contents", () => {
  const folderId = (code, name) => cartOf({ "main.ts": code }, name).manifest.id;
  const packId = (code, json = {}) =>
    openCart(packCart(cartOf({ "main.ts": code, "cart.json": JSON.stringify(json) })), "game.dtp").manifest.id;
  expect(packId("1", { id: "mine", title: "A" })).toBe("mine");
  expect(packId("1", { title: "A" })).toBe(packId("2", { title: "A" }));
  expect(packId("1", { title: "A" })).not.toBe(packId("1", { title: "A", author: "B" }));
  expect(packId("1")).not.toBe(packId("2"));
  expect(folderId("1", "ship")).toBe(folderId("2", "ship"));
  expect(folderId("1", "ship")).not.toBe(folderId("1", "boat"));
});

test("an entry chosen from outside survives packing", () => {
  const opened = openCart(packCart(cartOf({ ...SOURCES, "demo.ts": "" }, "x", "demo.ts"), PROGRAM), "x.dtp");
  expect(opened).toMatchObject({ manifest: { entry: "demo.ts" }, program: PROGRAM });
});

test("says what to do when the entry is not found", () => {
  expect(cartOf({ "Main.ts": "" })).toMatchObject({
    manifest: { entry: "Main.ts" },
    warnings: [expect.stringContaining("letter case")],
  });
  expect(() => cartOf({ "game.ts": "" })).toThrow('{ "entry": "game.ts" }');
  expect(() => cartOf({ ...SOURCES, "cart.json": '{"entry":"a.ts"}' })).toThrow("its entry, a.ts, is missing");
  expect(() => cartOf({ "a.png": "" })).toThrow(NotACartError);
});

testWithOriginals("a pack with no code is not a cart, and lists its files", () => {
  expect(() => openCart(readOriginal("blr3.dtp"), "blr3.dtp")).toThrow(/not a cart.*FreeMono\.ttf, lcdfont\.anm/);
});

test("npm packages do not count towards the 255 files of a pack", () => {
  const large = cartOf({ ...SOURCES, ...numbered(600, (n) => [`node_modules/big/${n}.js`, `${n}`]) });
  expect(openCart(packCart(large, PROGRAM), "x.dtp")).toMatchObject({ files: large.files, program: PROGRAM });
});

test("a cart packed by the first release still opens and plays", async () => {
  const released = openCart(
    readFileSync(new URL("../../fixtures/released/cart-v1.dtp", import.meta.url)),
    "cart-v1.dtp",
  );
  expect(released.manifest).toEqual({
    format: 1,
    id: "released-cart",
    title: "Released",
    author: "",
    entry: "main.ts",
    memory: 32,
  });
  expect(released.hash).toBe("df737f1c06a8fa48f7270dae58876b97e32633352bd1a9f11dffe7dc0d154582");
  expect(released.program).toBeDefined();
  for (const program of [released.program, undefined]) {
    const log = [];
    const machine = await createHeadlessMachine({ ...released, program }, { onLog: ({ text }) => log.push(text) });
    machine.start();
    machine.dispose();
    expect(log).toEqual(["42 still here"]);
  }
});

test("a damaged cart gives a cart or our own error", () => {
  expectOnlyOurErrors(damaged(zipOf(SOURCES), gunzipSync(packCart(cart, PROGRAM))), (bytes) => openCart(bytes, "x"));
});
