import { describe, expect, test } from "vitest";
import { resizeMap } from "../../../editor/assets/map/edits/resize.ts";
import { turnedStamp } from "../../../editor/assets/map/edits/stamp.ts";
import { middleOf } from "../../../editor/assets/map/placing.ts";
import { addColour, addWangSet, PLACES, removeColour, setMarks } from "../../../editor/assets/map/terrain/wang-sets.ts";
import { apply } from "../../../runner/formats/map/affine.ts";
import { placeInCell } from "../../../runner/formats/map/tilesets.ts";
import { openMap, stampOf } from "../../support/map-editor.ts";
import { csvLayer, pngOf, TILED_FILES, tmxOf } from "../../support/maps.ts";

const GRIDS = {
  orthogonal: {},
  isometric: { orientation: "isometric" },
  staggered: { orientation: "staggered", staggerindex: "even" },
  "staggered by columns": { orientation: "staggered", staggeraxis: "x" },
  hexagonal: { orientation: "hexagonal", tilewidth: 104, tileheight: 120, hexsidelength: 60 },
  "hexagonal by columns": {
    orientation: "hexagonal",
    tilewidth: 120,
    tileheight: 104,
    hexsidelength: 60,
    staggeraxis: "x",
    staggerindex: "even",
  },
};

/** An empty map, whose tileset has 256 tiles. */
function blank(width, height, attributes = {}, more = "") {
  const layer = csvLayer(new Array(width * height).fill(0).join());
  const map = tmxOf(layer + more, { width, height, ...attributes });
  return openMap({ ...TILED_FILES, "tiles.png": SHEET, map }, "map");
}
const SHEET = pngOf(64, 64, () => [1, 2, 3]);
const shown = (editor) => editor.rows().map((row) => row.join(""));

test("a quick stroke has no gaps, is one step of undo, and Escape takes it back", () => {
  const editor = blank(5, 2);
  editor.drag("brush", [
    [0, 0],
    [4, 0],
    [4, 1],
  ]);
  expect(shown(editor)).toEqual(["11111", "00001"]);
  editor.drag(
    "eraser",
    [
      [0, 0],
      [2, 0],
    ],
    {},
    true,
  );
  expect(shown(editor)).toEqual(["11111", "00001"]);
  editor.session.undo();
  expect(shown(editor)).toEqual(["00000", "00000"]);
  expect(editor.session.canUndo).toBe(false);
});

test("a stamp is laid edge to edge, and repeats in a rectangle and a fill", () => {
  const editor = blank(6, 4);
  editor.state.choose({ stamp: stampOf([1, 2]) });
  editor.drag("brush", [
    [0, 0],
    [4, 0],
  ]);
  editor.state.choose({ stamp: stampOf([3], [4]) });
  editor.drag("rectangle", [
    [2, 1],
    [5, 3],
    [3, 3],
  ]);
  editor.drag("pick", [
    [1, 0],
    [2, 0],
  ]);
  editor.drag("fill", [[4, 1]]);
  expect(shown(editor)).toEqual(["121212", "003321", "004421", "003321"]);
});

test("a selection is moved, copied, flipped, deleted, and pasted into a map that numbers its tiles otherwise", () => {
  const editor = blank(5, 2);
  editor.state.choose({ stamp: stampOf([1, 2]) });
  editor.drag("brush", [[0, 0]]);
  editor.drag("select", [
    [0, 0],
    [1, 0],
  ]);
  editor.drag("select", [
    [0, 0],
    [3, 0],
    [1, 1],
  ]);
  editor.drag(
    "select",
    [
      [1, 1],
      [3, 0],
    ],
    { ctrl: true },
  );
  expect(shown(editor)).toEqual(["00012", "01200"]);
  editor.tiles.turn("across");
  const clipping = editor.tiles.copy();
  editor.tiles.remove();
  expect(shown(editor)).toEqual(["00000", "01200"]);
  const other = openMap(
    { ...TILED_FILES, other: tmxOf(csvLayer("0,0,0,0,0,0")).replace('firstgid="1"', 'firstgid="11"') },
    "other",
  );
  other.tiles.paste(clipping);
  other.drag("brush", [[0, 0]]);
  expect(other.rows()[0]).toEqual([0x8000000c, 0x8000000b, 0]);
});

test("a hidden or locked layer is not painted on", () => {
  for (const [key, value, reason] of [
    ["visible", false, "hidden"],
    ["locked", true, "locked"],
  ]) {
    const editor = blank(2, 1);
    editor.session.edit(({ layers }) => layers[0].part.set(key, value));
    expect(() => editor.drag("brush", [[0, 0]])).toThrow(reason);
  }
});

