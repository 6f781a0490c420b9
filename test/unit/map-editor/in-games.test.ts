import { expect, onTestFinished, test } from "vitest";
import { addLayer } from "../../../editor/assets/map/edits/layers.ts";
import { setCollision } from "../../../editor/assets/map/edits/tilesets.ts";
import { hashAhead, hashFiles } from "../../../runner/base/hash.ts";
import { sharingBytes } from "../../../runner/console/live/version-files.ts";
import { readCart } from "../../../runner/node/cart-source/read-cart.ts";
import { loadCart } from "../../../runner/node/testing/index.ts";
import { openMap, stampOf } from "../../support/map-editor.ts";
import { csvLayer, TILED_FILES, texel, tmxOf } from "../../support/maps.ts";

const GAME = `import { loadMap } from "smelt";
import { openScreen, run, Walls } from "smelt/kit";
openScreen({ width: 12, height: 40 });
const map = loadMap("map.tmx");
const walls = new Walls(map);
export const body = { x: 1, y: 0, w: 2, h: 2 };
await run(() => { walls.walk(body, 0, 1); map.render(); });`;

test("strokes reach a running game, whose walls are the tiles marked solid, and rewinding shows each as it was", async () => {
  // Wide enough for its old versions to be kept as differences.
  const [width, height] = [1700, 10];
  const layers = ["back", "front"].map((name) => csvLayer(new Array(width * height).fill(0).join(), `name="${name}"`));
  const editor = openMap({ ...TILED_FILES, "map.tmx": tmxOf(layers.join(""), { width, height }) }, "map.tmx");
  editor.session.edit(({ tilesets }) => setCollision(tilesets[0], 0, "solid"));
  editor.drag("brush", [[2, 9]]);
  const cart = await loadCart({ ...Object.fromEntries(editor.files), "main.ts": GAME });
  onTestFinished(() => cart.dispose());

  cart.step();
  const pictures = [];
  for (const [layer, row, tile] of [
    [1, 3, 2],
    [1, 4, 3],
    [0, 6, 1],
  ]) {
    editor.state.choose({ layer, stamp: stampOf([tile]) });
    editor.drag("brush", [[0, row]]);
    expect(await cart.edit({ "map.tmx": editor.text() })).toMatchObject({ outcome: "assets" });
    cart.step(3);
    pictures.push([cart.snapshot(), cart.screen().data.slice()]);
  }
  cart.step(30);
  expect(cart.read("body").y).toBeCloseTo(6 * 4 - 2, 1);
  const redAt = (row) => cart.screen().data[4 * row * 12 * 4];
  expect([3, 4, 6].map(redAt)).toEqual([2, 3, 1].map((tile) => texel(tile, 0, 0)[0]));
  for (const [snapshot, picture] of pictures) {
    cart.restore(snapshot);
    cart.step();
    expect(cart.screen().data).toEqual(picture);
  }

  // A new layer cannot be swapped in. The walls must not be left with a map that the game no longer draws.
  editor.state.editLayers((document) => addLayer(document, "tilelayer"));
  expect((await cart.edit({ "map.tmx": editor.text() })).outcome).toMatch(/replay/);
});

test("the old versions of a large file are made again from the newest", () => {
  const versions = [];
  const bytesOf = (count) => Buffer.from(`${"a".repeat(70_000)}${"b".repeat(count)}${count}${"c".repeat(999)}`);
  for (let count = 0; count < 120; count++)
    versions.push(sharingBytes(new Map([["map", bytesOf(count)]]), versions.at(-1) ?? new Map()));
  // As if the collector had taken each one that is no longer held.
  const { deref } = WeakRef.prototype;
  WeakRef.prototype.deref = () => undefined;
  const read = versions.map((files) => files.get("map"));
  WeakRef.prototype.deref = deref;
  expect(read.filter((bytes, count) => !bytesOf(count).equals(bytes))).toEqual([]);
  expect(read.filter((bytes) => Buffer.isBuffer(bytes))).toHaveLength(3);
});

test("a large file has the same hash by either way", async () => {
  const [a, b] = [0, 1].map(() => new Map([["map", new Uint8Array(300_001).fill(7, 5).subarray(1)]]));
  await hashAhead(a);
  expect(hashFiles(a, () => true)).toBe(hashFiles(b, () => true));
});

test.each([
  ["platformer", "level.tmx", "ground", 0, [1, 13]],
  ["platformer", "level.tmx", "water", 2, [29, 13]],
  ["survivors", "graveyard.tmj", "paths", 0, [48, 48]],
  ["survivors", "graveyard.tmj", "walls", 0, [26, 26]],
])("in the example %s, terrain paints %s's %s as it is", async (name, path, layer, colour, cell) => {
  const editor = openMap(Object.fromEntries((await readCart(`carts/${name}`)).files), path);
  const { state } = editor;
  state.choose({ layer: state.document.layers.findIndex(({ model }) => model.data.name === layer) });
  const id = state.layer.cells.get(...cell) - 1;
  const before = editor.text();
  state.choose({ terrain: { set: state.wangSets.findIndex(({ marks }) => marks.has(id)), colour: colour + 1 } });
  editor.drag("brush", [cell], { ctrl: true });
  expect(editor.text()).toBe(before);
  const area = { x: cell[0] - 1, y: cell[1] - 1, w: 3, h: 3 };
  const tiles = state.layer.cells.read(area);
  editor.drag("eraser", [cell], { ctrl: true });
  expect(state.layer.cells.read(area).filter((tile, at) => tile !== tiles[at]).length).toBeGreaterThan(1);
});
