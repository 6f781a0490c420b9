import { BLEND_ALPHAADD, BLEND_ALPHABLEND, BLEND_MULTIPLY } from "../../../../sdk/protocol/constants.ts";
import { type smMapLayerLook, type smMapPoint, TILE_NUMBER } from "../../../../sdk/protocol/map-types.ts";
import { FileError } from "../../../base/errors.ts";
import { quoted } from "../../../base/text.ts";
import type { Fields } from "../../documents/fields.ts";
import { type Box, moving } from "../affine.ts";
import { type GridShape, layoutOf } from "../layouts.ts";
import { type Backdrop, type Layer, MAP_LIMITS, type MapLoad, plainLayerData, type TileMap, WHITE } from "../model.ts";
import { NewTiles } from "../new-tiles.ts";
import type { Block } from "../tile-grid.ts";
import type { Tilesets } from "../tilesets.ts";
import { colourOf } from "../values.ts";
import { readBlocks } from "./layer-data.ts";
import { type ObjectSetting, readObjects } from "./objects.ts";
import { isometricProjection } from "./outline.ts";
import { readProperties } from "./properties.ts";
import { Sources } from "./sources.ts";
import { readImage } from "./tileset.ts";

const KINDS = { tilelayer: "tiles", objectgroup: "objects", imagelayer: "image", group: "group" } as const;
const BLENDS = new Map(Object.entries({ normal: BLEND_ALPHABLEND, add: BLEND_ALPHAADD, multiply: BLEND_MULTIPLY }));
/** Tiled grows an infinite map by squares of this side. */
const GROWTH = 16;

interface Listed {
  readonly fields: Fields;
  readonly kind: (typeof KINDS)[keyof typeof KINDS];
  readonly parent: number;
  readonly blocks: readonly Block[];
}

function listLayers(load: MapLoad, map: Fields, withCells: boolean): Listed[] {
  const listed: Listed[] = [];
  function visit(owner: Fields, parent: number, depth: number): void {
    if (depth > MAP_LIMITS.groupDepth) throw owner.error(`groups nest more than ${MAP_LIMITS.groupDepth} deep`);
    for (const fields of owner.children("layers")) {
      const kind = KINDS[fields.choice("type", ["tilelayer", "objectgroup", "imagelayer", "group"])];
      const read = (): Block[] => readBlocks(fields, map, load.decodedCells);
      const blocks = kind === "tiles" && withCells ? load.known.blocksOf(fields, map, read) : [];
      const count = listed.push({ fields, kind, parent, blocks });
      if (count > MAP_LIMITS.layers) throw map.error(`it has more than ${MAP_LIMITS.layers} layers`);
      if (kind === "group") visit(fields, count - 1, depth + 1);
    }
  }
  visit(map, -1, 0);
  return listed;
}

function readShape(map: Fields): GridShape {
  if (map.get("orientation") === "oblique") throw map.error("oblique maps are not supported. Make it orthogonal");
  const orientation = map.choice("orientation", ["orthogonal", "isometric", "staggered", "hexagonal"]);
  const order = map.choice("renderorder", ["right-down", "right-up", "left-down", "left-up"], "right-down");
  return {
    orientation,
    columns: map.whole("width"),
    rows: map.whole("height"),
    tileWidth: map.whole("tilewidth", undefined, 1),
    tileHeight: map.whole("tileheight", undefined, 1),
    hexSide: orientation === "hexagonal" ? map.whole("hexsidelength", 0) : 0,
    staggersColumns: map.choice("staggeraxis", ["x", "y"], "y") === "x",
    staggersEven: map.choice("staggerindex", ["odd", "even"], "odd") === "even",
    drawsLeftwards: orientation === "orthogonal" && order.startsWith("left"),
    drawsUpwards: orientation === "orthogonal" && order.endsWith("up"),
  };
}

/** The cells that the map covers. An infinite map ends where its tiles do. */
function extentOf({ columns, rows }: GridShape, blocks: readonly Block[], isInfinite: boolean): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, cells } of blocks) {
    if (!isInfinite && x >= 0 && y >= 0 && x + width <= columns && y + cells.length / width <= rows) continue;
    for (let at = 0; at < cells.length; at++) {
      if (cells[at] === 0) continue;
      const [column, row] = [x + (at % width), y + Math.floor(at / width)];
      left = Math.min(left, column);
      top = Math.min(top, row);
      right = Math.max(right, column + 1);
      bottom = Math.max(bottom, row + 1);
    }
  }
  const [down, up] = [Math.floor, Math.ceil].map((round) => (cell: number) => round(cell / GROWTH) * GROWTH);
  if (isInfinite && left < right) return { left: down(left), top: down(top), right: up(right), bottom: up(bottom) };
  return {
    left: down(Math.min(0, left)),
    top: down(Math.min(0, top)),
    right: Math.max(columns, right),
    bottom: Math.max(rows, bottom),
  };
}

/** Clears the flags that stand on no tile. */
function clearBareFlags(cells: Uint32Array): void {
  for (let at = 0; at < cells.length; at++) if ((cells[at] & TILE_NUMBER) === 0) cells[at] = 0;
}

