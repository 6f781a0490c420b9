import { deflateSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { layoutOf } from "../../../runner/formats/map/layouts.ts";
import { readMap } from "../../../runner/formats/map/read.ts";
import { gridsOf, LayerView } from "../../../runner/formats/map/view/layer-view.ts";
import { Region } from "../../../runner/formats/map/view/region.ts";
import { damaged, expectOnlyOurErrors, FUZZ } from "../../support/fuzz.ts";
import { otherToolsFiles, testWithOtherTools } from "../../support/inputs/other-tools.ts";
import { csvLayer, fields, ldtkOf, linkedFilesOf, TILED_FILES, tilesetXml, tmxOf } from "../../support/maps.ts";

const read = (map, more = {}, level = undefined) =>
  readMap("m", linkedFilesOf({ ...TILED_FILES, m: map, ...more }), level).map;

const TILES = [1, 2, 0, 0x80000003, 4, 0x20000001];
const WORDS = fields([4, ...TILES]);
const ZSTD = Buffer.from("KLUv/SQYwQAAAQAAAAIAAAAAAAAAAwAAgAQAAAABAAAgGsKx6g==", "base64");
const packed = (compression, bytes) =>
  tmxOf(`<layer><data encoding="base64" compression="${compression}">\n ${bytes.toString("base64")}\n</data></layer>`);
const tmj = (layer) =>
  JSON.stringify({
    orientation: "orthogonal",
    width: 3,
    height: 2,
    tilewidth: 4,
    tileheight: 4,
    tilesets: [{ firstgid: 1, source: "set.tsx" }],
    layers: [{ type: "tilelayer", ...layer }],
  });
const ENCODED = {
  csv: tmxOf(csvLayer(TILES.join(",\r\n"))),
  elements: tmxOf(
    `<layer><data>${TILES.map((gid) => (gid ? `<tile gid="${gid}"/>` : "<tile/>")).join("\n")}</data></layer>`,
  ),
  base64: packed("", WORDS),
  zlib: packed("zlib", deflateSync(WORDS)),
  gzip: packed("gzip", gzipSync(WORDS)),
  zstd: packed("zstd", ZSTD),
  json: tmj({ data: TILES }),
  "JSON with zstd": tmj({ data: ZSTD.toString("base64"), encoding: "base64", compression: "zstd" }),
  "UTF-16": Buffer.from(`\ufeff${tmxOf(csvLayer(TILES))}`, "utf16le"),
};

test.each(Object.entries(ENCODED))("reads a layer as %s", (_, map) => {
  expect([...read(map).layers[0].tiles.toArray()]).toEqual(TILES);
});

const OBJECTS = tmxOf(`<group offsetx="100"><objectgroup offsety="10">
  <object id="1" name="box" x="1" y="2" width="3" height="4" rotation="90"><properties>
    <property name="n" type="int" value="5"/><property name="on" type="bool" value="false"/>
    <property name="tint" type="color" value="#80102030"/><property name="next" type="file" value="a/../b.tmx"/>
    <property name="says">a &lt;\r\nb</property><property name="__proto__" value="x"/>
    <property name="stats" type="class"><properties><property name="hp" type="float" value="1.5"/></properties></property>
  </properties></object>
  <object id="2" x="5" y="5"><polyline points="0,0 2,-1"/></object>
  <object id="3" template="t/coin.tx" x="8" y="8"><properties><property name="worth" type="int" value="2"/></properties></object>
</objectgroup></group>`);
const OBJECT_FILES = {
  "set.tsx":
    tilesetXml(`<tile id="1" type="Coin"><properties><property name="shiny" type="bool" value="true"/></properties>
    <objectgroup><object x="0" y="0" width="1" height="2"/></objectgroup></tile>`),
  "t/coin.tx": `<template><tileset firstgid="5" source="../set.tsx"/><object name="coin" gid="${0x80000006}" width="8" height="8">
    <properties><property name="worth" type="int" value="1"/><property name="sound" type="file" value="c.ogg"/></properties></object></template>`,
};

test("objects have their shapes and properties, and those of their templates and tiles", () => {
  const [box, line, coin] = read(OBJECTS, OBJECT_FILES).layers[1].objects;
  expect(box).toMatchObject({ shape: "rectangle", x: 101, y: 12, width: 3, height: 4, rotation: Math.PI / 2 });
  expect(box.points.flatMap(({ x, y }) => [x, y])).toEqual([101, 12, 101, 15, 97, 15, 97, 12]);
  expect(JSON.stringify(box.properties)).toBe(
    `{"n":5,"on":false,"tint":${0x80102030},"next":"b.tmx","says":"a <\\nb","__proto__":"x","stats":{"hp":1.5}}`,
  );
  expect(line).toMatchObject({
    shape: "polyline",
    points: [
      { x: 105, y: 15 },
      { x: 107, y: 14 },
    ],
  });
  expect(coin).toMatchObject({
    name: "coin",
    type: "Coin",
    tile: 0x80000002,
    x: 108,
    y: 10,
    anchor: { x: 108, y: 18 },
  });
  expect(coin.properties).toEqual({ shiny: true, worth: 2, sound: "t/c.ogg" });
  expect(coin.shapes).toMatchObject([{ x: 114, y: 10, width: 2, height: 4 }]);
});

test("an isometric map's objects are where they are drawn", () => {
  const map = tmxOf('<objectgroup><object x="4" y="0" width="4" height="4"/></objectgroup>', {
    orientation: "isometric",
    tilewidth: 8,
  });
  const [{ shape, points }] = read(map).layers[0].objects;
  expect([shape, ...points.flatMap(({ x, y }) => [x, y])]).toEqual(["polygon", 12, 2, 16, 4, 12, 6, 8, 4]);
});

const chunk = (x, y) => `<chunk x="${x}" y="${y}" width="1" height="1">2</chunk>`;
const infinite = (...chunks) =>
  tmxOf(
    `<layer><data encoding="csv">${chunks.join("")}</data></layer><objectgroup><object x="-4" y="0"/></objectgroup>`,
    { infinite: 1 },
  );

test("an infinite map is moved to start at (0,0), and its empty parts take little room", () => {
  const { data, layers } = read(infinite(chunk(-1, 0), chunk(9000, 9000)));
  expect(data).toMatchObject({ columns: 9024, rows: 9008, origin: { x: 64, y: 0 } });
  expect([layers[0].tiles.get(15, 0), layers[0].tiles.get(9016, 9000), layers[1].objects[0].x]).toEqual([2, 2, 60]);
  expect(layers[0].tiles.byteLength).toBeLessThan(1_000_000);
});

test.each([
  [tmxOf(csvLayer("1,2,3")), 'm:4: the layer "ground" needs 3 x 2 tiles, and has only 3'],
  [tmxOf(csvLayer("1;2;3;4;1;2")), "tile 2 of the layer is not a tile's number"],
  [tmxOf(csvLayer("1,1,1,1,9,1")), 'at column 1, row 1 of the layer "ground", there is no tile 9'],
  [packed("zlib", deflateSync(Buffer.alloc(20_000_000))), "needs 3 x 2 tiles, and has more"],
  [packed("zstd", Buffer.concat([ZSTD, ZSTD])), "Zstandard data is corrupt"],
  [tmxOf(csvLayer(TILES, 'opacity="0,5"')), 'opacity must be a number, not "0,5"'],
  [tmxOf(csvLayer(TILES)).replace("set.tsx", "../set.tsx"), '"../set.tsx", which is outside the cart'],
  [tmxOf(csvLayer(TILES)).replace("set.tsx", "C:/set.tsx"), "which is outside the cart"],
  [tmxOf(csvLayer(TILES)).replace("set.tsx", "gone.tsx"), "m: it uses gone.tsx, and the cart has no such file"],
  ['<!DOCTYPE map [<!ENTITY a "b">]><map/>', "XML entities are not supported"],
  [tmxOf("<group>".repeat(200)), "elements may nest 100 deep at most"],
  [tmxOf(csvLayer(1), { width: 30000, height: 30000 }), "more than 67108864 cells"],
  [infinite(chunk(0, 0), chunk(99999, 0)), "the limit is 32768 each way"],
  [tilesetXml(), "this is a Tiled tileset, not a map"],
  [tmj({ data: TILES }).slice(0, -5), "m: it is not valid JSON"],
])("refuses a bad map, with the cause (%#)", (map, cause) => expect(() => read(map)).toThrow(cause));

test("a template cannot be multiplied without end", () => {
  const template = `<template><object name="${"x".repeat(1_000_000)}"/></template>`;
  const map = tmxOf(`<objectgroup>${'<object template="t.tx"/>'.repeat(100)}</objectgroup>`);
  expect(() => read(map, { "t.tx": template })).toThrow("bytes of objects and properties");
});

test("a missing tileset that no tile needs does not sink the map", () => {
  const map = tmxOf(`<tileset firstgid="9" source=":/automap-tiles.tsx"/>${csvLayer(TILES)}`);
  expect(read(map).layers[0].tiles.get(1, 0)).toBe(2);
});

test("LDtk: levels, entities, int grids and tags", () => {
  const { data, layers, tilesets } = read(ldtkOf());
  expect(layers.map((layer) => layer.data.name)).toEqual(["(background)", "Bare", "Walls", "Things"]);
  expect(data.levels).toMatchObject([{ name: "A" }, { name: "B", x: 12 }]);
  expect(layers[3].objects).toMatchObject([{ type: "Hero", x: 14, y: 2, anchor: { x: 16, y: 8 }, tags: ["actor"] }]);
  expect(layers[3].objects[0].properties).toEqual({ tint: 0xff102030, friends: ["f", null], goal: { cx: 1, cy: 2 } });
  expect([...layers[2].tiles.toArray()]).toEqual([0x80000002, 0x40000003, 0, 0, 0, 0]);
  expect([layers[2].data.valueNames, tilesets.find(3).properties]).toEqual([{ wall: 1 }, { Solid: true, data: "x" }]);
  const separate = { "world/B.ldtkl": '{ "layerInstances": [], "__bgColor": "#010203" }' };
  expect(read(ldtkOf(), separate, "B").data).toMatchObject({ width: 4, backgroundColor: 0xff010203 });
  expect(() => read(ldtkOf(), {}, "C")).toThrow('it has no level "C". Did you mean "A", "B"?');
});

const anyShape = fc.record({
  orientation: fc.constantFrom("orthogonal", "isometric", "staggered", "hexagonal"),
  columns: fc.integer({ min: 1, max: 6 }),
  rows: fc.integer({ min: 1, max: 6 }),
  tileWidth: fc.constantFrom(16, 30, 31),
  tileHeight: fc.constantFrom(12, 16, 17),
  hexSide: fc.constantFrom(4, 6),
  staggersColumns: fc.boolean(),
  staggersEven: fc.boolean(),
});

test("on any grid, the lines hold each cell once, and a cell's middle is in that cell", () => {
  const property = fc.property(anyShape, (shape) => {
    const layout = layoutOf(shape);
    const seen = new Set();
    for (let index = 0; index < layout.lines; index++) {
      const line = layout.line(index);
      for (let at = line.first; at < line.end; at++) {
        const [column, row] = [line.column + at * layout.columnStep, line.row + at * layout.rowStep];
        const { x, y } = layout.corner(column, row);
        const cell = layout.cellAt(x + layout.cellWidth / 2, y + layout.cellHeight / 2);
        const isRight = x === line.left + at * layout.stepX && y === Math.ceil(index * layout.stepY);
        if (isRight && cell.column === column && cell.row === row) seen.add(row * shape.columns + column);
      }
    }
    return seen.size === shape.columns * shape.rows;
  });
  fc.assert(property, FUZZ);
});

const VIEW = Region.within([
  [1, 0, 50],
  [-1, 0, 200],
  [0, 1, 50],
  [0, -1, 200],
]);

function readAndDraw(files) {
  const map = read(files.m, files);
  for (const layer of map.layers) new LayerView(map, layer).draw(gridsOf(layer), VIEW, 0, () => {});
}

test("a damaged map, tileset or template gives a map or our own error", () => {
  const maps = [...Object.values(ENCODED), OBJECTS, infinite(chunk(-1, 0), chunk(40, 3)), ldtkOf()];
  expectOnlyOurErrors(damaged(...maps.map((map) => Buffer.from(map))), (m) => readAndDraw({ ...OBJECT_FILES, m }));
  expectOnlyOurErrors(damaged(ZSTD), (bytes) => read(packed("zstd", Buffer.from(bytes))));
  for (const [path, text] of Object.entries(OBJECT_FILES)) {
    expectOnlyOurErrors(damaged(Buffer.from(text)), (bytes) =>
      readAndDraw({ ...OBJECT_FILES, m: OBJECTS, [path]: bytes }),
    );
  }
});

test("any value in place of one of a map's gives a map or our own error", () => {
  const odd = fc.constantFrom(
    "0",
    "-1",
    "0.5",
    "1e7",
    "1e999",
    "null",
    "[]",
    "{}",
    '""',
    "true",
    "[[1]]",
    "4294967295",
  );
  const changed = fc
    .tuple(fc.constantFrom(ldtkOf(), ENCODED.json, OBJECTS), fc.noBias(fc.nat()), odd)
    .map(([map, at, value]) => {
      const pattern = map[0] === "<" ? /(?<==")[^"]*/g : /(?<=: ?)("[^"]*"|[\d.]+)/g;
      let left = at % map.match(pattern).length;
      return map.replace(pattern, (old) => (left-- === 0 ? value : old));
    });
  expectOnlyOurErrors(changed, (m) => readAndDraw({ ...OBJECT_FILES, m }));
});

testWithOtherTools("every level of LDtk's samples loads, and Tiled's two forms agree", () => {
  const ldtk = otherToolsFiles("ldtk");
  const projects = Object.keys(ldtk).filter((path) => path.endsWith(".ldtk"));
  const levels = projects.flatMap((path) =>
    readMap(path, linkedFilesOf(ldtk)).map.data.levels.map(({ id }) => readMap(path, linkedFilesOf(ldtk), id).map),
  );
  expect(levels.filter(({ layers }) => layers.length > 1)).toHaveLength(20);
  const tiled = otherToolsFiles("tiled");
  for (const path of ["isometric_staggered_grass_and_water", "orthogonal-outside"]) {
    const [xml, json] = [".tmx", ".tmj"].map((ending) =>
      readMap(path + ending, linkedFilesOf(tiled)).map.layers.map(({ tiles, objects }) =>
        JSON.stringify([tiles?.toArray(), objects]),
      ),
    );
    expect(json).toEqual(xml);
  }
});
