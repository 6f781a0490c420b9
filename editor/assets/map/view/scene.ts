// Draws a map into pixels, at any scale. What that costs follows the pixels and the cells in view, and no canvas is needed.

import { FileError } from "../../../../runner/base/errors.ts";
import type { RgbaImage } from "../../../../runner/formats/image/rgba-image.ts";
import { type TileMap, WHITE } from "../../../../runner/formats/map/model.ts";
import type { Picture } from "../../../../runner/formats/map/pictures.ts";
import { type Grids, gridsOf, LayerView } from "../../../../runner/formats/map/view/layer-view.ts";
import { Region } from "../../../../runner/formats/map/view/region.ts";
import type { Stamp } from "../../../../runner/formats/map/view/stamps.ts";
import { multiplyColours } from "../../../../sdk/protocol/colours.ts";
import { BLEND_ALPHAADD, BLEND_ALPHABLEND, BLEND_MULTIPLY } from "../../../../sdk/protocol/constants.ts";
import type { Point, Rect } from "../../geometry.ts";
import { grown } from "../areas.ts";
import type { LayerCells } from "../document/layer-cells.ts";
import { inverse, offsetOf, pixelsOfCells, withGroups } from "../placing.ts";

interface SceneLayer {
  readonly view: LayerView;
  readonly grids: Grids;
  readonly cells: LayerCells | undefined;
  readonly offset: Point;
  /** With its opacity. */
  readonly tint: number;
  readonly blend: number;
}

/** An image as one word for each pixel. */
interface Source {
  readonly texels: Uint32Array;
  readonly stride: number;
}

const PLAIN: Source = { texels: Uint32Array.of(WHITE), stride: 1 };
const PLAIN_PICTURE: Picture = { image: -1, x: 0, y: 0, w: 1, h: 1 };
/** In pixels. One whose middle is on a stamp's edge, or between two texels, takes the first, as in Tiled. */
const TIE_BREAK = 1 / 1024;

function wordsOf({ data }: RgbaImage): Uint32Array {
  const aligned = data.byteOffset % 4 === 0 ? data : new Uint8Array(data);
  return new Uint32Array(aligned.buffer, aligned.byteOffset, aligned.length / 4);
}

/** Both pixels are RGBA bytes in a word, with straight alpha. The tint is 0xAARRGGBB. */
function blended(under: number, texel: number, tint: number, blend: number): number {
  const alpha = ((texel >>> 24) * (tint >>> 24)) / 255 / 255;
  const alphaUnder = (under >>> 24) / 255;
  const total = alpha + alphaUnder * (1 - alpha);
  if (alpha === 0) return under;
  let result = Math.round(255 * total) << 24;
  for (let shift = 0; shift < 24; shift += 8) {
    const [top, bottom] = [
      (((texel >>> shift) & 255) * ((tint >>> (16 - shift)) & 255)) / 255,
      (under >>> shift) & 255,
    ];
    const mixed = blend === BLEND_ALPHAADD ? top + bottom : blend === BLEND_MULTIPLY ? (top * bottom) / 255 : top;
    const level = alpha * (top + (mixed - top) * alphaUnder) + (1 - alpha) * alphaUnder * bottom;
    result |= Math.min(255, Math.round(level / total)) << shift;
  }
  return result;
}

const keyOf = ({ image, x, y }: Picture): string => `${image} ${x} ${y}`;

/** The visible layers of a map, without parallax. */
export class Scene {
  private readonly layers: SceneLayer[];
  private readonly sources: Source[];
  /** The frames' lengths of each animated tile, and all their pictures. */
  private readonly animations: number[][] = [];
  private readonly frames = new Set<string>();
  private readonly isFrame = new WeakMap<Picture, boolean>();
  /** How far a tile can reach out of its cell. */
  private reach = 0;

  /** With `cells`, by the layers' indexes, those are drawn in place of the map's own. */
  constructor(
    readonly map: TileMap,
    images: readonly RgbaImage[],
    cells: readonly (LayerCells | undefined)[] = [],
  ) {
    this.sources = images.map((image) => ({ texels: wordsOf(image), stride: image.width }));
    this.layers = map.layers.flatMap((layer, index) => {
      const looks = withGroups(map, layer).map(({ look }) => look);
      if (layer.data.kind === "group" || looks.some(({ visible }) => !visible)) return [];
      const opacity = Math.max(
        0,
        Math.min(
          1,
          looks.reduce((all, look) => all * look.opacity, 1),
        ),
      );
      const tint = looks.reduce(
        (all, { color }) => multiplyColours(all, color),
        (Math.round(255 * opacity) << 24) | 0xffffff,
      );
      const blend = looks.find((look) => look.blend !== BLEND_ALPHABLEND)?.blend ?? BLEND_ALPHABLEND;
      const own = cells.at(index);
      const [view, grids] = [new LayerView(map, layer), own ? { tiles: own.grid } : gridsOf(layer)];
      for (const tile of own?.used ?? []) view.admit(tile);
      return { view, grids, cells: own, offset: offsetOf(map, layer), tint: tint >>> 0, blend };
    });
    this.studyTiles();
  }

