import { FileError } from "../../../base/errors.ts";
import { type Affine, type Box, boundsOf, chain, scaling } from "../affine.ts";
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
const MOST_REMEMBERED = 2 ** 16;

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
  /** Holds every tile's stamp. */
  readonly reach: Box;
  private readonly still = new Map<number, Stamp | null>();
  private readonly animated = new Map<number, Stamp | null>();
  private time = 0;

  constructor(
    private readonly tilesets: Tilesets,
    private readonly layout: Layout,
  ) {
    // Any flip or turn of a tile stays within the sum of its sides from its cell's bottom left.
    let far = layout.cellWidth + layout.cellHeight;
    for (const { tileWidth, tileHeight, offsetX, offsetY, notes, fitsGrid } of tilesets.all) {
      const own = [...notes.values()].flatMap(({ picture }) => (picture instanceof FileError ? [] : (picture ?? [])));
      for (const { w, h } of [{ w: tileWidth || 1, h: tileHeight || 1 }, ...own]) {
        const scale = fitsGrid ? Math.max(layout.cellWidth / w, layout.cellHeight / h) : 1;
        far = Math.max(far, (w + h + Math.abs(offsetX) + Math.abs(offsetY)) * scale);
      }
    }
    this.reach = { left: -far, top: layout.cellHeight - far, right: far, bottom: layout.cellHeight + far };
  }

  setTime(time: number): void {
    if (time !== this.time) this.animated.clear();
    this.time = time;
  }

  of(tile: number): Stamp | null {
    // Keys that fit in 32 signed bits are far quicker.
    const key = tile | 0;
    const known = this.still.get(key) ?? this.animated.get(key);
    if (known !== undefined) return known;
    const shown = tileAt(this.tilesets, tile, this.time);
    const stamp = shown
      ? stampOf(
          shown.picture,
          shown.picture.w,
          shown.picture.h,
          placeInCell(tile, shown.tileset, shown.picture, this.layout),
        )
      : null;
    const cache = this.tilesets.find(tile)?.animation.length ? this.animated : this.still;
    if (cache.size >= MOST_REMEMBERED) cache.clear();
    cache.set(key, stamp);
    return stamp;
  }
}
