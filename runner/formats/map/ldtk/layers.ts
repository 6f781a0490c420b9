import { TILE_FLIPX, TILE_FLIPY } from "../../../../sdk/protocol/map-types.ts";
import { FileError } from "../../../base/errors.ts";
import type { Fields } from "../../documents/fields.ts";
import { moving } from "../affine.ts";
import { type Layout, layoutOf } from "../layouts.ts";
import { type Layer, MAP_LIMITS, type MapLoad, type Piece, PLAIN_LOOK, plainLayerData, WHITE } from "../model.ts";
import type { TileGrid } from "../tile-grid.ts";
import { colourOf } from "../values.ts";
import type { Definitions } from "./definitions.ts";
import { readEntity } from "./entities.ts";

const KINDS = { IntGrid: "intGrid", Entities: "objects", Tiles: "tiles", AutoLayer: "tiles" } as const;
const LEAST_SCALE = 0.01;

function gridFilledBy(load: MapLoad, layout: Layout, fill: (cells: Uint32Array) => void): TileGrid {
  const { columns, rows } = layout.shape;
  load.decodedCells.spend(columns * rows);
  const cells = new Uint32Array(columns * rows);
  fill(cells);
  return load.grid(layout, [{ x: 0, y: 0, width: columns, cells }]);
}

function fillValues(layer: Fields, cells: Uint32Array): void {
  if (!layer.has("intGridCsv")) {
    // Before LDtk 0.8 only the filled cells were listed, and values counted from 0.
    for (const cell of layer.children("intGrid"))
      cells[cell.whole("coordId", -1, 0, cells.length - 1)] = cell.whole("v") + 1;
    return;
  }
  const values = layer.list("intGridCsv");
  if (values.length !== cells.length) throw layer.error(`it needs ${cells.length} values, and has ${values.length}`);
  values.forEach((value, at) => {
    if (typeof value !== "number" || value >>> 0 !== value) throw layer.wrong("intGridCsv", "whole numbers");
    cells[at] = value;
  });
}

function readPieces(load: MapLoad, definitions: Definitions, layer: Fields, layout: Layout): Piece[] {
  const key = layer.get("__type") === "Tiles" ? "gridTiles" : "autoLayerTiles";
  if (!layer.has("__tilesetDefUid")) return [];
  const {
    sheet,
    first,
    columns,
    count,
    tileWidth: side,
    margin,
    spacing,
  } = definitions.tileset(layer, "__tilesetDefUid");
  if (sheet instanceof FileError && layer.list(key).length > 0) throw sheet;
  load.pieces.spend(layer.list(key).length);
  const definition = definitions.layerOf(layer);
  const { shape } = layout;
  // The pivot says where in its cell a tile of another size lies.
  const [shiftX, shiftY] = ["tilePivotX", "tilePivotY"].map((pivot) =>
    key === "gridTiles" ? definition.number(pivot, 0) * (shape.tileWidth - side) : 0,
  );
  return layer.children(key).map((placed): Piece => {
    const [x, y] = placed.numbers("px", 2);
    const [column, row] = placed.numbers("src", 2).map((source) => (source - margin) / (side + spacing));
    const index = row * columns + column;
    if (![column, row].every((at) => Number.isInteger(at) && at >= 0) || column >= columns || index >= count) {
      throw placed.error("src is not the corner of one of the tileset's tiles");
    }
    const flips = placed.whole("f", 0, 0, 3);
    const cell = layout.cellAt(x + Math.min(side, shape.tileWidth) / 2, y + Math.min(side, shape.tileHeight) / 2);
    const isInside = cell.column >= 0 && cell.column < shape.columns && cell.row >= 0 && cell.row < shape.rows;
    return {
      tile: first + index + (flips & 1 ? TILE_FLIPX : 0) + (flips & 2 ? TILE_FLIPY : 0),
      width: side,
      height: side,
      place: moving(x + shiftX, y + shiftY),
      opacity: placed.number("a", 1),
      owner: isInside ? cell.row * shape.columns + cell.column : -1,
    };
  });
}

export function readLayer(load: MapLoad, definitions: Definitions, layer: Fields): Layer {
  const definition = definitions.layerOf(layer);
  const kind = KINDS[layer.choice("__type", ["IntGrid", "Entities", "Tiles", "AutoLayer"])];
  const side = layer.whole("__gridSize", undefined, 1);
  const [columns, rows] = ["__cWid", "__cHei"].map((key) => layer.whole(key, undefined, 0, MAP_LIMITS.side));
  const layout = layoutOf({ orientation: "orthogonal", columns, rows, tileWidth: side, tileHeight: side });
  const offset = { x: layer.number("__pxTotalOffsetX", 0), y: layer.number("__pxTotalOffsetY", 0) };
  const [parallaxX, parallaxY] = ["parallaxFactorX", "parallaxFactorY"].map((key) => 1 - definition.number(key, 0));
  const values = definition.children("intGridValues").map((fields, at) => ({
    fields,
    value: fields.whole("value", at + 1),
    name: load.data.weigh(fields.name("identifier", "")),
  }));
  const valueNames = Object.fromEntries(values.filter(({ name }) => name).map(({ name, value }) => [name, value]));
  const common: Layer = {
    data: load.data.weigh({ ...plainLayerData(layout), name: layer.name("__identifier"), kind, valueNames }),
    look: {
      ...PLAIN_LOOK,
      visible: layer.flag("visible", true),
      opacity: layer.number("__opacity", 1),
      offsetX: offset.x,
      offsetY: offset.y,
      parallaxX,
      parallaxY,
    },
    parent: -1,
    layout,
    scale: definition.flag("parallaxScaling", true) ? Math.max(LEAST_SCALE, parallaxX) : 1,
  };
  if (kind === "objects") {
    const entities = layer.children("entityInstances");
    return {
      ...common,
      objects: entities.map((each) => load.data.weigh(readEntity(each, offset, definitions, load.path))),
    };
  }
  const pieces = readPieces(load, definitions, layer, layout);
  const tiles = gridFilledBy(load, layout, (cells) => {
    for (const { owner, tile } of pieces) if (owner >= 0) cells[owner] = tile;
  });
  if (kind === "tiles") return { ...common, pieces, tiles };
  const palette = values.map(({ fields, value }) => {
    const picture = definitions.picture(fields.optionalChild("tile"));
    return [value, { picture, colour: picture ? WHITE : colourOf(fields, "color", WHITE) }] as const;
  });
  return {
    ...common,
    pieces,
    tiles,
    values: gridFilledBy(load, layout, (cells) => fillValues(layer, cells)),
    palette: layer.has("__tilesetDefUid") ? undefined : new Map(palette),
  };
}
