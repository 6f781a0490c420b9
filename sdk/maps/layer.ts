import { multiplyColours } from "../protocol/colours.ts";
import { BLEND_ALPHABLEND } from "../protocol/constants.ts";
import type { smMapLayerData, smMapLayerLook, smMapObjectData, smMapPoint, smMapTile } from "../protocol/map-types.ts";
import { type LoadedLayer, MapGrid } from "../protocol/tables/map-calls.ts";
import { Cells, host } from "./cells.ts";

/** A Tiled object or an LDtk entity. */
export interface smMapObject extends smMapObjectData {
  /** Whether the map draws this tile object. Clear it once a coin is taken, or to draw the object yourself. */
  visible: boolean;
}

/** One layer of a map. Columns and rows count from 0, and their fractions are rounded down. */
export interface smMapLayer extends smMapLayerData, smMapLayerLook {
  /** The names of its groups and its own, as in "town/roofs". */
  readonly path: string;
  /** The group that it is in. */
  readonly parent: smMapLayer | undefined;
  /** Its objects or entities, in the file's order. */
  readonly objects: readonly smMapObject[];
  /** Where its top left is on the map: its own offset and those of its groups. */
  readonly x: number;
  /** See `x`. */
  readonly y: number;
  /** Its tiles with their flags, row by row; 0 is none. The array stays up to date. To change a tile, call `set`. */
  readonly tiles: Readonly<Uint32Array>;
  /** An int grid's values, row by row; 0 is none. The array stays up to date. To change a value, call `setValue`. */
  readonly values: Readonly<Uint32Array>;
  /** Goes up whenever a tile or a value changes, for code that keeps something worked out from them. */
  readonly revision: number;
  /** The tile in a cell, with its flags; 0 if there is none, or outside the layer. */
  get(column: number, row: number): number;
  /** What its tileset says of a tile that `get` gave, as `map.tile` does. */
  tile(tile: number): smMapTile | undefined;
  /** Changes a tile. Outside the layer it does nothing. */
  set(column: number, row: number, tile: number): void;
  /** An int grid's value in a cell; 0 outside the layer. */
  getValue(column: number, row: number): number;
  /** Changes an int grid's value. LDtk's rules are not run again, so its tiles stay as they are. */
  setValue(column: number, row: number, value: number): void;
  /** The cell that holds a point of the map, which may be outside the layer. */
  cellAt(x: number, y: number): { column: number; row: number };
  /** The top left of the box round a cell, on the map. */
  cellCorner(column: number, row: number): smMapPoint;
  /** Draws just this layer or group, even if it is not `visible`. The arguments are those of `map.render`. */
  render(x?: number, y?: number, scale?: number): void;
}

/** What a layer needs of its map. */
export interface LayerOwner {
  readonly handle: number;
  tile(tile: number): smMapTile | undefined;
  /** Draws a layer that is no group. */
  draw(layer: number, look: smMapLayerLook, x: number, y: number, scale: number): void;
}

function within(outer: smMapLayerLook, inner: smMapLayerLook): smMapLayerLook {
  return {
    visible: true,
    opacity: outer.opacity * inner.opacity,
    color: multiplyColours(outer.color, inner.color),
    blend: inner.blend === BLEND_ALPHABLEND ? outer.blend : inner.blend,
    offsetX: outer.offsetX + inner.offsetX,
    offsetY: outer.offsetY + inner.offsetY,
    parallaxX: outer.parallaxX * inner.parallaxX,
    parallaxY: outer.parallaxY * inner.parallaxY,
  };
}

export interface LayerNode {
  readonly layer: smMapLayer;
  readonly children: LayerNode[];
  /** With the looks of all that it lies in applied. */
  look(): smMapLayerLook;
  /** After a live edit. */
  refresh(): void;
}

export function createLayer(
  owner: LayerOwner,
  index: number,
  { data, look, objects }: LoadedLayer,
  parent: LayerNode | undefined,
  mapLook: () => smMapLayerLook,
): LayerNode {
  const address = { map: owner.handle, layer: index };
  const tiles = new Cells({ ...address, grid: MapGrid.tiles }, data.columns, data.rows);
  const values = new Cells({ ...address, grid: MapGrid.values }, data.columns, data.rows);
  const hidden = new Cells({ ...address, grid: MapGrid.hidden }, objects.length, 1);
  let revision = 0;

  objects.forEach((object, at) => {
    if (object.tile === 0) return;
    Object.defineProperty(object, "visible", {
      get: () => hidden.get(at, 0) === 0,
      set: (visible: boolean) => hidden.set(at, 0, visible ? 0 : 1),
    });
  });

  const layer: smMapLayer = {
    ...data,
    ...look,
    path: parent ? `${parent.layer.path}/${data.name}` : data.name,
    parent: parent?.layer,
    objects,
    get x() {
      return layer.offsetX + (parent?.layer.x ?? 0);
    },
    get y() {
      return layer.offsetY + (parent?.layer.y ?? 0);
    },
    get tiles() {
      return tiles.all();
    },
    get values() {
      return values.all();
    },
    get revision() {
      return revision;
    },
    get: (column, row) => tiles.get(column, row),
    tile: owner.tile,
    getValue: (column, row) => values.get(column, row),
    set(column, row, tile) {
      tiles.set(column, row, tile);
      revision++;
    },
    setValue(column, row, value) {
      values.set(column, row, value);
      revision++;
    },
    cellAt: (x, y) => host["smMapLayer.cellAt"]({ ...address, x: x - layer.x, y: y - layer.y }),
    cellCorner(column, row) {
      const { x, y } = host["smMapLayer.cellCorner"]({ ...address, column, row });
      return { x: x + layer.x, y: y + layer.y };
    },
    render(x = 0, y = 0, scale = 1) {
      if (data.kind !== "group") owner.draw(index, node.look(), x, y, scale);
      for (const child of node.children) if (child.layer.visible) child.layer.render(x, y, scale);
    },
  };
  // A test or a log that copies the layer must not fetch its grids.
  for (const name of ["tiles", "values"]) Object.defineProperty(layer, name, { enumerable: false });

  const node: LayerNode = {
    layer,
    children: [],
    look: () => within(parent ? parent.look() : mapLook(), layer),
    refresh() {
      for (const cells of [tiles, values, hidden]) cells.refresh();
      revision++;
    },
  };
  parent?.children.push(node);
  return node;
}
