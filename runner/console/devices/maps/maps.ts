import type { SMTEX } from "../../../../sdk/protocol/handles.ts";
import { listNearNames } from "../../../../sdk/protocol/near-names.ts";
import { type LoadedMap, MAP_CALLS, MapGrid } from "../../../../sdk/protocol/tables/map-calls.ts";
import { FileError } from "../../../base/errors.ts";
import type { Memento } from "../../../base/memento.ts";
import { quoted } from "../../../base/text.ts";
import type { LinkedFiles } from "../../../formats/documents/linked-files.ts";
import { type Layer, MAP_LIMITS, type TileMap } from "../../../formats/map/model.ts";
import { readMap } from "../../../formats/map/read.ts";
import { CHUNK_SIDE, type TileGrid } from "../../../formats/map/tile-grid.ts";
import { KnownLayers } from "../../../formats/map/tiled/known-layers.ts";
import { type Grids, gridsOf, LayerView } from "../../../formats/map/view/layer-view.ts";
import { MisuseError, type Service, serve } from "../../calls.ts";
import { CartOptions, wrongOption } from "../../cart-options.ts";
import { HandleTable, type Resource } from "../../resources.ts";
import type { CoreParts, DeviceFactory } from "../create-devices.ts";
import type { AssetChange, Device, Swap } from "../device.ts";
import { describeMap, describeTile, fittedTo, signatureOf } from "./describe.ts";
import { type LayerDraw, placeLayer, quadWriter, regionSeen } from "./draw-layer.ts";

/** One reading of a map's files, which all snapshots share. */
interface Version extends Resource {
  readonly map: TileMap;
  readonly paths: ReadonlySet<string>;
  readonly views: readonly LayerView[];
}

interface Entry extends Resource {
  readonly path: string;
  readonly level: string | number | undefined;
  readonly version: Version;
  /** The map as the cart was told of it, before any live edit. */
  readonly told: TileMap;
  readonly textures: readonly SMTEX[];
  readonly grids: readonly Grids[];
  readonly swaps: number;
  /** The SDK learns of a swap when it draws, so cells that it has copied from a map that it never draws would go stale. */
  readonly use: { isCopied: boolean; isDrawn: boolean };
  /** Empty until the first live edit. */
  readonly known: KnownLayers;
}

interface GridAddress {
  readonly map: number;
  readonly layer: number;
  readonly grid: number;
}

type Parts = Pick<CoreParts, "budget" | "clock" | "painter" | "textures" | "window">;

const CHUNK_BYTES = 4 * CHUNK_SIDE * CHUNK_SIDE;

function gridName(grid: number): keyof Grids {
  return grid === MapGrid.tiles ? "tiles" : grid === MapGrid.values ? "values" : "hidden";
}

/** `kept` has the views that can stay as they are. */
function versionOf(
  { map, byteLength }: { map: TileMap; byteLength: number },
  { paths }: LinkedFiles,
  grids: readonly Grids[],
  kept: readonly (LayerView | undefined)[] = [],
): Version {
  return {
    map,
    byteLength,
    paths,
    views: map.layers.map((layer, index) => kept[index] ?? new LayerView(map, layer, grids[index].tiles)),
  };
}

/** All that decides how a layer's cells are drawn. */
function looksOf({ layout, tilesets }: TileMap): string {
  return JSON.stringify([layout.shape, tilesets.all.map((tileset) => [tileset, [...tileset.notes]])]);
}

function eachGrid(grids: readonly Grids[]): TileGrid[] {
  return grids.flatMap(({ tiles, values, hidden }) => [tiles, values, hidden].flatMap((grid) => grid ?? []));
}

function placeOf({ columns, rows }: TileGrid, cell: number): [number, number] {
  if (!Number.isInteger(cell) || cell < 0 || cell >= columns * rows) throw new MisuseError("there is no such cell");
  return [cell % columns, Math.floor(cell / columns)];
}

/** The Tiled and LDtk maps that a cart has loaded. */
class Maps implements Device {
  private readonly entries: HandleTable<Entry>;
  /** The grids made since the last snapshot, which may be changed in place. */
  private unshared = new WeakSet<TileGrid>();

