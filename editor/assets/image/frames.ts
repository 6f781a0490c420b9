// Which frame of an animation a pixel is in, and what its neighbours look like through it.
import { FileError } from "../../../runner/base/errors.ts";
import type { FileMap } from "../../../runner/base/paths.ts";
import { packFiles, readPack } from "../../../runner/formats/archive/dtp.ts";
import { blankImage, type RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import type { AnmAnimation } from "../../../runner/formats/sprites/anm.ts";
import { contains, isSameRect, type Point, type Rect, type Size, upright } from "../geometry.ts";
import type { Location } from "../load-code.ts";
import { readSheet } from "../sheet/sheet-file.ts";
import { areaOf, type Colour, overlap, pixelsOf, seenAs } from "./pixels.ts";
import { partOf } from "./transforms.ts";

export interface Frame {
  readonly label: string;
  readonly rect: Rect;
  readonly previous?: Rect;
  readonly next?: Rect;
}

const LOOPS = 1;
/** Red for the frame before and blue for the one after, as animators expect. */
const [PREVIOUS_TINT, NEXT_TINT] = [0x3030ff, 0xff9020];
const GHOST_ALPHA = 0.45;

/** The animations of the .anm that holds an image, with only the frames that are on that image. */
export function animationsOn(files: FileMap, location: Location): AnmAnimation[] {
  const [holder, image] = location.slice(-2);
  if (location.length < 2 || !/\.anm$/i.test(holder)) return [];
  try {
    const members = location
      .slice(0, -1)
      .reduce((outer, path) => packFiles(readPack(outer.get(path) ?? new Uint8Array(), path)), files);
    return readSheet(members, holder)
      .animations.map((each) => ({ ...each, frames: each.frames.filter((frame) => frame.image === image) }))
      .filter(({ frames }) => frames.length > 1);
  } catch (error) {
    // The sheet's own tool says what is wrong with it.
    if (error instanceof FileError) return [];
    throw error;
  }
}

function wholePixels(rect: Rect): Rect {
  const { x, y, w, h } = upright(rect);
  return { x: Math.floor(x), y: Math.floor(y), w: Math.ceil(w), h: Math.ceil(h) };
}

export function animationFrameAt(animations: readonly AnmAnimation[], pixel: Point): Frame | undefined {
  for (const { name, mode, frames } of animations) {
    const index = frames.findIndex((frame) => contains(frame, pixel));
    if (index < 0) continue;
    const rects = frames.map(wholePixels);
    const [before, after] = [rects.slice(0, index), rects.slice(index + 1)];
    // A frame that is held by repeating it is not its own neighbour.
    const differs = (rect: Rect): boolean => !isSameRect(rect, rects[index]);
    const previous = [...(mode === LOOPS ? after : []), ...before].findLast(differs);
    const next = [...after, ...(mode === LOOPS ? before : [])].find(differs);
    return { label: `${name} ${index + 1}/${rects.length}`, rect: rects[index], previous, next };
  }
  return undefined;
}

/** Frames of one size, in reading order. */
export function gridFrameAt(image: Size, cell: Size, pixel: Point): Frame | undefined {
  const [columns, rows] = [Math.floor(image.width / cell.width), Math.floor(image.height / cell.height)];
  const [column, row] = [Math.floor(pixel.x / cell.width), Math.floor(pixel.y / cell.height)];
  if (column < 0 || row < 0 || column >= columns || row >= rows) return undefined;
  const [index, count] = [row * columns + column, rows * columns];
  const rectOf = (at: number): Rect => ({
    ...areaOf(cell),
    x: (at % columns) * cell.width,
    y: Math.floor(at / columns) * cell.height,
  });
  const [previous, next] = [index - 1, index + 1].map((at) => (at >= 0 && at < count ? rectOf(at) : undefined));
  return { label: `${index + 1}/${count}`, rect: rectOf(index), previous, next };
}

/** A strip has square frames. Of another image nothing can be told. */
export function likelyCell({ width, height }: Size): Size {
  const [short, long] = [Math.min(width, height), Math.max(width, height)];
  const side = long > short && long % short === 0 ? short : Math.min(16, short);
  return { width: side, height: side };
}

function halfway(a: Colour, b: Colour): Colour {
  return ((a & 0xfefefe) >>> 1) + ((b & 0xfefefe) >>> 1);
}

/** What to lay over a frame to show its neighbours: in its clear pixels, or if it has none, wherever they differ. */
export function onionSkinOf(image: RgbaImage, { rect, previous, next }: Frame): RgbaImage {
  const skin = blankImage(rect.w, rect.h);
  const [own, pixels] = [pixelsOf(partOf(image, rect)), pixelsOf(skin)];
  const isSolid = own.every(seenAs);
  for (const [neighbour, tint] of [
    [next, NEXT_TINT],
    [previous, PREVIOUS_TINT],
  ] as const) {
    if (!neighbour) continue;
    // A sheet may state any size for it, so no more is read than can show.
    const shown = overlap(neighbour, { ...rect, x: neighbour.x, y: neighbour.y });
    const theirs = pixelsOf(partOf(partOf(image, shown), areaOf(skin)));
    for (let at = 0; at < pixels.length; at++) {
      if (seenAs(theirs[at]) === 0 || (isSolid ? theirs[at] === own[at] : seenAs(own[at]) !== 0)) continue;
      const colour = halfway(theirs[at], tint);
      pixels[at] = (pixels[at] ? halfway(colour, pixels[at]) : colour) | (((theirs[at] >>> 24) * GHOST_ALPHA) << 24);
    }
  }
  return skin;
}
