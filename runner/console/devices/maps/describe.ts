// A map as the plain data that a cart gets.

import type { SMTEX } from "../../../../sdk/protocol/handles.ts";
import type { smMapSprite, smMapTile } from "../../../../sdk/protocol/map-types.ts";
import type { LoadedMap } from "../../../../sdk/protocol/tables/map-calls.ts";
import { FileError } from "../../../base/errors.ts";
import type { TileMap } from "../../../formats/map/model.ts";
import type { Picture } from "../../../formats/map/pictures.ts";
import { transformShape } from "../../../formats/map/shapes.ts";
import { placeInCell } from "../../../formats/map/tilesets.ts";

function spriteOf(picture: Picture | undefined, textures: readonly SMTEX[]): smMapSprite | null {
  if (!picture) return null;
  const { image, ...rect } = picture;
  return { tex: textures[image], rect };
}

export function describeMap(map: TileMap, textures: readonly SMTEX[]): Omit<LoadedMap, "map"> {
  const layers = map.layers.map(({ data, look, parent, objects = [] }) => ({
    data,
    look,
    parent,
    objects: objects.map(({ picture, ...object }) => ({ ...object, sprite: spriteOf(picture, textures) })),
  }));
  return { data: map.data, parallaxOrigin: map.parallaxOrigin, layers };
}

export function describeTile(map: TileMap, textures: readonly SMTEX[], number: number): smMapTile | null {
  const tile = map.tilesets.find(number);
  if (!tile) return null;
  const { tileset, index, type, properties, animation } = tile;
  const picture = tile.picture instanceof FileError ? undefined : tile.picture;
  const place = picture && placeInCell(number, tileset, picture, map.layout);
  const shapes = place ? tile.shapes.map((shape) => transformShape(shape, place)) : tile.shapes;
  return { tileset: tileset.name, index, type, properties, shapes, sprite: spriteOf(picture, textures), animation };
}

/** All that a cart can have taken from a map, but for its cells and pixels. */
export function signatureOf(map: TileMap, textures: readonly SMTEX[]): string {
  const tilesets = map.tilesets.all.map((tileset) => ({ ...tileset, notes: [...tileset.notes] }));
  return JSON.stringify([describeMap(map, textures), tilesets]);
}

/** What the SDK's layers and the cart's tile numbers depend on. */
function structureOf({ layers, tilesets }: TileMap): string {
  const grids = layers.map(({ data, parent }) => [data.name, data.kind, data.columns, data.rows, parent]);
  return JSON.stringify([grids, tilesets.all.map(({ first }) => first)]);
}

/**
 * As much of an edited map as can stand in for the one that runs, or undefined if none can. The SDK knows objects by
 * their order, so a layer that has gained or lost some stays as it was.
 */
export function fittedTo(running: TileMap, edited: TileMap): TileMap | undefined {
  if (structureOf(running) !== structureOf(edited)) return undefined;
  const [before, after] = [running, edited].map((map) =>
    map.layers.map(({ objects }) => objects?.map(({ id }) => id).join()),
  );
  return {
    ...edited,
    layers: edited.layers.map((layer, at) => (before[at] === after[at] ? layer : running.layers[at])),
  };
}
