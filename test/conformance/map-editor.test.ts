// What the map editor writes, as Tiled's own programs and its example maps judge it.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { blankMap } from "../../editor/assets/map/edits/blank-map.ts";
import { addLayer } from "../../editor/assets/map/edits/layers.ts";
import { resizeMap } from "../../editor/assets/map/edits/resize.ts";
import { setCollision } from "../../editor/assets/map/edits/tilesets.ts";
import { addWangSet, setMarks } from "../../editor/assets/map/terrain/wang-sets.ts";
import { Scene } from "../../editor/assets/map/view/scene.ts";
import { decodeImage } from "../../runner/formats/image/decode.ts";
import { blankImage } from "../../runner/formats/image/rgba-image.ts";
import { otherToolsFiles, testWithOtherTools } from "../support/inputs/other-tools.ts";
import { startCart } from "../support/machine.ts";
import { openMap, stampOf } from "../support/map-editor.ts";
import { csvLayer, pngOf, TILED_FILES, tmxOf } from "../support/maps.ts";

const WITHOUT_SCREEN = { env: { ...process.env, QT_QPA_PLATFORM: "offscreen" }, stdio: "pipe" };
const hasTiled = spawnSync("tmxrasterizer", ["--version"], WITHOUT_SCREEN).status === 0;
if (!hasTiled) console.warn("Skipping the comparison of edited maps with Tiled: tmxrasterizer is not installed.");

/** Of a model, all but its cells. */
const meaningOf = (map) =>
  JSON.stringify(map, (key, value) => (key === "tiles" ? undefined : value instanceof Map ? [...value] : value));

testWithOtherTools("each of Tiled's examples takes a one-tile edit, and nothing else in it changes", () => {
  const files = otherToolsFiles("tiled");
  const paths = Object.keys(files).filter((path) => /\.tm[xj]$/.test(path));
  expect(paths.length).toBeGreaterThan(12);
  for (const path of paths) {
    const editor = openMap(files, path);
    const [before, text, index] = [editor.read(), editor.text(), editor.state.chosen.layer];
    const { cells, part, model } = editor.state.layer;
    if (cells) {
      const expected = before.layers.map(({ tiles }) => tiles?.toArray().join());
      const old = before.layers[index].tiles.toArray();
      const at = 2 * before.data.columns + 3;
      const tile = old[at] === 1 ? 0x80000001 : 1;
      expected[index] = old.with(at, tile).join();
      editor.state.choose({ stamp: stampOf([tile]) });
      editor.drag("brush", [[3, 2]]);
      const after = editor.read();
      expect(
        after.layers.map(({ tiles }) => tiles?.toArray().join()),
        path,
      ).toEqual(expected);
      expect(meaningOf(after), path).toBe(meaningOf(before));
    } else {
      // This one is all tile objects.
      editor.session.edit(() => part.list("objects")[0].set("gid", model.objects[0].tile + 2 ** 30));
      expect(editor.read().layers[index].objects[0].tile, path).toBe(model.objects[0].tile + 2 ** 30);
    }
    // One number or one run of base64 differs.
    const [was, now] = [text, editor.text()].map((each) => each.split(/([\w+/\\=]+)/));
    expect([now.length, now.filter((word, at) => word !== was[at]).length], path).toEqual([was.length, 1]);
    expect([...editor.files].filter(([name, bytes]) => bytes !== files[name]).map(([name]) => name)).toEqual([path]);
  }
});

const VIEWER = `import * as S from "smelt";
const sm = S.smGetInterface(3);
let map;
export function show(path) {
  map = S.loadMap(path);
  const [width, height] = [map.width, map.height];
  sm.smFinale(); sm.smVidMode(width, height, true); sm.smInit();
  sm.smTextureOpt(S.TPOT_NONPOT, S.TFLT_NEAREST);
  map = S.loadMap(path);
  sm.smRenderBegin2D(); sm.smClrscr(0xff000000); map.render(); sm.smRenderEnd();
}
sm.smInit();`;

/** Uses most of the tools, on the first tileset's first four tiles. */
function editThoroughly(editor) {
  const { state, session, tiles, drag } = editor;
  if (!state.document.frame.isInfinite) session.edit((document) => resizeMap(document, { x: -1, y: -1, w: 13, h: 12 }));
  state.choose({ stamp: stampOf([1, 2], [3, 4]) });
  drag("rectangle", [
    [0, 0],
    [4, 3],
  ]);
  for (const [turn, cell] of [
    ["clockwise", [7, 1]],
    ["across", [9, 3]],
    ["clockwise", [7, 5]],
  ]) {
    tiles.turn(turn);
    drag("brush", [cell]);
  }
  drag("select", [
    [0, 0],
    [2, 1],
  ]);
  drag("select", [
    [1, 1],
    [2, 8],
  ]);
  if (state.wangSets.length > 0) {
    state.choose({ terrain: { set: 0, colour: state.wangSets[0].colours.length } });
    drag("brush", [
      [5, 8],
      [10, 9],
    ]);
  }
  state.editLayers((document) => addLayer(document, "group", state.layer));
  state.editLayers((document) => addLayer(document, "tilelayer", state.layer));
  state.choose({ terrain: undefined, stamp: stampOf([2]) });
  drag("brush", [
    [1, 10],
    [11, 10],
  ]);
  state.editLayers((document) => addLayer(document, "objectgroup", state.layer));
  drag("brush", [[5, 5]]);
  session.edit(({ tilesets }) => setCollision(tilesets[0], 1, "solid"));
  // Tiled draws the other objects as outlines, and the game does not.
  const shapes = state.document.layers.filter(({ model }) => model.objects?.some(({ tile }) => !tile));
  for (const { part } of shapes) session.edit(() => part.set("visible", false));
}

