// The level, as a Tiled map.
import { zlibSync } from "fflate";
import { encodeText } from "../../../runner/base/text.ts";
import { clouds, seededRandom } from "../kit/index.ts";
import { GRASSES, GRAVES, LITTERS, SHEET_COLUMNS, TILE, TILES } from "./tiles.ts";

const SIDE = 96;
const MIDDLE = SIDE / 2;
/** Where the roads cross, each way. Lamps stand at all the crossings but the middle one. */
const ROADS = [20, MIDDLE, 76];

type Cell = (column: number, row: number) => number | undefined;

const awayFromRoad = (at: number): number => Math.min(...ROADS.map((road) => Math.abs(at - road)));

function isPaved(x: number, y: number): boolean {
  if (Math.max(Math.abs(x - MIDDLE), Math.abs(y - MIDDLE)) > 32) return false;
  const wander = (along: number): number => 1.6 * Math.sin(along / 4.456);
  const isOnRoad = Math.min(awayFromRoad(x + wander(y - MIDDLE)), awayFromRoad(y + wander(x - MIDDLE))) < 1.3;
  return isOnRoad || Math.hypot(awayFromRoad(x), awayFromRoad(y)) < 3.6 || Math.hypot(x - MIDDLE, y - MIDDLE) < 5.4;
}

function cornersOf(covers: (x: number, y: number) => boolean, column: number, row: number): number {
  return [0, 1, 2, 3].reduce(
    (bits, corner) => bits | (Number(covers(column + (corner & 1), row + (corner >> 1))) << corner),
    0,
  );
}

/** What stands in each cell: the first tile of its run. */
function placeObstacles(random: () => number): Map<number, number> {
  const placed = new Map<number, number>();
  const put = (column: number, row: number, tile: number): void => {
    if (cornersOf(isPaved, column, row) === 0 && !placed.has(row * SIDE + column))
      placed.set(row * SIDE + column, tile);
  };
  for (let along = 0; along < SIDE; along++) {
    for (const edge of [0, SIDE - 1]) placed.set(edge * SIDE + along, TILES.wall).set(along * SIDE + edge, TILES.wall);
  }
  // A ruined yard of graves in each quarter, with gaps in every side.
  for (const [left, top] of [26, 54].flatMap((x) => [26, 54].map((y) => [x, y]))) {
    for (let along = 0; along <= 16; along++) {
      if ((along >= 4 && along <= 6) || (along >= 10 && along <= 12)) continue;
      for (const edge of [0, 16]) {
        put(left + along, top + edge, TILES.wall);
        put(left + edge, top + along, TILES.wall);
      }
    }
    for (let row = 3; row < 16; row += 3) {
      for (let column = 3; column < 15; column += 2)
        if (random() < 0.5) put(left + column, top + row, TILES.grave + Math.floor(random() * GRAVES));
    }
  }
  const hasRoom = (column: number, row: number, reach: number): boolean =>
    [...placed.keys()].every(
      (cell) => Math.max(Math.abs((cell % SIDE) - column), Math.abs(Math.floor(cell / SIDE) - row)) > reach,
    );
  for (let tries = 0; tries < 900; tries++) {
    const [column, row, kind] = [
      2 + Math.floor(random() * (SIDE - 4)),
      3 + Math.floor(random() * (SIDE - 5)),
      random(),
    ];
    if (!hasRoom(column, row, 2)) continue;
    put(
      column,
      row,
      kind < 0.35 ? TILES.yew : kind < 0.55 ? TILES.deadTree : TILES.grave + Math.floor(random() * GRAVES),
    );
  }
  return placed;
}

function tileLayer(name: string, id: number, cell: Cell): object {
  const tiles = Uint32Array.from(
    { length: SIDE * SIDE },
    (_, at) => (cell(at % SIDE, Math.floor(at / SIDE)) ?? -1) + 1,
  );
  const data = Buffer.from(zlibSync(new Uint8Array(tiles.buffer))).toString("base64");
  return {
    id,
    name,
    type: "tilelayer",
    x: 0,
    y: 0,
    width: SIDE,
    height: SIDE,
    opacity: 1,
    visible: true,
    encoding: "base64",
    compression: "zlib",
    data,
  };
}

function withShape(id: number, x: number, y: number, width: number, height: number): object {
  const objects = [{ id: 1, name: "", type: "", x, y, width, height, rotation: 0, visible: true }];
  return {
    id,
    objectgroup: { name: "", type: "objectgroup", draworder: "index", x: 0, y: 0, opacity: 1, visible: true, objects },
  };
}

/** The run of 16 tiles from `first` as terrain for the map editor. `bits` has each side's and corner's, from the top. */
function terrain(name: string, color: string, type: string, first: number, bits: readonly number[]): object {
  const wangtiles = Array.from({ length: 15 }, (_, at) => ({
    tileid: first + at + 1,
    wangid: bits.map((bit) => Number(((at + 1) & bit) !== 0)),
  }));
  const tile = type === "edge" ? first : first + 15;
  return { name, type, tile, colors: [{ name, color, tile, probability: 1 }], wangtiles };
}

