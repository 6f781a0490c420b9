import { FileError } from "../../../base/errors.ts";
import { type Affine, type Box, boundsOf, chain, scaling, union } from "../affine.ts";
import type { Layout } from "../layouts.ts";
import type { Picture } from "../pictures.ts";
import { placeInCell, type Tile, type Tilesets } from "../tilesets.ts";

/** A picture, or plain colour, ready to be put anywhere. */
export interface Stamp {
  readonly picture: Picture | undefined;
  /** From the unit square. */
  readonly place: Affine;
  readonly bounds: Box;
}

export interface DrawnTile extends Tile {
  readonly picture: Picture;
}

/** A cart can ask for any number of different tiles. */
const MOST_REMEMBERED = 2 ** 14;

/** `place` is from the pixels of a box of this size. */
export function stampOf(picture: Picture | undefined, width: number, height: number, place: Affine): Stamp {
  return { picture, place: chain(scaling(width, height), place), bounds: boundsOf(place, width, height) };
}

function isDrawn(tile: Tile | undefined): tile is DrawnTile {
  return tile !== undefined && !(tile.picture instanceof FileError);
}

/** The tile that stands for another at a time, in milliseconds. */
export function tileAt(tilesets: Tilesets, tile: number, time: number): DrawnTile | undefined {
  let found = tilesets.find(tile);
  const frames = found?.animation ?? [];
  if (frames.length > 0) {
    const total = frames.reduce((sum, { ms }) => sum + ms, 0);
    let left = total > 0 ? ((time % total) + total) % total : -1;
    const frame = frames.find(({ ms }) => {
      left -= ms;
      return left < 0;
    });
    found = tilesets.find((frame ?? frames[0]).tile) ?? found;
  }
  return isDrawn(found) ? found : undefined;
}

/** The stamps of a grid's tiles, each from the top left of its cell. */
export class CellStamps {
  /** Holds the stamp of every tile that has been admitted, at any time. */
  reach: Box;
  // Their keys are tiles as signed numbers, which are far quicker.
  private readonly admitted = new Set<number>();
  private readonly still = new Map<number, Stamp | null>();
  private readonly animated = new Map<number, Stamp | null>();
  private time = 0;

  constructor(
    private readonly tilesets: Tilesets,
    private readonly layout: Layout,
  ) {
    this.reach = { left: 0, top: 0, right: layout.cellWidth, bottom: layout.cellHeight };
  }

  admit(tile: number): void {
    const { admitted, tilesets } = this;
    if (admitted.has(tile | 0)) return;
    if (admitted.size >= MOST_REMEMBERED) admitted.clear();
    admitted.add(tile | 0);
    const found = tilesets.find(tile);
    for (const shown of [found, ...(found?.animation.map((frame) => tilesets.find(frame.tile)) ?? [])]) {
      if (isDrawn(shown)) this.reach = union(this.reach, this.stampOf(tile, shown).bounds);
    }
  }

  setTime(time: number): void {
    if (time !== this.time) this.animated.clear();
    this.time = time;
  }

  of(tile: number): Stamp | null {
    const known = this.still.get(tile | 0) ?? this.animated.get(tile | 0);
    if (known !== undefined) return known;
    const shown = tileAt(this.tilesets, tile, this.time);
    const stamp = shown ? this.stampOf(tile, shown) : null;
    const cache = this.tilesets.find(tile)?.animation.length ? this.animated : this.still;
    if (cache.size >= MOST_REMEMBERED) cache.clear();
    cache.set(tile | 0, stamp);
    return stamp;
  }

  private stampOf(flags: number, { picture, tileset }: DrawnTile): Stamp {
    return stampOf(picture, picture.w, picture.h, placeInCell(flags, tileset, picture, this.layout));
  }
}
