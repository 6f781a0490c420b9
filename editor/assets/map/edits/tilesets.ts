import { FileError } from "../../../../runner/base/errors.ts";
import { folderOf } from "../../../../runner/base/paths.ts";
import { type Tileset, tilesAlong } from "../../../../runner/formats/map/tilesets.ts";
import { TILE_NUMBER } from "../../../../sdk/protocol/map-types.ts";
import { baseName, withoutExtension } from "../../../project/file-names.ts";
import type { Size } from "../../geometry.ts";
import type { EditedTileset, MapDocument } from "../document/map-document.ts";
import { numberIn, type Part, setAll } from "../syntax/part.ts";
import { classIn, removeProperty, setClass, setProperty } from "./properties.ts";

export type Collision = "none" | "solid" | "oneWay";

/** How long a new frame of an animation lasts. */
export const FRAME_MS = 100;

export interface AnimationFrame {
  readonly id: number;
  readonly ms: number;
}

/** An image to cut into tiles, or a tileset's file. */
export interface NewTileset {
  readonly path: string;
  readonly sheet?: Size & { tileWidth: number; tileHeight: number; margin: number; spacing: number };
}

/** What one file calls another. */
export function linkTo(user: string, path: string): string {
  const [from, to] = [folderOf(user).split("/").slice(0, -1), path.split("/")];
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return "../".repeat(from.length - shared) + to.slice(shared).join("/");
}

/** The IDs of its tiles, in order. */
export function idsOf({ sheet, count, notes }: Tileset): number[] {
  if (sheet) return Array.from({ length: count }, (_, id) => id);
  return [...notes].flatMap(([id, { picture }]) => (picture ? id : [])).sort((a, b) => a - b);
}

/** How many of the map's numbers it takes up. */
function spanOf({ model, part }: EditedTileset): number {
  const stated = Math.max(model.count, part ? numberIn(part, "tilecount") : 0, 1);
  return [...model.notes.keys()].reduce((most, id) => Math.max(most, id + 1), stated);
}

/** The tileset whose numbers include a tile's, even if it has no such tile. */
export function tilesetOf({ tilesets }: MapDocument, tile: number): EditedTileset | undefined {
  const before = tilesets.filter(({ model }) => model.first <= (tile & TILE_NUMBER));
  return before.toSorted((a, b) => a.model.first - b.model.first).at(-1);
}

export function definitionOf({ part, path }: EditedTileset): Part {
  if (part) return part;
  throw new FileError(path, "this tileset is missing or lies in a pack, so it cannot be changed from here");
}

export function addTileset(document: MapDocument, { path, sheet }: NewTileset): void {
  const { root, tilesets, layers } = document;
  // A tileset that is missing has at least the tiles that the map uses.
  const used = layers.flatMap(({ cells }) => [...(cells?.used ?? [])]);
  const highest = used.reduce((most, tile) => Math.max(most, tile & TILE_NUMBER), 0);
  const firstgid = Math.max(highest + 1, ...tilesets.map((tileset) => tileset.model.first + spanOf(tileset)));
  const link = linkTo(document.path, path);
  if (!sheet) return void root.add("tilesets", { firstgid, source: link });
  const { width, height, tileWidth, tileHeight, margin, spacing } = sheet;
  const columns = tilesAlong(width, tileWidth, margin, spacing);
  const tilecount = columns * tilesAlong(height, tileHeight, margin, spacing);
  if (tilecount === 0) throw new FileError(path, `at ${width} x ${height}, it is smaller than one tile`);
  const names = { firstgid, name: withoutExtension(baseName(path)), tilewidth: tileWidth, tileheight: tileHeight };
  const gaps = { spacing: spacing || undefined, margin: margin || undefined };
  root.add("tilesets", { ...names, ...gaps, tilecount, columns, image: link, imagewidth: width, imageheight: height });
}

/** Gives the tiles in cells and objects new numbers. Those that get 0 are taken out. */
function renumber({ layers }: MapDocument, numberOf: (number: number) => number): void {
  const replace = (tile: number): number => {
    const number = numberOf(tile & TILE_NUMBER);
    return number && ((tile & ~TILE_NUMBER) | number) >>> 0;
  };
  for (const { part, cells } of layers) {
    cells?.replaceTiles(replace);
    for (const object of part.list("objects")) {
      const tile = numberIn(object, "gid");
      if (tile && replace(tile)) object.set("gid", replace(tile));
      else if (tile) part.remove("objects", object);
    }
  }
}