  readonly services: readonly Service[] = [
    serve(MAP_CALLS, {
      loadMap: ({ path, options }) => this.load(path, options),
      "smMap.free": ({ map }) => {
        // A map that smFinale has already freed is no mistake.
        if (this.entries.find(map)) this.parts.textures.freeAll(this.entries.remove(map).textures);
      },
      "smMap.tile": ({ map, tile }) => {
        const { version, textures } = this.entries.get(map);
        return describeTile(version.map, textures, tile);
      },
      "smMap.tileNumber": ({ map, name, index }) => this.tileNumber(this.entries.get(map), name, index),
      "smMapLayer.tiles": (address) => {
        const grid = this.gridAt(address);
        if (grid.columns * grid.rows > MAP_LIMITS.cells) throw new MisuseError("this layer is too large. Use get");
        this.entries.get(address.map).use.isCopied = true;
        return new Uint8Array(grid.toArray().buffer);
      },
      "smMapLayer.get": (address) => {
        const grid = this.gridAt(address);
        return grid.get(...placeOf(grid, address.cell));
      },
      "smMapLayer.set": (address) => this.set(address, address.cell, address.value),
      "smMapLayer.cellAt": ({ map, layer, x, y }) => this.layerAt(map, layer).layout.cellAt(x, y),
      "smMapLayer.cellCorner": ({ map, layer, column, row }) =>
        this.layerAt(map, layer).layout.corner(Math.floor(column), Math.floor(row)),
      "smMap.render": (draw) => this.draw(draw),
    }),
  ];

  constructor(private readonly parts: Parts) {
    this.entries = new HandleTable("map", parts.budget);
  }

  finale(): void {
    this.entries.clear();
  }

  capture(): Memento {
    this.unshared = new WeakSet();
    const holds = this.entries
      .list()
      .flatMap(([, { version, grids }]) => [version, ...eachGrid(grids).flatMap((grid) => [...grid.edits.values()])]);
    return { holds, restore: this.entries.capture().restore };
  }

  replaceAsset({ name }: AssetChange): Swap {
    const changed = this.entries.list().filter(([, { version }]) => version.paths.has(name.toLowerCase()));
    return changed.map(([handle, entry]) => this.swap(handle, entry)).includes(false) ? "restart" : changed.length > 0;
  }

  /** Swaps in what can be drawn. Returns false if the cart has also taken something that changed, such as an object. */
  private swap(handle: number, entry: Entry): boolean {
    const { textures } = this.parts;
    const files = textures.linkedFiles();
    const file = readMap(entry.path, files, entry.level, entry.known);
    const map = fittedTo(entry.version.map, file.map);
    if (!map || file.images.length !== entry.textures.length) return false;
    if (entry.use.isCopied && !entry.use.isDrawn) return false;
    textures.replaceAll(entry.textures, file.images, entry.path);
    const grids = map.layers.map(({ tiles, values }, index): Grids => {
      const old = entry.grids[index];
      return {
        tiles: tiles && old.tiles?.carryEditsTo(tiles),
        values: values && old.values?.carryEditsTo(values),
        hidden: old.hidden,
      };
    });
    const { map: before, views } = entry.version;
    const drawsAlike = looksOf(before) === looksOf(map);
    const kept = map.layers.map(({ tiles, pieces }, index) =>
      drawsAlike && tiles && !pieces && tiles === before.layers[index].tiles ? views[index] : undefined,
    );
    const byteLength = entry.byteLength - entry.version.byteLength + file.byteLength;
    this.entries.replace(handle, {
      ...entry,
      version: versionOf({ ...file, map }, files, grids, kept),
      grids,
      byteLength,
      swaps: entry.swaps + 1,
    });
    return signatureOf(file.map, entry.textures) === signatureOf(entry.told, entry.textures);
  }

