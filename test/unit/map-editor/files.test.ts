import { deflateSync, gunzipSync, gzipSync, inflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { deflatedCells } from "../../../editor/assets/map/document/deflate-writer.ts";
import { zstdOf } from "../../../editor/assets/map/document/zstd-writer.ts";
import { blankMap } from "../../../editor/assets/map/edits/blank-map.ts";
import { addLayer, duplicateLayer, moveLayer } from "../../../editor/assets/map/edits/layers.ts";
import { removeProperty, setProperty } from "../../../editor/assets/map/edits/properties.ts";
import { resizeMap } from "../../../editor/assets/map/edits/resize.ts";
import {
  addTileset,
  adjustTileset,
  needsAdjusting,
  removeTileset,
  setAnimation,
  setCollision,
} from "../../../editor/assets/map/edits/tilesets.ts";
import { followMapLinks } from "../../../editor/assets/map/moved-links.ts";
import { TiledFile } from "../../../editor/assets/map/syntax/tiled-file.ts";
import { unzstd } from "../../../runner/formats/archive/zstd.ts";
import { damaged, expectOnlyOurErrors, FUZZ } from "../../support/fuzz.ts";
import { filesOf } from "../../support/machine.ts";
import { openMap, stampOf } from "../../support/map-editor.ts";
import { csvLayer, pngOf, TILED_FILES, tilesetXml, tmxOf } from "../../support/maps.ts";

const CELLS = [1, 2, 3, 4, 0, 0];
const WORDS = Buffer.from(Uint32Array.from(CELLS).buffer);
const base64 = (bytes) => Buffer.from(bytes).toString("base64");
const xmlLayer = (attributes, data) => `<layer name="ground"><data${attributes}>${data}</data></layer>`;
const tmjOf = (layer, more = {}, indent = 1) =>
  JSON.stringify(
    {
      ...{
        height: 2,
        layers: [{ ...layer, height: 2, name: "ground", type: "tilelayer", width: 3 }],
        orientation: "orthogonal",
      },
      ...{
        tileheight: 4,
        tilesets: [{ firstgid: 1, source: "set.tsx" }],
        tilewidth: 4,
        type: "map",
        width: 3,
        ...more,
      },
    },
    null,
    indent,
  );

const PACKED = { zlib: deflateSync(WORDS), gzip: gzipSync(WORDS), zstd: zstdOf(Uint32Array.from(CELLS)), "": WORDS };
const FORMS = {
  csv: tmxOf(csvLayer("\n1,2,3,\n4,0,0\n")),
  "spaced csv": tmxOf(csvLayer(" 1 , 2, 3,\t4, 0, 0, ")),
  elements: tmxOf(
    xmlLayer("", CELLS.map((gid) => (gid ? `<tile gid='${gid}'></tile><!-- a -->` : "<tile/>")).join("\n")),
  ),
  "a JSON array": tmjOf({ data: CELLS }),
  "JSON on one line": tmjOf({ data: CELLS }, {}, 0),
  ...Object.fromEntries(
    Object.entries(PACKED).flatMap(([compression, bytes]) => [
      [
        `base64 ${compression}`,
        tmxOf(xmlLayer(` encoding="base64" compression="${compression}"`, `\n  ${base64(bytes)}\n `)),
      ],
      [`JSON base64 ${compression}`, tmjOf({ compression, data: base64(bytes), encoding: "base64" })],
    ]),
  ),
};

const open = (map, more = {}) => openMap({ ...TILED_FILES, map, ...more }, "map");
function paint(editor, cell, tile) {
  editor.state.choose({ stamp: stampOf([tile]) });
  editor.drag("brush", [cell]);
}

describe.each(Object.entries(FORMS))("a layer as %s", (_, text) => {
  test("keeps its encoding and all round it, and undo gives back the very bytes", () => {
    const editor = open(text);
    paint(editor, [1, 1], 0x80000003);
    expect(editor.rows()).toEqual([
      [1, 2, 3],
      [4, 0x80000003, 0],
    ]);
    const withoutCells = (each) =>
      each
        .replace(/(?<=>\s+|"data": ")[\w+/=]{16,}/, "")
        .replace(/<tile gid="2147483651"\/>/, "<tile/>")
        .replace("2147483651", "0");
    expect(withoutCells(editor.text())).toBe(withoutCells(text));
    editor.session.undo();
    expect(editor.text()).toBe(text);
    editor.session.redo();
    expect(editor.rows()[1][1]).toBe(0x80000003);
  });

  test("is resized, and a new layer is encoded like it", () => {
    const editor = open(text);
    editor.session.edit((document) => resizeMap(document, { x: 1, y: -1, w: 3, h: 2 }));
    editor.state.editLayers((document) => addLayer(document, "tilelayer", editor.state.layer));
    paint(editor, [2, 0], 4);
    expect([editor.rows(0), editor.rows(1)].flat(2)).toEqual([0, 0, 0, 2, 3, 0, 0, 0, 4, 0, 0, 0]);
    const [first, second] = editor.state.document.layers.map(({ part }) => [
      part.get("encoding"),
      part.get("compression") || "",
    ]);
    expect(second).toEqual(first);
  });
});

const ODD = `<?xml version='1.0' encoding="UTF-8"?>
<!DOCTYPE map SYSTEM "map.dtd">
<!-- by café -->
<map   orientation = 'orthogonal' width="3" height="2" tilewidth="4" tileheight="4" future="&lt;&#65;" >
	<editorsettings><export target="a.json"/></editorsettings>
	<tileset firstgid="1" source="set.tsx" />
	<unknown a="1"><![CDATA[ <layer> ]]></unknown >
	<layer name="ground"><data encoding="csv">1,2,3,
4,0,0</data></layer>
</map>
`;

test.each([
  ["UTF-8", (text) => Buffer.from(text)],
  ["a byte order mark and CRLF", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
  ["mixed line ends", (text) => Buffer.from(text.replace("\n", "\r\n"))],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["big-endian UTF-16 with no mark", (text) => Buffer.from(text, "utf16le").swap16()],
  ["Latin-1", (text) => Buffer.from(text.replace("UTF-8", "ISO-8859-1"), "latin1")],
])("a file in %s keeps all that we do not know, byte for byte", (_, encode) => {
  const editor = open(encode(ODD));
  paint(editor, [2, 1], 2);
  expect(Buffer.from(editor.files.get("map"))).toEqual(encode(ODD.replace("4,0,0", "4,0,2")));
  const name = `<"é'&> 森\n`;
  editor.session.edit(({ layers }) => layers[0].part.set("name", name));
  expect(editor.read().layers[0].data.name).toBe(name);
});

describe.each([
  ["XML", tmxOf('<layer name="ground"><data encoding="csv"/></layer>', { infinite: 1 })],
  ["JSON", tmjOf({ chunks: [], startx: 0, starty: 0 }, { infinite: true })],
  ["XML that is not yet in chunks", tmxOf(csvLayer("0,0,0,0,0,0"), { infinite: 1 })],
])("an infinite map in %s", (_, text) => {
  test("gains and loses chunks on any side", () => {
    const editor = open(text);
    paint(editor, [-17, -1], 2);
    paint(editor, [40, 3], 3);
    expect(editor.read().data).toMatchObject({ columns: 80, rows: 32, origin: { x: 128, y: 64 } });
    expect([editor.rows()[15][15], editor.rows()[19][72]]).toEqual([2, 3]);
    editor.drag("eraser", [[-17, -1]]);
    expect(editor.state.layer.part.list("chunks").map((chunk) => Number(chunk.get("x")))).toEqual([32]);
    for (let step = 0; step < 3; step++) editor.session.undo();
    expect(editor.text()).toBe(text);
  });
});

describe.each([
  ["XML", FORMS.csv, "set.tsx", tilesetXml()],
  [
    "JSON",
    FORMS["a JSON array"].replace("set.tsx", "set.tsj"),
    "set.tsj",
    JSON.stringify({ columns: 4, image: "tiles.png", name: "set", tileheight: 4, tilewidth: 4 }, null, 1),
  ],
])("in %s", (_, text, tilesetPath, tileset) => {
  const start = () => open(text, { [tilesetPath]: tileset.replace('name="set"', 'name="set" columns="4"') });

  test("layers are added, copied and moved through groups, with IDs of their own", () => {
    const { state, read } = start();
    const listed = () => read().layers.map(({ data, parent }) => `${data.name} in ${parent}`);
    const move = (step) =>
      state.editLayers((document) => {
        moveLayer(document, state.layer, step);
        return state.layer.part;
      });
    state.editLayers((document) => addLayer(document, "group", state.layer));
    state.editLayers((document) => addLayer(document, "objectgroup", state.layer));
    state.choose({ layer: 0 });
    move(1);
    expect(listed()).toEqual(["group in -1", "ground in 0", "objects in 0"]);
    state.editLayers((document) => duplicateLayer(document, state.layer));
    move(1);
    move(1);
    expect(listed()).toEqual(["group in -1", "ground in 0", "objects in 0", "ground 2 in -1"]);
    expect([...read().layers[3].tiles.toArray()]).toEqual(CELLS);
    expect(state.document.layers.map(({ part }) => Number(part.get("id") ?? 0))).toEqual([1, 0, 2, 3]);
  });

  test("properties of each type reach the game, and leave no trace when they are removed", () => {
    const editor = start();
    const given = {
      a: ["string", 'two\nlines & "more"'],
      b: ["int", -3],
      c: ["float", 0.5],
      d: ["bool", true],
      e: ["color", "#80102030"],
    };
    for (const [name, [type, value]] of Object.entries(given))
      editor.session.edit(({ root }) => setProperty(root, name, type, value));
    expect(editor.read().data.properties).toEqual({ a: given.a[1], b: -3, c: 0.5, d: true, e: 0x80102030 });
    for (const name of Object.keys(given)) editor.session.edit(({ root }) => removeProperty(root, name));
    expect(editor.text()).toBe(text);
  });

  test("an outside tileset is changed in its own file, and undone with the map", () => {
    const editor = start();
    const before = editor.text(tilesetPath);
    editor.session.edit(({ tilesets }) => setCollision(tilesets[0], 2, "solid"));
    editor.session.edit(({ tilesets }) => setAnimation(tilesets[0], 0, [{ id: 1, ms: 50 }]));
    expect(editor.read().tilesets.find(3).properties).toEqual({ solid: true });
    expect(editor.read().tilesets.find(1).animation).toEqual([{ tile: 2, ms: 50 }]);
    expect(editor.text()).toBe(text);
    editor.session.undo();
    editor.session.undo();
    expect(editor.text(tilesetPath)).toBe(before);
  });

  test("tiles stay the same pictures when a tileset's image grows, and go with their tileset", () => {
    const editor = start();
    const sheet = { width: 16, height: 4, tileWidth: 4, tileHeight: 4, margin: 0, spacing: 0 };
    editor.files.set("art/more.png", TILED_FILES["tiles.png"]);
    editor.session.edit((document) => addTileset(document, { path: "art/more.png", sheet }));
    editor.session.edit(({ tilesets }) => setCollision(tilesets[0], 2, "solid"));
    paint(editor, [2, 1], 0x40000006);
    editor.files.set(
      "tiles.png",
      pngOf(20, 8, () => [9, 9, 9]),
    );
    editor.session.follow(editor.files.get("map"));
    expect(needsAdjusting(editor.state.document, editor.state.tileset)).toBe(true);
    editor.session.edit((document) => adjustTileset(document, document.tilesets[0]));
    expect(needsAdjusting(editor.state.document, editor.state.tileset)).toBe(false);
    expect(editor.read().tilesets.find(editor.rows()[1][2])).toMatchObject({ tileset: { name: "more" }, index: 1 });
    editor.session.edit((document) => removeTileset(document, document.tilesets[0]));
    expect(editor.rows().flat()).toEqual([0, 0, 0, 0, 0, 0x4000000c]);
  });
});

test("a save from elsewhere is followed and can be undone, and a change that fails is not made", () => {
  const editor = open(FORMS.csv);
  paint(editor, [0, 0], 4);
  const painted = editor.text();
  editor.files.set("map", Buffer.from(painted.replace("4,0,0", "4,1,1")));
  editor.session.follow(editor.files.get("map"));
  expect(editor.state.layer.cells.get(2, 1)).toBe(1);
  expect(() => editor.session.edit(({ root }) => root.set("tilewidth", 0))).toThrow("tilewidth must be");
  editor.session.undo();
  expect(editor.text()).toBe(painted);
  expect(editor.state.layer.cells.get(2, 1)).toBe(0);
});

test("a new map links its image from its own folder", () => {
  const { store } = open(FORMS.csv);
  const size = { tileWidth: 4, tileHeight: 4 };
  const tileset = { path: "tiles.png", sheet: { width: 16, height: 4, ...size, margin: 0, spacing: 0 } };
  for (const [orientation, isInfinite] of [
    ["orthogonal", false],
    ["hexagonal", true],
  ]) {
    const bytes = blankMap(
      { ...store, path: "levels/a.tmx" },
      { orientation, columns: 5, rows: 2, ...size, isInfinite, tileset },
    );
    const editor = openMap({ ...TILED_FILES, "levels/a.tmx": bytes }, "levels/a.tmx");
    editor.drag(editor.state.chosen.tool, [[4, 1]]);
    expect(editor.text()).toContain('<image source="../tiles.png" width="16" height="4"/>');
    expect(editor.rows()[1][4]).toBe(1);
  }
});

test("a damaged map gets the console's own message", () => {
  expect(() => open(tmxOf(`${csvLayer("1,\n2,\n3,4,0,0")}\n<objectgroup><object x="a"/></objectgroup>`))).toThrow(
    "map:7: x must be a number",
  );
  expect(() => open(tmxOf(csvLayer("1,2")))).toThrow("needs 3 x 2 tiles");
  expect(() => open(FORMS["a JSON array"].slice(0, 200))).toThrow("not valid JSON");
  expect(() => open(tilesetXml())).toThrow("this is a Tiled tileset, not a map");
});

test("any damaged map is refused with our own error, or else written back as it was", () => {
  const samples = [ODD, FORMS.elements, FORMS["a JSON array"], FORMS["JSON base64 zlib"]].map((text) =>
    Buffer.from(text),
  );
  expectOnlyOurErrors(damaged(...samples), (bytes) => {
    open(bytes);
    expect(Buffer.from(new TiledFile("map", bytes).encode())).toEqual(Buffer.from(bytes));
  });
});

test("zlib and gzip give back a layer of many parts, before and after a stroke", () => {
  for (const [format, unpack] of [
    ["zlib", inflateSync],
    ["gzip", gunzipSync],
  ]) {
    const cells = new Uint32Array(100_000).map((_, at) => (at * at) % 13);
    for (const changed of [[], [5, 70_000], [99_999]]) {
      for (const at of changed) cells[at] = 77;
      expect(unpack(deflatedCells(cells, format, changed)).equals(Buffer.from(cells.buffer))).toBe(true);
    }
  }
});

test("maps and tilesets follow the files that move", () => {
  const layers = `<imagelayer><image source="./tiles.png"/><properties><property name="a" type="file" value="../out"/></properties></imagelayer>`;
  const files = filesOf({ ...TILED_FILES, "a.tmx": tmxOf(layers), "b.json": FORMS["a JSON array"], "bad.tmx": "<" });
  const after = (...moves) =>
    Object.fromEntries(
      [...followMapLinks(files, new Map(moves))].map(([path, bytes]) => [path, Buffer.from(bytes).toString()]),
    );
  expect(after(["tiles.png", "art/t.png"])).toEqual({
    "set.tsx": tilesetXml().replace("tiles.png", "art/t.png"),
    "a.tmx": tmxOf(layers.replace("./tiles.png", "art/t.png")),
  });
  expect(after(["b.json", "maps/b.json"])).toEqual({
    "maps/b.json": FORMS["a JSON array"].replace("set.tsx", "../set.tsx"),
  });
});

test("Zstandard gives back any cells, and packs a large layer small", () => {
  const runs = fc.array(fc.tuple(fc.oneof(fc.nat(3), fc.nat(2 ** 32 - 1)), fc.oneof(fc.nat(3), fc.nat(300))), {
    maxLength: 300,
    size: "max",
  });
  const roundTrip = (cells) =>
    Buffer.from(unzstd(zstdOf(cells), "a", cells.byteLength)).equals(Buffer.from(cells.buffer));
  fc.assert(
    fc.property(runs, (list) =>
      roundTrip(Uint32Array.from([7, ...list.flatMap(([tile, count]) => new Array(count).fill(tile))])),
    ),
    { ...FUZZ, numRuns: FUZZ.numRuns / 10 },
  );
  const large = new Uint32Array(100_000).map((_, at) => (at % 1000 < 500 ? 0 : at % 7));
  expect(roundTrip(large)).toBe(true);
  expect(zstdOf(large).length).toBeLessThan(4000);
});
