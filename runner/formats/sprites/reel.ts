// Frames as an editor describes them, and their packing into a sheet. Every frame is stored whole and upright, as all
// that draws sprites takes a plain rectangle. Its place depends only on the frames' sizes, so that new art can be
// swapped into a running game.

import { AnimationMode, type smSlice, type smTexMarks } from "../../../sdk/protocol/tables/pack-calls.ts";
import { FileError } from "../../base/errors.ts";
import { LIMITS, MIB } from "../../base/limits.ts";
import type { Warn } from "../../base/paths.ts";
import { quoted } from "../../base/text.ts";
import { Allowance } from "../documents/allowance.ts";
import { blankImage, type ImageSize, pasteImage, type RgbaImage } from "../image/rgba-image.ts";
import type { Sheet, SheetFrame } from "./kinds.ts";

export const DIRECTIONS = ["forward", "reverse", "pingpong", "pingpong_reverse"] as const;

export interface ReelFrame extends ImageSize, Omit<smTexMarks, "slices"> {
  readonly name: string;
  readonly ms: number;
  draw(): RgbaImage;
}

export interface Tag {
  readonly name: string;
  readonly frames: readonly number[];
  readonly direction: (typeof DIRECTIONS)[number];
  /** How many times it plays; 0 for ever. */
  readonly repeats: number;
}

export interface Slice {
  readonly name: string;
  /** Each holds from its frame until the next. */
  readonly keys: readonly (smSlice & { readonly frame: number })[];
}

export interface Reel {
  readonly frames: readonly ReelFrame[];
  readonly tags: readonly Tag[];
  readonly slices: readonly Slice[];
}

/** docs/sprites.md states these. */
export const MAX_FRAMES = 65_536;
const MAX_PIXELS = 2 ** 26;
const MAX_DATA_BYTES = 32 * MIB;
/** What every WebGL2 device can hold. Only a larger frame gets a larger page. */
const PAGE_SIDE = 4096;
const STEPS_PER_SECOND = 60;

/** The frames from one to another, which count against `allowance`. */
export function frameRange(from: number, to: number, allowance: Allowance): number[] {
  allowance.spend(to - from + 1);
  return Array.from({ length: to - from + 1 }, (_, step) => from + step);
}

export function frameAllowance(file: string): Allowance {
  return new Allowance(file, 4 * MAX_FRAMES, "frames in its animations");
}

/** With an animation "all" of every frame, unless a tag has that name. */
export function withWholeReel(tags: readonly Tag[], frames: readonly unknown[]): readonly Tag[] {
  if (tags.some(({ name }) => name === "all")) return tags;
  return [...tags, { name: "all", frames: [...frames.keys()], direction: "forward", repeats: 0 }];
}

/** Each frame has a border that repeats its edge, so that filtering never reaches its neighbours. */
function borderOf({ width, height }: ImageSize): number {
  return Math.max(width, height) + 2 <= LIMITS.textureSide ? 1 : 0;
}

function pasteWithBorder(page: RgbaImage, image: RgbaImage, x: number, y: number): void {
  pasteImage(page, image, x, y);
  if (borderOf(image) === 0) return;
  const pixels = new Uint32Array(page.data.buffer);
  const [first, last] = [y * page.width + x, (y + image.height - 1) * page.width + x];
  for (let at = first; at <= last; at += page.width) {
    pixels[at - 1] = pixels[at];
    pixels[at + image.width] = pixels[at + image.width - 1];
  }
  pixels.copyWithin(first - page.width - 1, first - 1, first + image.width + 1);
  pixels.copyWithin(last + page.width - 1, last - 1, last + image.width + 1);
}

/** Lays the frames in rows, the tallest first. */
function pack(frames: readonly ReelFrame[], file: string): { pages: RgbaImage[]; places: SheetFrame[] } {
  const cells = frames.map((frame, index) => {
    const { name, width, height } = frame;
    if (Math.min(width, height) < 1 || Math.max(width, height) > LIMITS.textureSide) {
      throw new FileError(
        file,
        `the frame ${quoted(name)} is ${width} x ${height}. A side must be 1 to ${LIMITS.textureSide}`,
      );
    }
    const border = borderOf(frame);
    return { index, border, width: width + 2 * border, height: height + 2 * border };
  });
  const area = cells.reduce((sum, cell) => sum + cell.width * cell.height, 0);
  const allowance = (): Allowance => new Allowance(file, MAX_PIXELS, "pixels in its frames");
  allowance().spend(area);
  const rowLength = cells.reduce(
    (most, { width }) => Math.max(most, width),
    Math.min(PAGE_SIDE, 1.2 * Math.sqrt(area)),
  );
  const sizes = [{ width: 0, height: 0 }];
  const places = new Array<SheetFrame>(frames.length);
  let [x, y] = [0, 0];
  for (const { index, border, width, height } of cells.sort((a, b) => b.height - a.height)) {
    if (x + width > rowLength) [x, y] = [0, sizes[sizes.length - 1].height];
    if (y > 0 && y + height > PAGE_SIDE) {
      sizes.push({ width: 0, height: 0 });
      [x, y] = [0, 0];
    }
    const page = sizes.length - 1;
    places[index] = { page, rect: { x: x + border, y: y + border, w: frames[index].width, h: frames[index].height } };
    x += width;
    sizes[page] = { width: Math.max(sizes[page].width, x), height: Math.max(sizes[page].height, y + height) };
  }
  // Gaps in the rows can take as much again as the frames, and more.
  allowance().spend(sizes.reduce((sum, { width, height }) => sum + width * height, 0) / 2);
  const pages = sizes.map(({ width, height }) => blankImage(width, height));
  places.forEach(({ page, rect }, index) => void pasteWithBorder(pages[page], frames[index].draw(), rect.x, rect.y));
  return { pages, places };
}

