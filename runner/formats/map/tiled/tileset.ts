import { type smMapTileShape, TILE_NUMBER } from "../../../../sdk/protocol/map-types.ts";
import { decodeBase64 } from "../../../base/base64.ts";
import { FileError } from "../../../base/errors.ts";
import { type Fields, isRecord } from "../../documents/fields.ts";
import { resolveLink } from "../../documents/linked-files.ts";
import type { Affine } from "../affine.ts";
import type { MapLoad } from "../model.ts";
import type { Picture } from "../pictures.ts";
import { type TileNotes, type Tileset, tilesAlong } from "../tilesets.ts";
import { colourOf } from "../values.ts";
import { isometricProjection, readOutline, UNPROJECTED } from "./outline.ts";
import { classOf, readProperties } from "./properties.ts";
import { readDocument } from "./tmx.ts";

/** Row by row. */
const ALIGNMENTS = [
  ...["topleft", "top", "topright", "left", "center", "right", "bottomleft", "bottom", "bottomright"],
  "unspecified",
];

/** The image of a tileset, a tile or an image layer, if it has one. */
export function readImage({ images }: MapLoad, owner: Fields): Picture | FileError | undefined {
  const source = owner.has("imagedata") ? decodeBase64(owner.text("imagedata")) : owner.text("image", "");
  if (source === undefined) throw owner.error("the embedded image is not base64");
  const clear = owner.text("transparentcolor", "") ? colourOf(owner, "transparentcolor", 0) : undefined;
  return source ? images.load(owner.file, source, clear) : undefined;
}

function ownPicture(load: MapLoad, tile: Fields): Picture | FileError | undefined {
  const whole = readImage(load, tile);
  if (!whole || whole instanceof FileError) return whole;
  const [x, y] = [tile.whole("x", 0), tile.whole("y", 0)];
  const [w, h] = [tile.whole("width", 0) || whole.w, tile.whole("height", 0) || whole.h];
  if (x + w <= whole.w && y + h <= whole.h) return { image: whole.image, x, y, w, h };
  return tile.error(`the tile's rectangle lies outside its image, which is ${whole.w} x ${whole.h}`);
}

/** With an isometric grid, shapes are drawn on a diamond that stands in the middle of the picture's bottom edge. */
function shapeProjection(tileset: Fields, width: number, height: number): Affine {
  const grid = tileset.optionalChild("grid");
  if (grid?.get("orientation") !== "isometric") return UNPROJECTED;
  const [gridWidth, gridHeight] = [grid.whole("width", undefined, 1), grid.whole("height", undefined, 1)];
  return isometricProjection(gridWidth, gridHeight, width / 2, height - gridHeight);
}

function readNotes(load: MapLoad, tileset: Fields, tile: Fields, first: number): TileNotes {
  const picture = ownPicture(load, tile);
  const own = picture instanceof FileError ? undefined : picture;
  const projection = shapeProjection(
    tileset,
    own?.w ?? tileset.whole("tilewidth", 0),
    own?.h ?? tileset.whole("tileheight", 0),
  );
  const shapes = (tile.optionalChild("objectgroup")?.children("objects") ?? []).map(
    (object): smMapTileShape =>
      load.data.weigh({
        ...readOutline(object, projection),
        name: object.name("name", ""),
        type: classOf(object),
        properties: readProperties(object),
      }),
  );
  const animation = tile
    .children("animation")
    .map((frame) => ({ tile: first + frame.whole("tileid"), ms: frame.whole("duration") }));
  return { ...load.data.weigh({ type: classOf(tile), properties: readProperties(tile), animation }), shapes, picture };
}

/** Before Tiled 1.2, JSON kept tiles and their properties in objects, by their numbers. */
function tilesOf(tileset: Fields): Fields[] {
  const [tiles, properties, types] = ["tiles", "tileproperties", "tilepropertytypes"].map((key) => {
    const value = tileset.get(key);
    return isRecord(value) ? tileset.child(key) : undefined;
  });
  if (!tiles && !properties) return tileset.children("tiles");
  return Object.keys({ ...tiles?.values, ...properties?.values }).map((id) => {
    const values = { ...tiles?.optionalChild(id)?.values, properties: properties?.get(id) };
    return tileset.inner({ ...values, id, propertytypes: types?.get(id) }, `tiles.${id}`);
  });
}

function readDefinition(load: MapLoad, tileset: Fields, first: number): Tileset {
  const sheet = readImage(load, tileset);
  const [tileWidth, tileHeight] = ["tilewidth", "tileheight"].map((key) => tileset.whole(key, 0, sheet ? 1 : 0));
  const [margin, spacing] = [tileset.whole("margin", 0), tileset.whole("spacing", 0)];
  const image = sheet instanceof FileError ? undefined : sheet;
  const columns = image ? tilesAlong(image.w, tileWidth, margin, spacing) : 0;
  const statedColumns = tileset.whole("columns", 0);
  if (image && statedColumns > 0 && statedColumns !== columns) {
    const change = `its image now has ${columns} columns of tiles, not ${statedColumns}`;
    load.files.warn(`${tileset.file}: ${change}, so tiles may be mixed up. Open the map in the editor to adjust them`);
  }
  const offset = tileset.optionalChild("tileoffset");
  const alignment = ALIGNMENTS.indexOf(tileset.choice("objectalignment", ALIGNMENTS, "unspecified"));
  const notes = tilesOf(tileset).map((tile) => [tile.whole("id"), readNotes(load, tileset, tile, first)] as const);
  return {
    name: tileset.name("name", ""),
    first,
    sheet,
    tileWidth,
    tileHeight,
    margin,
    spacing,
    columns,
    count: image ? columns * tilesAlong(image.h, tileHeight, margin, spacing) : 0,
    offsetX: offset?.number("x", 0) ?? 0,
    offsetY: offset?.number("y", 0) ?? 0,
    anchor: alignment < 9 ? [(alignment % 3) / 2, Math.floor(alignment / 3) / 2] : undefined,
    fitsGrid: tileset.choice("tilerendersize", ["tile", "grid"], "tile") === "grid",
    keepsAspect: tileset.choice("fillmode", ["stretch", "preserve-aspect-fit"], "stretch") !== "stretch",
    notes: new Map(notes),
  };
}

export function firstTileOf(reference: Fields): number {
  return reference.whole("firstgid", undefined, 1, TILE_NUMBER);
}

/** A tileset whose file cannot be had, such as Tiled's own for automapping. Only using one of its tiles is an error. */
function missingTileset(load: MapLoad, reference: Fields, first: number, cause: FileError): Tileset {
  return { ...readDefinition(load, reference.inner({}, "source"), first), sheet: cause };
}

/** Reads a tileset that a map or a template holds or names. `path` is that of its own file, if it has one. */
export function readTileset(load: MapLoad, reference: Fields, first: number): { tileset: Tileset; path?: string } {
  if (!reference.has("source")) return { tileset: readDefinition(load, reference, first) };
  const link = reference.text("source");
  let path: string | undefined;
  let bytes: Uint8Array;
  try {
    path = resolveLink(reference.file, link);
    bytes = load.files.read(path, reference.file);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    return { tileset: missingTileset(load, reference, first, error), path };
  }
  // Many references to one large file must not each be free.
  load.data.spend(bytes.length / 4);
  const definition = readDocument(bytes, path);
  if (definition.get("type") === "map" || !definition.has("tilewidth")) {
    throw new FileError(path, "this is not a Tiled tileset");
  }
  return { tileset: readDefinition(load, definition, first), path };
}