  private load(path: string, options: unknown): LoadedMap {
    const { window, budget } = this.parts;
    window.requireOpen();
    const level = new CartOptions("the options", options, ["level"]).get("level");
    if (level !== undefined && typeof level !== "string" && typeof level !== "number") {
      throw wrongOption("level", "a name or an index", level);
    }
    const files = this.parts.textures.linkedFiles();
    const file = readMap(path, files, level);
    const { map, byteLength } = file;
    budget.requireRoom(
      file.images.reduce((sum, { data }) => sum + data.length, byteLength),
      path,
    );
    const textures = this.parts.textures.addAll(file.images, path);
    const grids = map.layers.map(gridsOf);
    const version = versionOf(file, files, grids);
    const use = { isCopied: false, isDrawn: false };
    const live = { told: map, swaps: 0, use, known: new KnownLayers() };
    const handle = this.entries.add({ path, level, version, textures, grids, byteLength, ...live });
    return { map: handle, ...describeMap(map, textures) };
  }

  private tileNumber({ path, version }: Entry, name: string, index: number): number {
    const { tilesets } = version.map;
    const tileset = tilesets.all.find((each) => each.name === name);
    if (!tileset) {
      const hint = listNearNames(
        name,
        tilesets.all.map((each) => each.name),
      );
      throw new MisuseError(`${path} uses no tileset ${quoted(name)}${hint && `. Did you mean ${hint}?`}`);
    }
    if (tilesets.find(tileset.first + index)?.index === index) return tileset.first + index;
    throw new MisuseError(`the tileset ${quoted(name)} has no tile ${index}`);
  }

  private layerAt(map: number, index: number): Layer {
    const layer = this.entries.get(map).version.map.layers[index];
    if (!layer) throw new MisuseError("there is no such layer");
    return layer;
  }

  private gridAt({ map, layer, grid }: GridAddress): TileGrid {
    const { name, kind } = this.layerAt(map, layer).data;
    const found = this.entries.get(map).grids[layer][gridName(grid)];
    if (!found) throw new MisuseError(`the layer ${quoted(name)} has no ${gridName(grid)}, as its kind is "${kind}"`);
    return found;
  }

  private set(address: GridAddress, cell: number, value: number): void {
    const entry = this.entries.get(address.map);
    const before = this.gridAt(address);
    const place = placeOf(before, cell);
    // Flags that were added with | make a negative number.
    if (value >>> 0 !== value && (value | 0) !== value) throw new MisuseError(`a cell cannot hold ${value}`);
    const fault = address.grid === MapGrid.tiles ? entry.version.map.tilesets.faultOf(value) : undefined;
    if (fault) throw fault instanceof FileError ? fault : new MisuseError(fault);
    if (before.get(...place) === value >>> 0) return;
    this.parts.budget.requireRoom(CHUNK_BYTES, entry.path);
    const { editedBytes } = before;
    const grid = this.unshared.has(before) ? before : before.fork();
    this.unshared.add(grid);
    grid.set(...place, value);
    if (address.grid === MapGrid.tiles) entry.version.views[address.layer].admit(value);
    if (grid === before && grid.editedBytes === editedBytes) return;
    const grids = entry.grids.with(address.layer, { ...entry.grids[address.layer], [gridName(address.grid)]: grid });
    this.entries.replace(address.map, {
      ...entry,
      grids,
      byteLength: entry.byteLength + grid.editedBytes - editedBytes,
    });
  }

  private draw(draw: LayerDraw): number {
    const { painter, textures, clock } = this.parts;
    this.layerAt(draw.map, draw.layer);
    const entry = this.entries.get(draw.map);
    entry.use.isDrawn = true;
    const { matrix, target, batcher } = painter;
    if (!painter.canDraw() || !matrix || !target) return entry.swaps;
    const { map, views } = entry.version;
    const placement = placeLayer(matrix, target, map, draw);
    const region = regionSeen(matrix, placement);
    const write = quadWriter(batcher, (image) => textures.get(entry.textures[image]), placement, draw);
    const time = Number.isNaN(draw.time) ? clock.timeMs : draw.time;
    if (region) views[draw.layer].draw(entry.grids[draw.layer], region, time, write);
    return entry.swaps;
  }
}

/** The entry of the feature "maps". */
export default function start(): DeviceFactory {
  return (parts) => new Maps(parts);
}