/** The first number of the tileset after this one. */
function endOf({ tilesets }: MapDocument, { first }: Tileset): number {
  return Math.min(TILE_NUMBER + 1, ...tilesets.map(({ model }) => model.first).filter((other) => other > first));
}

export function removeTileset(document: MapDocument, { model, reference }: EditedTileset): void {
  const end = endOf(document, model);
  renumber(document, (number) => (number >= model.first && number < end ? 0 : number));
  document.root.remove("tilesets", reference);
}

/** Whether its image has changed in size, so that its tiles have other numbers than the map has for them. */
export function needsAdjusting(document: MapDocument, { model, part }: EditedTileset): boolean {
  if (!part || model.count === 0) return false;
  const columns = numberIn(part, "columns") || model.columns;
  return columns !== model.columns || model.first + model.count > endOf(document, model);
}

/** Renumbers all that names one of its tiles, so that each is the same picture as before the image was resized. */
export function adjustTileset(document: MapDocument, tileset: EditedTileset): void {
  const [part, { first, columns, count, sheet }] = [definitionOf(tileset), tileset.model];
  if (!sheet || sheet instanceof FileError) return;
  const [before, end] = [numberIn(part, "columns") || columns, endOf(document, tileset.model)];
  const growth = Math.max(0, first + count - end);
  const idOf = (id: number): number => {
    const moved = Math.floor(id / before) * columns + (id % before);
    return id >= 0 && id % before < columns && moved < count ? moved : -1;
  };
  renumber(document, (number) => {
    if (number < first || number >= end) return number < first ? number : number + growth;
    return idOf(number - first) < 0 ? 0 : first + idOf(number - first);
  });
  for (const { reference, model } of document.tilesets)
    if (model.first > first) reference.set("firstgid", model.first + growth);

  const follow = (owner: Part, list: "tiles" | "animation" | "wangtiles", key: string): void => {
    for (const item of owner.list(list)) {
      const id = idOf(numberIn(item, key));
      if (id < 0) owner.remove(list, item);
      else item.set(key, id);
    }
  };
  follow(part, "tiles", "id");
  for (const tile of part.list("tiles")) follow(tile, "animation", "tileid");
  for (const set of part.list("wangsets")) follow(set, "wangtiles", "tileid");
  const pictured = [...part.list("terrains"), ...part.list("wangsets").flatMap((set) => [set, ...set.list("colors")])];
  for (const each of pictured) each.set("tile", idOf(numberIn(each, "tile", -1)));
  setAll(part, { columns, tilecount: count, imagewidth: sheet.w, imageheight: sheet.h });
}

export function notesOn({ part }: EditedTileset, id: number): Part | undefined {
  return part?.list("tiles").find((tile) => numberIn(tile, "id") === id);
}

/** Changes what a tileset says of one of its tiles. */
export function editTile(tileset: EditedTileset, id: number, change: (tile: Part) => void): void {
  const part = definitionOf(tileset);
  const index = part.list("tiles").filter((tile) => numberIn(tile, "id") < id).length;
  change(notesOn(tileset, id) ?? part.add("tiles", { id }, index));
}

/** As the kit's `Walls` take a tile when they are given a whole map. */
export function collisionOf({ notes }: Tileset, id: number): Collision {
  const { type, properties, shapes } = notes.get(id) ?? {};
  if (type === "oneWay" || properties?.oneWay === true) return "oneWay";
  return properties?.solid === true || (properties?.solid !== false && shapes?.length) ? "solid" : "none";
}

/** A tile's collision shapes are kept, and count again once it is solid. */
export function setCollision(tileset: EditedTileset, id: number, collision: Collision): void {
  if (collisionOf(tileset.model, id) === collision) return;
  const hasShapes = Boolean(tileset.model.notes.get(id)?.shapes.length);
  editTile(tileset, id, (tile) => {
    if (classIn(tile) === "oneWay") setClass(tile, "");
    for (const name of ["solid", "oneWay"]) removeProperty(tile, name);
    if (collision !== "none") setProperty(tile, collision, "bool", true);
    else if (hasShapes) setProperty(tile, "solid", "bool", false);
  });
}

export function framesOf({ notes, first }: Tileset, id: number): AnimationFrame[] {
  return notes.get(id)?.animation.map(({ tile, ms }) => ({ id: tile - first, ms })) ?? [];
}

export function setAnimation(tileset: EditedTileset, id: number, frames: readonly AnimationFrame[]): void {
  editTile(tileset, id, (tile) => {
    for (const frame of tile.list("animation")) tile.remove("animation", frame);
    for (const frame of frames) tile.add("animation", { tileid: frame.id, duration: frame.ms });
  });
}
