// Terrain is Tiled's Wang sets: each tile has a colour, or none, at each of its sides and corners.

import { TILE_FLIPDIAGONAL, TILE_FLIPX, TILE_FLIPY, TILE_NUMBER } from "../../../../sdk/protocol/map-types.ts";
import type { Point } from "../../geometry.ts";
import type { EditedTileset } from "../document/map-document.ts";
import { definitionOf } from "../edits/tilesets.ts";
import { flagIn, numberIn, type Part, textIn } from "../syntax/part.ts";

/** A tile's colours, counted from 1, at each of `PLACES`. */
export type Marks = readonly number[];
export type WangType = "corner" | "edge" | "mixed";

export interface WangColour {
  readonly name: string;
  readonly color: string;
  /** The ID of the tile that stands for it, or -1. If that has no marks, it is what a cell on its own gets. */
  readonly tile: number;
  readonly probability: number;
}

export interface WangSet {
  readonly tileset: EditedTileset;
  /** Undefined for the terrain of Tiled before 1.5, which can be painted with but not changed. */
  readonly part: Part | undefined;
  readonly name: string;
  readonly type: WangType;
  readonly colours: readonly WangColour[];
  /** By the tiles' IDs. */
  readonly marks: ReadonlyMap<number, Marks>;
}

/** Clockwise from the top, so that sides are even and corners odd. */
export const PLACES: readonly Point[] = [0, 1, 1, 1, 0, -1, -1, -1].map((x, at, all) => ({ x, y: all[(at + 6) % 8] }));
export const NO_MARKS: Marks = PLACES.map(() => 0);

const COLOURS = ["#ff5f5f", "#4fd06a", "#4f9dff", "#ffc83d", "#c87bff", "#35d6d0", "#ff8fc8"];

export function placeAt(x: number, y: number): number {
  return PLACES.findIndex((place) => place.x === x && place.y === y);
}

export function usesPlace(type: WangType, place: number): boolean {
  return type === "mixed" || (place % 2 === 1) === (type === "corner");
}

/** The marks of a tile that is flipped as the flags of `tile` say. */
export function flippedMarks(marks: Marks, tile: number): Marks {
  if ((tile & ~TILE_NUMBER) === 0) return marks;
  return PLACES.map((place) => {
    const [x, y] = [tile & TILE_FLIPX ? -place.x : place.x, tile & TILE_FLIPY ? -place.y : place.y];
    return marks[tile & TILE_FLIPDIAGONAL ? placeAt(y, x) : placeAt(x, y)];
  });
}

/** The flags with which the tileset lets its tiles be placed. */
export function allowedFlags({ part }: EditedTileset): number[] {
  const rules = part?.child("transformations");
  const [across, down, turns] = ["hflip", "vflip", "rotate"].map((key) => rules !== undefined && flagIn(rules, key));
  const all = [0, 1, 2, 3, 4, 5, 6, 7].filter((bits) => {
    const [x, y, diagonal] = [bits & 1, (bits >> 1) & 1, bits >> 2];
    if (turns) return across || down || (x ^ y ^ diagonal) === 0;
    return !diagonal && (across || !x) && (down || !y);
  });
  return all.map(
    (bits) => (bits & 1 ? TILE_FLIPX : 0) | (bits & 2 ? TILE_FLIPY : 0) | (bits & 4 ? TILE_FLIPDIAGONAL : 0),
  );
}

function numbersIn(part: Part, key: string, count: number): number[] | undefined {
  const list = part.get(key);
  return Array.isArray(list) && list.length === count ? list.map(Number) : undefined;
}

function coloursOf(parts: readonly Part[]): WangColour[] {
  return parts.map((part, index) => ({
    name: textIn(part, "name"),
    color: /^#[\da-f]{6}$/i.exec(textIn(part, "color"))?.[0] ?? COLOURS[index % COLOURS.length],
    tile: numberIn(part, "tile", -1),
    probability: numberIn(part, "probability", 1),
  }));
}

/** It leaves out the colours that the set lacks, and the tiles that then have none. */
function marksOf(listed: readonly (readonly [number, Marks | undefined])[], colours: number): Map<number, Marks> {
  const valid = (colour: number): number => (Number.isInteger(colour) && colour > 0 && colour <= colours ? colour : 0);
  const cleaned = listed.map(([id, marks = NO_MARKS]) => [id, marks.map(valid)] as const);
  return new Map(cleaned.filter(([, marks]) => marks.some(Boolean)));
}

function oldTerrain(tileset: EditedTileset, part: Part): WangSet {
  const colours = coloursOf(part.list("terrains"));
  const listed = part.list("tiles").map((tile) => {
    const corners = numbersIn(tile, "terrain", 4);
    const marks = PLACES.map(({ x, y }) => (corners && x && y ? corners[(x + 1) / 2 + y + 1] + 1 : 0));
    return [numberIn(tile, "id"), marks] as const;
  });
  return { tileset, part: undefined, name: "Terrain", type: "corner", colours, marks: marksOf(listed, colours.length) };
}

export function wangSetsOf(tileset: EditedTileset): WangSet[] {
  if (!tileset.part) return [];
  const sets = tileset.part.list("wangsets").map((part): WangSet => {
    const colours = coloursOf(part.list("colors"));
    const listed = part
      .list("wangtiles")
      .map((tile) => [numberIn(tile, "tileid"), numbersIn(tile, "wangid", 8)] as const);
    const marks = marksOf(listed, colours.length);
    // Tiled 1.5 did not always state the type.
    const fits = (type: WangType): boolean =>
      [...marks.values()].every((each) => each.every((colour, place) => !colour || usesPlace(type, place)));
    const types = ["corner", "edge", "mixed"] as const;
    const type = types.find((each) => each === part.get("type")) ?? types.find(fits) ?? "mixed";
    return { tileset, part, name: textIn(part, "name"), type, colours, marks };
  });
  return [oldTerrain(tileset, tileset.part), ...sets].filter(({ colours }) => colours.length > 0);
}

export function addColour(set: Part, name: string): void {
  const color = COLOURS[set.list("colors").length % COLOURS.length];
  set.add("colors", { name, color, tile: -1, probability: 1 });
}

export function addWangSet(tileset: EditedTileset, name: string, type: WangType): void {
  addColour(definitionOf(tileset).add("wangsets", { name, type, tile: -1 }), name);
}

export function setMarks(set: Part, id: number, marks: Marks): void {
  const tiles = set.list("wangtiles");
  const tile = tiles.find((each) => numberIn(each, "tileid") === id);
  const index = tiles.filter((each) => numberIn(each, "tileid") < id).length;
  if (!marks.some(Boolean)) {
    if (tile) set.remove("wangtiles", tile);
  } else if (tile) tile.set("wangid", marks);
  else set.add("wangtiles", { tileid: id, wangid: marks }, index);
}

/** The set goes with its last colour. */
export function removeColour({ tileset, part, colours, marks }: WangSet, colour: number): void {
  if (!part) return;
  part.remove("colors", part.list("colors")[colour - 1]);
  const renumbered = (each: number): number => (each === colour ? 0 : each - Number(each > colour));
  for (const [id, each] of marks) setMarks(part, id, each.map(renumbered));
  if (colours.length === 1) definitionOf(tileset).remove("wangsets", part);
}