/** As Aseprite plays it: a ping-pong shows its end frames once at each turn, and each way counts as one repeat. */
function sequenceOf({ frames, direction, repeats }: Tag, allowance: Allowance): number[] {
  const there = direction.endsWith("reverse") ? frames.toReversed() : frames;
  const back = there.toReversed();
  const isPingPong = direction.startsWith("pingpong") && frames.length > 1;
  allowance.spend(frames.length * (repeats || 1));
  if (repeats === 0) return isPingPong ? [...there, ...back.slice(1, -1)] : [...there];
  return Array.from({ length: repeats }, (_, pass) =>
    isPingPong && pass > 0 ? (pass % 2 ? back : there).slice(1) : there,
  ).flat();
}

/** For each frame, the slices that it shows. */
function slicesByFrame({ frames, slices }: Reel, data: Allowance): [string, smSlice][][] {
  const shown = frames.map((): [string, smSlice][] => []);
  for (const { name, keys } of slices) {
    keys
      .toSorted((a, b) => a.frame - b.frame)
      .forEach(({ frame, ...slice }, index, sorted) => {
        const end = slice.w > 0 && slice.h > 0 ? Math.min(frames.length, sorted[index + 1]?.frame ?? frames.length) : 0;
        for (let at = frame; at < end; at++) shown[at].push(data.weigh([name, slice]));
      });
  }
  return shown;
}

/** The first of several with one name keeps it, and the others get a number. */
function uniquelyNamed<Named extends { name: string }>(list: readonly Named[], file: string, warn: Warn): Named[] {
  const counts = new Map<string, number>();
  return list.map((item) => {
    const count = (counts.get(item.name) ?? 0) + 1;
    counts.set(item.name, count);
    if (count === 2)
      warn(`${file}: the name ${quoted(item.name)} is used again, so the next is ${quoted(`${item.name}#2`)}`);
    return count === 1 ? item : { ...item, name: `${item.name}#${count}` };
  });
}

export function sheetOf(reel: Reel, file: string, warn: Warn): Sheet {
  if (reel.frames.length === 0) throw new FileError(file, "it has no frames");
  new Allowance(file, MAX_FRAMES, "frames").spend(reel.frames.length);
  const data = new Allowance(file, MAX_DATA_BYTES, "bytes of names, slices and animations");
  const { pages, places } = pack(reel.frames, file);
  const shown = slicesByFrame(reel, data);
  const frames = reel.frames.map(({ pivot, centre }, index): SheetFrame => {
    const slices = shown[index].length > 0 ? Object.fromEntries(shown[index]) : undefined;
    return { ...places[index], pivot, centre, slices };
  });

  const sliceSprites = reel.slices.flatMap(({ name, keys }) => {
    const key = keys.find(({ frame, w, h }) => frame < frames.length && w > 0 && h > 0);
    if (!key) return [];
    const { page, rect } = places[key.frame];
    const within = (at: number, most: number): number => Math.max(0, Math.min(at, most));
    const [left, top] = [within(key.x, rect.w), within(key.y, rect.h)];
    const [w, h] = [within(key.x + key.w, rect.w) - left, within(key.y + key.h, rect.h) - top];
    const [dx, dy] = [key.x - left, key.y - top];
    const pivot = key.pivot && { x: key.pivot.x + dx, y: key.pivot.y + dy };
    const centre = key.centre && { ...key.centre, x: key.centre.x + dx, y: key.centre.y + dy };
    return [{ name, page, rect: { x: rect.x + left, y: rect.y + top, w, h }, pivot, centre }];
  });
  const sprites = [...sliceSprites, ...frames.map((frame, index) => ({ name: reel.frames[index].name, ...frame }))];

  const allowance = frameAllowance(file);
  const animations = reel.tags.map((tag) => {
    const sequence = sequenceOf(tag, allowance);
    return data.weigh({
      name: tag.name,
      mode: tag.repeats === 0 ? AnimationMode.loop : AnimationMode.once,
      frames: sequence.map((index) => frames[index]),
      durations: sequence.map((index) => (reel.frames[index].ms * STEPS_PER_SECOND) / 1000),
    });
  });
  return {
    pages,
    sprites: uniquelyNamed(data.weigh(sprites), file, warn),
    animations: uniquelyNamed(animations, file, warn),
  };
}