function checkTiles({ fields, blocks }: Listed, tilesets: Tilesets, unchecked: NewTiles): void {
  for (const { x, y, width, cells } of blocks) {
    clearBareFlags(cells);
    for (let at = unchecked.next(cells, 0); at >= 0; at = unchecked.next(cells, at + 1)) {
      const fault = tilesets.faultOf(cells[at]);
      if (fault instanceof FileError) throw fault;
      if (!fault) continue;
      const cell = `column ${x + (at % width)}, row ${y + Math.floor(at / width)}`;
      throw fields.error(`at ${cell} of the layer ${quoted(fields.name("name", ""))}, ${fault}`);
    }
  }
}

function readLook(load: MapLoad, layer: Fields): smMapLayerLook {
  const mode = layer.text("mode", "normal");
  if (!BLENDS.has(mode)) {
    load.files.warn(`${load.path}: the blend mode ${quoted(mode)} is drawn as normal. Maps have add and multiply`);
  }
  return {
    visible: layer.flag("visible", true),
    opacity: layer.number("opacity", 1),
    color: colourOf(layer, "tintcolor", WHITE),
    blend: BLENDS.get(mode) ?? BLEND_ALPHABLEND,
    offsetX: layer.number("offsetx", 0),
    offsetY: layer.number("offsety", 0),
    parallaxX: layer.number("parallaxx", 1),
    parallaxY: layer.number("parallaxy", 1),
  };
}

function readBackdrops(load: MapLoad, layer: Fields, origin: smMapPoint): Backdrop[] {
  const image = readImage(load, layer);
  const picture = image && load.images.orWarn(image);
  if (!picture) return [];
  // Old versions placed an image layer by x and y.
  const [x, y] = [origin.x + layer.number("x", 0), origin.y + layer.number("y", 0)];
  const [repeatsX, repeatsY] = [layer.flag("repeatx", false), layer.flag("repeaty", false)];
  return [{ picture, colour: WHITE, x, y, width: picture.w, height: picture.h, repeatsX, repeatsY }];
}

/** With an `extent`, the map covers those cells and its tile layers are empty. The map editor keeps their cells itself. */
export function readTiled(load: MapLoad, map: Fields, extent?: Box): TileMap {
  const stated = readShape(map);
  const sources = new Sources(load, map);
  const listed = listLayers(load, map, !extent);
  const unchecked = new NewTiles();
  for (const layer of listed) checkTiles(layer, sources.tilesets, unchecked);

  const allBlocks = listed.flatMap(({ blocks }) => blocks);
  const { left, top, right, bottom } = extent ?? extentOf(stated, allBlocks, map.flag("infinite", false));
  const [columns, rows] = [right - left, bottom - top];
  if (Math.max(columns, rows) > MAP_LIMITS.side) {
    throw map.error(`it spans ${columns} x ${rows} cells, and the limit is ${MAP_LIMITS.side} each way`);
  }
  const layout = layoutOf({ ...stated, columns, rows });
  const [before, after] = [layoutOf(stated).corner(0, 0), layout.corner(0 - left, 0 - top)];
  const origin = { x: after.x - before.x, y: after.y - before.y };
  const { orientation, tileWidth, tileHeight } = stated;
  const projection =
    orientation === "isometric"
      ? isometricProjection(tileWidth, tileHeight, after.x + tileWidth / 2, after.y)
      : moving(origin.x, origin.y);
  const setting: ObjectSetting = { load, sources, layout, projection };

  const offsets: smMapPoint[] = [];
  const layers = listed.map(({ fields, kind, parent, blocks }): Layer => {
    const look = readLook(load, fields);
    const offset = { x: look.offsetX + (offsets[parent]?.x ?? 0), y: look.offsetY + (offsets[parent]?.y ?? 0) };
    offsets.push(offset);
    const own = { name: fields.name("name", ""), type: fields.name("class", ""), properties: readProperties(fields) };
    const layer = { data: load.data.weigh({ ...plainLayerData(layout), ...own, kind }), look, parent, layout };
    if (kind === "objects") return { ...layer, ...readObjects(setting, fields, offset) };
    if (kind === "image") return { ...layer, backdrops: readBackdrops(load, fields, origin) };
    if (kind === "group") return layer;
    const moved = blocks.map((block) => ({ ...block, x: block.x - left, y: block.y - top }));
    return {
      ...layer,
      tiles: load.known.gridOf(blocks, `${[left, top, right, bottom]}`, () => load.grid(layout, moved)),
    };
  });

  const [parallaxX, parallaxY] = [map.number("parallaxoriginx", 0), map.number("parallaxoriginy", 0)];
  return {
    data: load.data.weigh({
      orientation,
      columns,
      rows,
      tileWidth,
      tileHeight,
      width: layout.width,
      height: layout.height,
      origin,
      backgroundColor: colourOf(map, "backgroundcolor", 0),
      type: map.name("class", ""),
      properties: readProperties(map),
      level: null,
      levels: [],
    }),
    parallaxOrigin: parallaxX || parallaxY ? { x: parallaxX + origin.x, y: parallaxY + origin.y } : null,
    layout,
    tilesets: sources.tilesets,
    layers,
  };
}