describe.each(Object.entries(GRIDS))("on a grid that is %s", (_, grid) => {
  test("a stamp is flipped and turned as a picture of it would be", () => {
    const { state } = blank(4, 4, grid);
    const { layout, tilesets } = state.document.map;
    const { tileset, picture } = tilesets.find(1);
    const degrees = state.lattice.isHexagonal ? 60 : 90;
    const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    const motions = {
      across: ({ x, y }) => ({ x: -x, y }),
      down: ({ x, y }) => ({ x, y: -y }),
      clockwise: ({ x, y }) => ({ x: x * cos - y * sin, y: x * sin + y * cos }),
    };
    /** The way from the tile 1 to the tile 2, and the ways that the first one's picture lies. */
    function ways({ x, y, w, cells }) {
      const [a, b] = [1, 2].map((number) => cells.findIndex((tile) => (tile & 255) === number));
      const [from, to] = [a, b].map((at) => middleOf(layout, { x: x + (at % w), y: y + Math.floor(at / w) }));
      const place = placeInCell(cells[a], tileset, picture, layout).with(4, 0).with(5, 0);
      const step = grid.orientation === "isometric" ? [] : [{ x: (to.x - from.x) / 50, y: (to.y - from.y) / 50 }];
      return [...step, apply(place, 1, 0), apply(place, 0, 1)];
    }
    let stamp = stampOf([1, 0, 0], [0, 0, 2]);
    for (const turn of ["clockwise", "across", "clockwise", "down", "clockwise", "clockwise", "across", "clockwise"]) {
      const expected = ways(stamp).map(motions[turn]);
      stamp = turnedStamp(stamp, turn, state.lattice);
      expect(ways(stamp)).toEqual(
        expected.map(({ x, y }) => ({ x: expect.closeTo(x, 1.5), y: expect.closeTo(y, 1.5) })),
      );
    }
    expect(ways(turnedStamp(turnedStamp(stamp, "clockwise", state.lattice), "anticlockwise", state.lattice))).toEqual(
      ways(stamp),
    );
  });

  test("an object stays on its tile when the map is resized", () => {
    const editor = blank(6, 6, grid, "<objectgroup/>");
    editor.drag("brush", [[3, 4]]);
    editor.state.choose({ layer: 1 });
    editor.drag("brush", [[3, 4]]);
    editor.session.edit((document) => resizeMap(document, { x: 1, y: -3, w: 9, h: 9 }));
    const { layout, layers } = editor.read();
    const corner = layout.corner(2, 7);
    expect(editor.rows()[7][2]).toBe(1);
    const across = grid.orientation === "isometric" ? layout.cellWidth / 2 : 0;
    expect(layers[1].objects[0].anchor).toEqual({ x: corner.x + across, y: corner.y + layout.cellHeight });
  });

  test.each(["corner", "edge", "mixed"])("terrain of the type %s joins up after any strokes", (type) => {
    const editor = withTerrain(blank(12, 12, grid), type);
    editor.drag("brush", [
      [3, 3],
      [8, 4],
      [5, 8],
    ]);
    editor.drag("rectangle", [
      [3, 6],
      [6, 8],
    ]);
    editor.drag("eraser", [
      [4, 3],
      [5, 7],
    ]);
    expect(editor.rows().flat().filter(Boolean).length).toBeGreaterThan(10);
    expect(mismatches(editor)).toEqual([]);
  });
});

/** The tile with the ID n has the colour at the places that are n's bits. */
function withTerrain(editor, type) {
  editor.session.edit(({ tilesets: [tileset] }) => {
    addWangSet(tileset, "ground", type);
    const [set] = tileset.part.list("wangsets");
    set.list("colors")[0].set("tile", 0);
    for (let id = 1; id < 256; id++) {
      const marks = PLACES.map((_, place) => (id >> place) & 1);
      const isBlob = marks.every(
        (mark, place) => place % 2 === 0 || !mark || (marks[place - 1] && marks[(place + 1) % 8]),
      );
      if ({ corner: !(id & 0x55), edge: !(id & 0xaa), mixed: isBlob }[type]) setMarks(set, id, marks);
    }
  });
  editor.state.choose({ terrain: { set: 0, colour: 1 } });
  return editor;
}

/** The cells whose marks differ from those of the cell beside or below, where they touch. */
function mismatches(editor) {
  const [rows, { lattice, wangSets }] = [editor.rows(), editor.state];
  const marksAt = ({ x, y }) =>
    rows[y]?.[x] !== undefined && (wangSets[0].marks.get(rows[y][x] - 1) ?? PLACES.map(() => 0));
  const cells = rows.flatMap((row, y) => row.map((_, x) => ({ x, y })));
  return cells.filter((cell) => {
    const [own, right, below] = [cell, lattice.step(cell, PLACES[2]), lattice.step(cell, PLACES[4])].map(marksAt);
    const differs = (other, pairs) => other && pairs.some(([mine, theirs]) => own[mine] !== other[theirs]);
    return (
      differs(right, [
        [1, 7],
        [2, 6],
        [3, 5],
      ]) ||
      differs(below, [
        [3, 1],
        [4, 0],
        [5, 7],
      ])
    );
  });
}