export function graveyard(): Uint8Array {
  const random = seededRandom(7);
  const placed = placeObstacles(random);
  const at: Cell = (column, row) => (column >= 0 && column < SIDE ? placed.get(row * SIDE + column) : undefined);
  const isTree = (tile?: number): tile is number => tile === TILES.yew || tile === TILES.deadTree;
  const trunkOf = (tree: number): number => tree + 2 * SHEET_COLUMNS + 1;
  const patch =
    (first: number, covers: (x: number, y: number) => boolean): Cell =>
    (column, row) =>
      cornersOf(covers, column, row) ? first + cornersOf(covers, column, row) : undefined;
  /** The part of a tree that is `rise` rows above its trunk. */
  const treePart = (column: number, row: number, rise: number): number | undefined => {
    const side = [-1, 0, 1].find((step) => isTree(at(column - step, row + rise)));
    return side === undefined ? undefined : trunkOf(at(column - side, row + rise) ?? 0) + side - rise * SHEET_COLUMNS;
  };
  const cells: Record<string, Cell> = {
    grass: () => TILES.grass + Math.floor(random() ** 2 * GRASSES),
    moss: patch(TILES.moss, (x, y) => clouds(x / SIDE, y / SIDE, { cells: 12, octaves: 2 }) > 0.54),
    paths: patch(TILES.path, isPaved),
    litter(column, row) {
      if (at(column, row) !== undefined) return undefined;
      if (at(column, row - 1) === TILES.wall) return TILES.shade;
      const isLittered = cornersOf(isPaved, column, row) === 0 && random() < 0.07;
      return treePart(column, row, 0) ?? (isLittered ? TILES.litter + Math.floor(random() * LITTERS) : undefined);
    },
    walls(column, row) {
      const tile = at(column, row);
      if (tile !== TILES.wall) return isTree(tile) ? trunkOf(tile) : tile;
      const beside = [at(column, row - 1), at(column + 1, row), at(column, row + 1), at(column - 1, row)];
      return beside.reduce((sum: number, other, side) => sum + (other === TILES.wall ? 1 << side : 0), TILES.wall);
    },
    canopy: (column, row) => treePart(column, row, 1) ?? treePart(column, row, 2),
  };
  const layers = Object.entries(cells).map(([name, cell], index) => tileLayer(name, index + 1, cell));
  const objects = ROADS.flatMap((x) => ROADS.map((y) => [x, y])).map(([x, y], index) => {
    const isStart = x === MIDDLE && y === MIDDLE;
    const names = { name: isStart ? "start" : "", type: isStart ? "" : "lamp" };
    return {
      id: index + 1,
      ...names,
      point: true,
      x: x * TILE,
      y: y * TILE,
      width: 0,
      height: 0,
      rotation: 0,
      visible: true,
    };
  });
  const solid = [{ name: "solid", type: "bool", value: true }];
  const [corners, sides] = [
    [0, 2, 0, 8, 0, 4, 0, 1],
    [1, 0, 2, 0, 4, 0, 8, 0],
  ];
  const notes = [
    ...Array.from({ length: 16 }, (_, wall) => ({ id: TILES.wall + wall, properties: solid })),
    ...Array.from({ length: GRAVES }, (_, grave) => withShape(TILES.grave + grave, 4, 8, 8, 6)),
    ...[TILES.yew, TILES.deadTree].map((tree) => withShape(trunkOf(tree), 4, 6, 8, 8)),
  ];
  const image = { image: "art/tiles.png", imagewidth: SHEET_COLUMNS * TILE, imageheight: 8 * TILE };
  const size = { tilewidth: TILE, tileheight: TILE };
  const map = {
    type: "map",
    version: "1.10",
    orientation: "orthogonal",
    renderorder: "right-down",
    infinite: false,
    width: SIDE,
    height: SIDE,
    ...size,
    nextlayerid: layers.length + 2,
    nextobjectid: objects.length + 1,
    tilesets: [
      {
        firstgid: 1,
        name: "graveyard",
        ...image,
        ...size,
        columns: SHEET_COLUMNS,
        tilecount: 8 * SHEET_COLUMNS,
        margin: 0,
        spacing: 0,
        tiles: notes,
        wangsets: [
          terrain("Moss", "#ffc83d", "corner", TILES.moss, corners),
          terrain("Path", "#4f9dff", "corner", TILES.path, corners),
          terrain("Wall", "#ff5f5f", "edge", TILES.wall, sides),
        ],
      },
    ],
    layers: [
      ...layers,
      {
        id: layers.length + 1,
        name: "places",
        type: "objectgroup",
        draworder: "topdown",
        x: 0,
        y: 0,
        opacity: 1,
        visible: true,
        objects,
      },
    ],
  };
  return encodeText(`${JSON.stringify(map, null, 1)}\n`);
}
