import { FileError } from "../../base/errors.ts";
import { normalisePath } from "../../base/paths.ts";
import { JsonError } from "../documents/fields.ts";
import type { LinkedFiles } from "../documents/linked-files.ts";
import type { RgbaImage } from "../image/rgba-image.ts";
import { readLdtk } from "./ldtk/project.ts";
import { MapLoad, type TileMap } from "./model.ts";
import type { KnownLayers } from "./tiled/known-layers.ts";
import { readTiled } from "./tiled/map.ts";
import { readDocument } from "./tiled/tmx.ts";

export interface MapFile {
  readonly map: TileMap;
  readonly images: readonly RgbaImage[];
  /** About what the map takes in memory, without its images. */
  readonly byteLength: number;
}

const PIECE_BYTES = 200;

function readAny(load: MapLoad, level: string | number | undefined): TileMap {
  const { path, files } = load;
  const root = readDocument(files.read(path), path);
  if (root.has("defs") || root.has("layerInstances")) return readLdtk(load, root, level);
  const type = root.get("type");
  if (type === "tileset" || type === "template") {
    throw new FileError(path, `this is a Tiled ${type}, not a map. Load a map that uses it`);
  }
  if (type === "world") throw new FileError(path, "Tiled worlds are not supported. Load each of its maps");
  if (root.has("ogmoVersion")) throw new FileError(path, "Ogmo levels are not supported. Import it into LDtk");
  if (type !== "map" && !root.has("tilewidth")) throw new FileError(path, "this is not a Tiled map or an LDtk project");
  if (level !== undefined) throw new FileError(path, "a Tiled map has no levels. Leave that option out");
  return readTiled(load, root);
}

/** Reads a Tiled map or a level of an LDtk project. The content says which, not the name. */
export function readMap(path: string, files: LinkedFiles, level?: string | number, known?: KnownLayers): MapFile {
  const load = new MapLoad(normalisePath(path), files, known?.startReading());
  try {
    const map = readAny(load, level);
    const gridBytes = map.layers.reduce((sum, l) => sum + (l.tiles?.byteLength ?? 0) + (l.values?.byteLength ?? 0), 0);
    return {
      map,
      images: load.images.all,
      byteLength: gridBytes + 4 * load.data.used + PIECE_BYTES * load.pieces.used,
    };
  } catch (error) {
    if (error instanceof JsonError) files.warn(`${error.file}: ${error.detail}`);
    throw error;
  }
}
