import type { Picture } from "../backend.ts";
import { premultipliedImage } from "../edges/premultiply.ts";
import { mix } from "./pixel.ts";

/** One image of a texture. */
export interface Level {
  readonly width: number;
  readonly height: number;
  readonly texels: Int32Array;
}

/** Places on a level are measured in these parts of a texel. */
export const TEXEL = 256;

function wrap(index: number, size: number, repeat: boolean): number {
  if (index >= 0 && index < size) return index;
  if (repeat) return ((index % size) + size) % size;
  return index < 0 ? 0 : size - 1;
}

export function nearestTexel({ width, height, texels }: Level, s: number, t: number, repeat: boolean): number {
  return texels[wrap(t >> 8, height, repeat) * width + wrap(s >> 8, width, repeat)];
}

/** The four texels round a place that is measured from the centre of the first texel. */
export function linearTexel({ width, height, texels }: Level, s: number, t: number, repeat: boolean): number {
  const left = wrap(s >> 8, width, repeat);
  const right = wrap((s >> 8) + 1, width, repeat);
  const upper = wrap(t >> 8, height, repeat) * width;
  const lower = wrap((t >> 8) + 1, height, repeat) * width;
  const across = s & 255;
  return mix(
    mix(texels[upper + left], texels[upper + right], across),
    mix(texels[lower + left], texels[lower + right], across),
    t & 255,
  );
}

/** A whole place that fits 32 bits, for a texture coordinate of any size. */
export function placeOf(coordinate: number, size: number, repeat: boolean, offset: number): number {
  const within = repeat ? coordinate - Math.floor(coordinate) : Math.min(1, Math.max(0, coordinate));
  return Math.floor(within * size * TEXEL + offset) | 0;
}

/** What to add to a place so that rounding it down suits `linearTexel`. */
export const LINEAR_OFFSET = 0.5 - TEXEL / 2;
/** The same for `nearestTexel`: a place exactly between two texels must not fall short through rounding. */
export const NEAREST_OFFSET = 0.125;

function halve(level: Level): Level {
  const width = Math.max(1, level.width >> 1);
  const height = Math.max(1, level.height >> 1);
  const texels = new Int32Array(width * height);
  for (let y = 0, at = 0; y < height; y++) {
    const t = placeOf((y + 0.5) / height, level.height, false, LINEAR_OFFSET);
    for (let x = 0; x < width; x++) {
      texels[at++] = linearTexel(level, placeOf((x + 0.5) / width, level.width, false, LINEAR_OFFSET), t, false);
    }
  }
  return { width, height, texels };
}

interface CachedLevels {
  readonly revision: number;
  readonly premultiplied: boolean;
  readonly levels: readonly Level[];
}

const cache = new WeakMap<Picture, CachedLevels>();

/** The picture itself, then its mipmaps if it has any. */
export function levelsOf(picture: Picture, premultiplied: boolean): readonly Level[] {
  const { width, height, revision } = picture;
  const cached = cache.get(picture);
  if (cached?.revision === revision && cached.premultiplied === premultiplied) return cached.levels;
  const { data } = premultiplied ? premultipliedImage(picture) : picture;
  let level: Level = { width, height, texels: new Int32Array(data.buffer, data.byteOffset, width * height) };
  const levels = [level];
  while (picture.mipmap && level.texels.length > 1) {
    level = halve(level);
    levels.push(level);
  }
  cache.set(picture, { revision, premultiplied, levels });
  return levels;
}