function folderOf(files) {
  const folder = mkdtempSync(join(tmpdir(), "smelt-tiled-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [path, bytes] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  return folder;
}

/** The share of pixels that differ, with both on black. */
function shareOff(ours, theirs) {
  expect([ours.width, ours.height]).toEqual([theirs.width, theirs.height]);
  const level = ({ data }, at, channel) => (data[at + channel] * data[at + 3]) / 255;
  let count = 0;
  for (let at = 0; at < ours.data.length; at += 4) {
    for (let channel = 0; channel < 3; channel++) {
      if (Math.abs(level(ours, at, channel) - level(theirs, at, channel)) <= 4) continue;
      count++;
      break;
    }
  }
  return count / (ours.width * ours.height);
}

/** Compares both the game's picture and the editor's. `edited` has an editor by each map's path. */
async function expectDrawnAsTiledDoes(edited, tolerance) {
  const files = new Map([...edited.values()].flatMap((editor) => [...editor.files]));
  for (const [path, editor] of edited) files.set(path, editor.files.get(path));
  const [folder, cart] = [folderOf(files), await startCart({ ...Object.fromEntries(files), "main.ts": VIEWER })];
  for (const [path, editor] of edited) {
    execFileSync("tmxrasterizer", ["--no-smoothing", join(folder, path), join(folder, "out.png")], WITHOUT_SCREEN);
    const theirs = decodeImage(readFileSync(join(folder, "out.png")), "out.png");
    const { map, images, layers } = editor.state.document;
    const [saved, picture] = [editor.read().data, blankImage(theirs.width, theirs.height)];
    const corner = { x: map.data.origin.x - saved.origin.x, y: map.data.origin.y - saved.origin.y };
    new Scene(
      map,
      images,
      layers.map(({ cells }) => cells),
    ).draw(picture, corner, 1, 0);
    cart.call("show", path);
    expect.soft(shareOff(picture, theirs), `${path} in the editor`).toBeLessThanOrEqual(tolerance);
    expect.soft(shareOff(cart.machine.screen(), theirs), `${path} in a game`).toBeLessThanOrEqual(tolerance);
  }
}

test.skipIf(!hasTiled)("Tiled draws the maps that we make as we do, and reads their tilesets", async () => {
  const sources = { "tiles.png": pngOf(32, 8, (x, y) => [x * 8, y * 32, 255 - x * 4]) };
  const { store } = openMap({ ...TILED_FILES, ...sources, map: tmxOf(csvLayer("0,0,0,0,0,0")) }, "map");
  const size = { tileWidth: 8, tileHeight: 8 };
  const tileset = { path: "tiles.png", sheet: { width: 32, height: 8, ...size, margin: 0, spacing: 0 } };
  const edited = new Map();
  for (const [orientation, isInfinite, compression] of [
    ["orthogonal", false, ""],
    ["orthogonal", true, "zstd"],
    ["isometric", false, "zstd"],
    ["staggered", false, "gzip"],
  ]) {
    const path = `${edited.size}-${orientation}.tmx`;
    const text = Buffer.from(
      blankMap(store, { orientation, columns: 4, rows: 4, ...size, isInfinite, tileset }),
    ).toString();
    const editor = openMap({ ...sources, [path]: text }, path);
    editor.state.editLayers((document) => {
      const { part } = editor.state.layer;
      if (!compression) return part;
      document.root.remove("layers", part);
      part.set("encoding", "base64");
      part.set("compression", compression);
      return addLayer(document, "tilelayer");
    });
    editor.session.edit(({ tilesets: [own] }) => {
      addWangSet(own, "grass", "corner");
      setMarks(own.part.list("wangsets")[0], 3, [0, 1, 0, 1, 0, 1, 0, 1]);
    });
    editThoroughly(editor);
    if (isInfinite) editor.drag("brush", [[-3, -5]]);
    edited.set(path, editor);
  }
  await expectDrawnAsTiledDoes(edited, 0);

  const [[path, editor]] = edited;
  const folder = folderOf(editor.files);
  execFileSync("tiled", ["--export-map", "json", join(folder, path), join(folder, "out.tmj")], WITHOUT_SCREEN);
  expect(JSON.parse(readFileSync(join(folder, "out.tmj"), "utf8")).tilesets[0]).toMatchObject({
    tiles: [{ id: 1, properties: [{ name: "solid", type: "bool", value: true }] }],
    wangsets: [
      { type: "corner", colors: [{ name: "grass" }], wangtiles: [{ tileid: 3, wangid: [0, 1, 0, 1, 0, 1, 0, 1] }] },
    ],
  });
});

testWithOtherTools("Tiled draws its own examples as we do once we have edited them", async ({ skip }) => {
  skip(!hasTiled);
  const files = otherToolsFiles("tiled");
  const paths = ["orthogonal-outside.tmj", "isometric_grass_and_water.tmj", "hexagonal-mini.tmx"];
  const edited = new Map(paths.map((path) => [path, openMap(files, path)]));
  for (const editor of edited.values()) editThoroughly(editor);
  await expectDrawnAsTiledDoes(edited, 0.005);
});
