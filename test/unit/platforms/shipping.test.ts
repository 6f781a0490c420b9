import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { encodeText } from "../../../runner/base/text.ts";
import { packInPicture, pictureWithPack } from "../../../runner/formats/archive/pack-picture.ts";
import { cartFromFiles, openCart, packCart } from "../../../runner/formats/cart/cart.ts";
import { exportedApp } from "../../../runner/formats/export/app.ts";
import { iconOf } from "../../../runner/formats/export/pictures.ts";
import { decodeImage } from "../../../runner/formats/image/decode.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { blankImage } from "../../../runner/formats/image/rgba-image.ts";
import { decodeBackup, encodeBackup } from "../../../runner/formats/storage/backup.ts";
import { readCart } from "../../../runner/node/cart-source/read-cart.ts";
import { marginsFor } from "../../../runner/player/view/touch-layout.ts";
import { folderWith, load, looping } from "../../support/carts/test-cart.ts";
import { damaged, expectOnlyOurErrors } from "../../support/fuzz.ts";
import { filesOf } from "../../support/machine.ts";
import { runNode, SMELT } from "../../support/processes.ts";
import { decode } from "../../support/render.ts";

const PACK = packCart(cartFromFiles(filesOf({ "main.ts": "" }), "a"));
const PICTURE = pictureWithPack(blankImage(2, 2), PACK);
const APP = { title: "A", page: "one", icon: blankImage(2, 2), offlineTemplate: "" };

describe("a cart as a picture", () => {
  test("shows the game to other programs, and opens wherever a .dtp does", async () => {
    const game = looping(
      "export const answer = 42;",
      "sm.smRenderBegin2D(); sm.smClrscr(0xff102030); sm.smRenderEnd();",
    );
    const art = encodePng(blankImage(1, 1));
    const folder = folderWith({ "game/main.ts": game["main.ts"], "game/art.png": art });
    const smelt = (...args) => runNode(folder, [SMELT, ...args]);
    expect(await smelt("pack", "game", "-f", "game.png")).toMatchObject({ code: 0, stderr: "" });
    const path = join(folder, "game.png");
    expect([...decode(path, "-f", "rawvideo", "-pix_fmt", "rgba").subarray(0, 4)]).toEqual([16, 32, 48, 255]);
    expect((await load(path)).exports.answer).toBe(42);
    expect(await smelt("unpack", "game.png", "-f", "copy")).toMatchObject({ code: 0 });
    expect(readdirSync(join(folder, "copy")).sort()).toEqual(["art.png", "main.ts"]);

    expect(await smelt("pack", "game", "-f", "game/art.png")).toMatchObject({ code: 2 });
    expect(new Uint8Array(readFileSync(join(folder, "game/art.png")))).toEqual(art);
  });

  test("says what is wrong with one that has lost its cart", () => {
    const flipped = PICTURE.map((byte, at) => (at === PICTURE.length - 20 ? ~byte : byte));
    expect(packInPicture(PICTURE, "a.png")).toEqual(PACK);
    expect(() => openCart(encodePng(blankImage(2, 2)), "a.png")).toThrow(/^a.png: .*no cart in it.*original PNG/);
    expect(() => openCart(PICTURE.subarray(0, -30), "a.png")).toThrow("a.png: it is truncated");
    expect(() => openCart(flipped, "a.png")).toThrow("a.png: it is corrupt");
    expectOnlyOurErrors(damaged(PICTURE), (bytes) => openCart(bytes, "a.png"));
  });

  test("like an exported app, is no part of the cart whose folder it lies in", async () => {
    const data = zipSync({ "index.html": new Uint8Array() });
    const folder = folderWith({ "main.ts": "", "a.png": PICTURE, "a.zip": exportedApp(APP), "data.zip": data });
    expect([...(await readCart(folder)).files.keys()]).toEqual(["data.zip", "main.ts"]);
  });
});

test("an app's worker changes with its page and only then, and its icon is the picture's middle", () => {
  const workerOf = (page) => unzipSync(exportedApp({ ...APP, page }))["offline.js"];
  expect(workerOf("one")).toEqual(workerOf("one"));
  expect(workerOf("one")).not.toEqual(workerOf("two"));
  const greys = [9, 0, 100, 9, 9, 0, 100, 9].flatMap((grey) => [grey, grey, grey, 255]);
  const redsAt = (side) =>
    [...decodeImage(iconOf({ width: 4, height: 2, data: Uint8Array.from(greys) }, side), "icon").data].filter(
      (_, at) => at % 4 === 0,
    );
  expect(redsAt(1)).toEqual([50]);
  expect(redsAt(4).slice(0, 4)).toEqual([0, 0, 100, 100]);
});