  /** The boxes of pixels in which cells have changed since the last call. */
  takeChanges(): Rect[] {
    return this.layers.flatMap(({ cells, view, offset }) => {
      const changed = cells?.undrawn.take();
      if (!cells || !changed) return [];
      for (const tile of cells.used) view.admit(tile);
      const box = grown(pixelsOfCells(this.map.layout, changed), this.reach);
      return { ...box, x: box.x + offset.x, y: box.y + offset.y };
    });
  }

  /** The first time after this one, in milliseconds, at which an animated tile changes. */
  nextChange(time: number): number {
    return this.animations.reduce((soonest, lengths) => {
      let end = time - (time % lengths.reduce((sum, ms) => sum + ms));
      for (const ms of lengths) if (end <= time) end += ms;
      return Math.min(soonest, end);
    }, Number.POSITIVE_INFINITY);
  }

  /** Draws over an image, whose top left is the map's pixel `corner`. Returns whether it drew an animated tile. */
  draw(target: RgbaImage, corner: Point, scale: number, time: number): boolean {
    const { width, height } = target;
    const pixels = wordsOf(target);
    let isAnimated = false;
    for (const { view, grids, offset, tint, blend } of this.layers) {
      const [left, top] = [corner.x - offset.x, corner.y - offset.y];
      const region = Region.within([
        [1, 0, -left],
        [-1, 0, left + width / scale],
        [0, 1, -top],
        [0, -1, top + height / scale],
      ]);
      if (!region) continue;

      const put = ({ picture = PLAIN_PICTURE, place, bounds }: Stamp, x: number, y: number, colour: number): void => {
        const firstColumn = Math.max(0, Math.ceil((x + bounds.left - left) * scale - 0.5));
        const lastColumn = Math.min(width - 1, Math.floor((x + bounds.right - left) * scale - 0.5));
        const firstRow = Math.max(0, Math.ceil((y + bounds.top - top) * scale - 0.5));
        const lastRow = Math.min(height - 1, Math.floor((y + bounds.bottom - top) * scale - 0.5));
        if (firstColumn > lastColumn || firstRow > lastRow) return;
        isAnimated ||= this.frames.size > 0 && this.isAnimated(picture);
        const { texels, stride } = this.sources[picture.image] ?? PLAIN;
        const shade = colour === WHITE ? tint : multiplyColours(tint, colour) >>> 0;
        const isPlain = shade === WHITE && blend === BLEND_ALPHABLEND;
        const back = inverse(place);
        const { w, h } = picture;
        const first = picture.y * stride + picture.x;
        const stepU = (w * back[0]) / scale;
        const stepV = (h * back[1]) / scale;
        const across = left - x + (firstColumn + 0.5 - TIE_BREAK) / scale;
        for (let row = firstRow; row <= lastRow; row++) {
          const down = top - y + (row + 0.5 - TIE_BREAK) / scale;
          let u = w * (back[0] * across + back[2] * down + back[4]);
          let v = h * (back[1] * across + back[3] * down + back[5]);
          for (let at = row * width + firstColumn; at <= row * width + lastColumn; at++, u += stepU, v += stepV) {
            if (!(u >= 0 && u < w && v >= 0 && v < h)) continue;
            const texel = texels[first + (v | 0) * stride + (u | 0)];
            if (isPlain && texel >>> 24 === 255) pixels[at] = texel;
            else if (texel >>> 24 !== 0) pixels[at] = blended(pixels[at], texel, shade, blend);
          }
        }
      };
      view.draw(grids, region, time, put);
    }
    return isAnimated;
  }

  private isAnimated(picture: Picture): boolean {
    const known = this.isFrame.get(picture) ?? this.frames.has(keyOf(picture));
    this.isFrame.set(picture, known);
    return known;
  }

  private studyTiles(): void {
    const { tilesets, layout } = this.map;
    const cell = Math.min(layout.cellWidth, layout.cellHeight);
    for (const { tileWidth, tileHeight, offsetX, offsetY, notes } of tilesets.all) {
      let side = Math.max(tileWidth, tileHeight);
      for (const { picture, animation } of notes.values()) {
        if (picture && !(picture instanceof FileError)) side = Math.max(side, picture.w, picture.h);
        if (animation.some(({ ms }) => ms > 0)) this.animations.push(animation.map(({ ms }) => ms));
        for (const frame of animation) {
          const shown = tilesets.find(frame.tile)?.picture;
          if (shown && !(shown instanceof FileError)) this.frames.add(keyOf(shown));
        }
      }
      // A turned hexagon's corners stick out.
      this.reach = Math.max(this.reach, 1.5 * side - cell + Math.abs(offsetX) + Math.abs(offsetY));
    }
  }
}