test("terrain of sides gives a cell on its own the terrain's tile, and joins it to the next", () => {
  const editor = withTerrain(blank(5, 3), "edge");
  editor.drag("brush", [[1, 1]]);
  expect(editor.rows()[1]).toEqual([0, 1, 0, 0, 0]);
  editor.drag("brush", [
    [2, 1],
    [3, 1],
  ]);
  expect(editor.rows()[1]).toEqual([0, 1 + 4, 1 + 4 + 64, 1 + 64, 0]);
});

test("a terrain that lies two steps from another gets the one between them round it", () => {
  const editor = blank(9, 9);
  editor.session.edit(({ tilesets: [tileset] }) => {
    addWangSet(tileset, "water", "corner");
    const [set] = tileset.part.list("wangsets");
    for (const name of ["sand", "grass"]) addColour(set, name);
    for (let id = 0; id < 32; id++)
      setMarks(
        set,
        id,
        PLACES.map((_, place) => (place % 2) * (1 + (id >> 4) + ((id >> (place >> 1)) & 1))),
      );
  });
  editor.state.choose({ terrain: { set: 0, colour: 1 } });
  editor.drag("fill", [[0, 0]]);
  editor.state.choose({ terrain: { set: 0, colour: 3 } });
  editor.drag("brush", [[4, 4]], { ctrl: true });
  const topLefts = editor.rows()[4].map((tile) => editor.state.wangSets[0].marks.get(tile - 1)[7]);
  expect(topLefts).toEqual([1, 1, 1, 2, 3, 3, 2, 1, 1]);
  expect(mismatches(editor)).toEqual([]);
  editor.session.edit(() => removeColour(editor.state.wangSets[0], 1));
  expect(editor.state.wangSets[0].marks.get(31)).toEqual([0, 2, 0, 2, 0, 2, 0, 2]);
});

test("terrain turns tiles where the tileset allows it, and reads that of old tilesets", () => {
  const tileset = (inside) => ({
    ...TILED_FILES,
    "set.tsx": TILED_FILES["set.tsx"].replace("</tileset>", `${inside}</tileset>`),
    map: tmxOf(csvLayer("0,0,0,0,0,0")),
  });
  const turning =
    '<transformations rotate="1"/><wangsets><wangset type="corner"><wangcolor/><wangtile tileid="2" wangid="0,0,0,1,0,0,0,0"/></wangset></wangsets>';
  const old = `<terraintypes><terrain name="a"/></terraintypes>${[",,,0", ",,0,", ",0,,", "0,,,"].map((each, id) => `<tile id="${id}" terrain="${each}"/>`).join("")}`;
  const [turned, plain] = [turning, old].map((inside) => {
    const editor = openMap(tileset(inside), "map");
    editor.state.choose({ tool: "brush", terrain: { set: 0, colour: 1 } });
    editor.dragPixels([[3.5, 3.5]]);
    return editor.rows().flat();
  });
  expect(turned).toEqual([3, 0xa0000003, 0, 0x60000003, 0xc0000003, 0]);
  expect(plain).toEqual([1, 2, 0, 3, 4, 0]);
});

test("objects are drawn, selected, moved, resized, turned, copied and erased", () => {
  const editor = blank(20, 20, {}, '<objectgroup offsetx="8"/>');
  const { state, objects, dragPixels } = editor;
  const saved = () => editor.read().layers[1].objects;
  const use = (tool, ...points) => {
    state.choose({ layer: 1, tool });
    dragPixels(points);
  };
  use("ellipse", [13, 5], [18, 9]);
  use("point", [40.4, 41.7]);
  for (const point of [
    [48, 8],
    [56, 8],
    [56, 16],
    [48, 8],
  ])
    use("polygon", point);
  expect(saved()).toMatchObject([
    { id: 1, shape: "ellipse", x: 12, y: 4, width: 8, height: 8 },
    { id: 2, shape: "point", x: 40, y: 42 },
    {
      id: 3,
      shape: "polygon",
      points: [
        { x: 48, y: 8 },
        { x: 56, y: 8 },
        { x: 56, y: 16 },
      ],
    },
  ]);
  use("select", [16, 8], [18, 9], [21, 12]);
  use("select", [16, 8], [10, 12]);
  expect(saved()[0]).toMatchObject({ x: 10, y: 12, width: 14, height: 4 });
  objects.turn("clockwise");
  expect(saved()[0]).toMatchObject({ x: 19, y: 7, rotation: Math.PI / 2 });
  use("select", [30, 0], [60, 50]);
  objects.paste(objects.copy(), undefined);
  use("eraser", [40, 42]);
  expect(saved().map(({ id, x }) => [id, x])).toEqual([
    [1, 19],
    [3, 48],
    [4, 44],
    [5, 52],
  ]);
  use("brush", [9, 61], [17, 61], [9, 61]);
  expect(
    saved()
      .slice(4)
      .map(({ tile, x, y }) => [tile, x, y]),
  ).toEqual([
    [1, 8, 60],
    [1, 12, 60],
    [1, 16, 60],
  ]);
  editor.session.undo();
  expect(saved()).toHaveLength(4);
});