test("cart.json chooses touch controls and an export's tools, and a mistake there only warns", () => {
  const cartWith = (fields) => cartFromFiles(filesOf({ "main.ts": "", "cart.json": JSON.stringify(fields) }), "a");
  const good = cartWith({ touchControls: { A: "Jump", b: false, directions: true }, exportTools: ["capture"] });
  expect(good.manifest.touchControls).toEqual({ a: "Jump", directions: true });
  expect(good).toMatchObject({ warnings: [], manifest: { exportTools: ["capture"] } });
  expect(cartWith({ touchControls: false }).manifest.touchControls).toEqual({});
  for (const touchControls of ["soon", ["a"], { jump: "A" }, { a: 1 }, { a: "a label too long" }]) {
    const { manifest, warnings } = cartWith({ touchControls });
    expect([manifest.touchControls, warnings]).toEqual([undefined, [expect.stringMatching(/^cart.json: "touchC/)]]);
  }
  expect(cartWith({ exportTools: ["rewind"] }).warnings).toEqual([expect.stringContaining("takes true, or a list")]);
  expectOnlyOurErrors(fc.jsonValue(), (value) => cartWith({ touchControls: value, exportTools: value }));
});

test("touch controls go under the picture or beside it, and over it only where neither leaves enough", () => {
  const thumb = { width: 160, height: 220 };
  const marginsAt = (width, height) => marginsFor({ width, height }, { width: 320, height: 180 }, thumb, thumb);
  expect(marginsAt(390, 844)).toEqual([0, 0, 220]);
  expect(marginsAt(844, 390)).toEqual([160, 160, 0]);
  expect(marginsAt(1024, 900)).toEqual([0, 0, 220]);
  expect(marginsAt(420, 260)).toEqual([0, 0, 0]);
});

describe("a backup", () => {
  const files = filesOf({ "main.ts": "new", "art/é.txt": "kept" });
  const earlier = new Map(files).set("main.ts", encodeText("old"));
  const versions = [{ time: 1, label: "First", automatic: false, files: earlier }];
  const saves = new Map([["smelt-console/saves/a", "{}"]]);
  const backup = { projects: [{ id: "a", name: "../Moon 月", changedAt: 2, files, versions }], saves };
  const withIndex = (change) => {
    const members = unzipSync(encodeBackup(backup));
    const index = change(JSON.parse(new TextDecoder().decode(members["smelt-backup.json"])));
    return zipSync({ ...members, "smelt-backup.json": encodeText(JSON.stringify(index)) }, { level: 0 });
  };

  test("comes back whole, and holds each file once, where any unzipper finds it", () => {
    expect(decodeBackup(encodeBackup(backup), "b.zip")).toEqual(backup);
    expect(Object.keys(unzipSync(encodeBackup(backup))).sort()).toEqual([
      "history/2",
      "projects/1-Moon-月/art/é.txt",
      "projects/1-Moon-月/main.ts",
      "smelt-backup.json",
    ]);
  });

  test("sets nothing but saves, and is refused when it is newer or damaged", () => {
    const read = (change) => decodeBackup(withIndex(change), "b.zip");
    expect(read((index) => ({ ...index, saves: [["smelt.editor.theme", "x"], ...saves] })).saves).toEqual(saves);
    expect(() => read((index) => ({ ...index, version: 2 }))).toThrow(/^b.zip: .*needs a newer SMELT Console/);
    const withProject = (fields) => read((index) => ({ ...index, projects: [{ ...index.projects[0], ...fields }] }));
    expect(() => withProject({ files: [["a.ts", "gone"]] })).toThrow("b.zip: it is damaged: gone");
    expect(() => withProject({ files: [["../a.ts", "history/2"]] })).toThrow("b.zip");
    const field = fc.constantFrom("id", "name", "changedAt", "files", "versions");
    expectOnlyOurErrors(fc.tuple(field, fc.jsonValue()), ([key, value]) => withProject({ [key]: value }));
    expectOnlyOurErrors(damaged(withIndex((index) => index)), (bytes) => decodeBackup(bytes, "b.zip"));
  });
});
