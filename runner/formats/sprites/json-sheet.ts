// The JSON sheets of TexturePacker (for PixiJS and Phaser too) and of Aseprite.

import type { smSlice } from "../../../sdk/protocol/tables/pack-calls.ts";
import { FileError } from "../../base/errors.ts";
import { normalisePath } from "../../base/paths.ts";
import { quoted } from "../../base/text.ts";
import { type Fields, isRecord, MAX_MEASURE, readJson } from "../documents/fields.ts";
import { type LinkedFiles, resolveLink } from "../documents/linked-files.ts";
import { blankImage, type RgbaImage } from "../image/rgba-image.ts";
import {
  DIRECTIONS,
  frameAllowance,
  frameRange,
  type Reel,
  type ReelFrame,
  type Slice,
  type Tag,
  withWholeReel,
} from "./reel.ts";

type Rect = Pick<smSlice, "x" | "y" | "w" | "h">;

const MAX_SHEETS = 256;
const DEFAULT_MS = 100;
/** Such as "walk_01.png" and "walk/1". */
const NUMBERED = /^(.{0,200}?[^\d_\-/. ])[_\-/. ]*(\d{1,9})(\.[a-z]+)?$/i;

function rectOf(fields: Fields): Rect {
  const [x, y] = ["x", "y"].map((key) => fields.whole(key, undefined, -MAX_MEASURE));
  return { x, y, w: fields.whole("w"), h: fields.whole("h") };
}

function optionalRect(owner: Fields, key: string): Rect | undefined {
  return owner.has(key) ? rectOf(owner.child(key)) : undefined;
}

/** The part of a frame that does not stretch, which PixiJS and Phaser write differently. */
function centreOf(frame: Fields, width: number, height: number): Rect | undefined {
  const borders = frame.optionalChild("borders");
  if (!borders) return optionalRect(frame, "scale9Borders");
  const [x, y, right, bottom] = ["left", "top", "right", "bottom"].map((key) => borders.number(key));
  return { x, y, w: width - x - right, h: height - y - bottom };
}

function readFrame(name: string, frame: Fields, image: RgbaImage): ReelFrame {
  if (frame.has("triangles")) {
    throw frame.error("polygon packing is not supported. In TexturePacker, choose the algorithm MaxRects");
  }
  const { x, y, w, h } = rectOf(frame.child("frame"));
  // The sheet holds a turned frame a quarter turn clockwise, and `w` and `h` are those before turning.
  const isTurned = frame.flag("rotated", false);
  if (Math.min(x, y) < 0 || x + (isTurned ? h : w) > image.width || y + (isTurned ? w : h) > image.height) {
    throw frame.error(`the frame ${quoted(name)} lies outside its image, which is ${image.width} x ${image.height}`);
  }
  const kept = optionalRect(frame, "spriteSourceSize") ?? { x: 0, y: 0, w, h };
  const size = frame.optionalChild("sourceSize");
  const [width, height] = [size?.whole("w") ?? w, size?.whole("h") ?? h];
  // Aseprite's inner padding is part of the frame, but not of what was kept.
  const [left, top] = [kept.x - (Math.max(0, w - kept.w) >> 1), kept.y - (Math.max(0, h - kept.h) >> 1)];
  const pivot = frame.optionalChild("pivot") ?? frame.optionalChild("anchor");
  return {
    name: name.normalize("NFC"),
    width,
    height,
    ms: frame.whole("duration", DEFAULT_MS),
    pivot: pivot && { x: pivot.number("x") * width, y: pivot.number("y") * height },
    centre: centreOf(frame, width, height),
    draw() {
      const whole = blankImage(width, height);
      const from = new Uint32Array(image.data.buffer, image.data.byteOffset, image.width * image.height);
      const to = new Uint32Array(whole.data.buffer);
      for (let row = Math.max(0, -top); row < Math.min(h, height - top); row++) {
        for (let column = Math.max(0, -left); column < Math.min(w, width - left); column++) {
          const source = isTurned ? (y + column) * image.width + x + h - 1 - row : (y + row) * image.width + x + column;
          to[(top + row) * width + left + column] = from[source];
        }
      }
      return whole;
    },
  };
}

function readFrames(owner: Fields, link: string, files: LinkedFiles): ReelFrame[] {
  if (!owner.has("frames")) throw owner.error("there are no frames, so this is not a sprite sheet");
  const image = files.image(owner.file, link);
  if (!isRecord(owner.get("frames"))) {
    return owner
      .children("frames")
      .map((frame, index) => readFrame(frame.text("filename", "") || `${index}`, frame, image));
  }
  const frames = owner.child("frames");
  return Object.keys(frames.values).map((name) => readFrame(name, frames.child(name), image));
}

function framesOfFile(root: Fields, files: LinkedFiles): ReelFrame[] {
  if (root.has("textures"))
    return root.children("textures").flatMap((page) => readFrames(page, page.text("image"), files));
  const beside = root.file.replace(/^.*[\\/]/, "").replace(/(\.json)?$/i, ".png");
  return readFrames(root, root.optionalChild("meta")?.text("image", beside) ?? beside, files);
}

/** A sheet, and all those that were packed along with it. */
function relatedSheets(first: Fields, files: LinkedFiles): Fields[] {
  const sheets = new Map([[normalisePath(first.file).toLowerCase(), first]]);
  // A map's loop also visits what is added to it.
  for (const sheet of sheets.values()) {
    for (const link of sheet.optionalChild("meta")?.texts("related_multi_packs") ?? []) {
      const path = resolveLink(sheet.file, link);
      if (!sheets.has(path.toLowerCase())) sheets.set(path.toLowerCase(), readJson(files.read(path, sheet.file), path));
      if (sheets.size > MAX_SHEETS) throw new FileError(first.file, `it has more than ${MAX_SHEETS} sheets`);
    }
  }
  return [...sheets.values()];
}

function asepriteTags(meta: Fields, count: number): Tag[] {
  const allowance = frameAllowance(meta.file);
  return meta.children("frameTags").map((tag) => {
    const from = tag.whole("from", undefined, 0, count - 1);
    return {
      name: tag.name("name"),
      frames: frameRange(from, tag.whole("to", undefined, from, count - 1), allowance),
      direction: tag.choice("direction", DIRECTIONS, "forward"),
      repeats: tag.whole("repeat", 0),
    };
  });
}

function asepriteSlices(meta: Fields): Slice[] {
  return meta.children("slices").map((slice) => ({
    name: slice.name("name"),
    keys: slice.children("keys").map((key) => {
      const pivot = key.optionalChild("pivot");
      return {
        frame: key.whole("frame"),
        ...rectOf(key.child("bounds")),
        pivot: pivot && { x: pivot.number("x"), y: pivot.number("y") },
        centre: optionalRect(key, "center"),
        data: slice.text("data", "") || undefined,
      };
    }),
  }));
}

/** Several sheets may each list the whole of an animation, or their own part of it. */
function listedAnimations(sheets: readonly Fields[], frames: readonly ReelFrame[]): Map<string, number[]> {
  const indices = new Map(frames.map(({ name }, index) => [name, index]));
  const animations = new Map<string, number[]>();
  for (const listed of sheets.flatMap((sheet) => sheet.optionalChild("animations") ?? [])) {
    for (const name of Object.keys(listed.values)) {
      const before = animations.get(name) ?? [];
      const known = new Set(before);
      const own = listed.texts(name).map((frame) => {
        const index = indices.get(frame);
        if (index === undefined)
          throw listed.error(`${quoted(name)} has the frame ${quoted(frame)}, which no sheet has`);
        return index;
      });
      const all = [...before, ...own.filter((index) => !known.has(index))];
      const numberOf = (index: number): number => Number(NUMBERED.exec(frames[index].name)?.[2] ?? 0);
      if (before.length > 0 && all.length > before.length) all.sort((a, b) => numberOf(a) - numberOf(b));
      if (all.length > 0) animations.set(name, all);
    }
  }
  return animations;
}

/** Sheets that list no animations have one for each run of names that differ only in a last number. */
function numberedAnimations(frames: readonly ReelFrame[]): Map<string, number[]> {
  const numbered = frames.flatMap(({ name }, index) => {
    const [, stem, number] = NUMBERED.exec(name) ?? [];
    return stem ? [{ stem, number: Number(number), index }] : [];
  });
  const runs = new Map(numbered.map(({ stem }): [string, number[]] => [stem, []]));
  for (const { stem, index } of numbered.sort((a, b) => a.number - b.number)) runs.get(stem)?.push(index);
  return new Map([...runs].filter(([, run]) => run.length > 1));
}

export function readJsonSheet(bytes: Uint8Array, file: string, files: LinkedFiles): Reel {
  const root = readJson(bytes, file);
  const sheets = relatedSheets(root, files);
  const frames = sheets.flatMap((sheet) => framesOfFile(sheet, files));
  const meta = root.optionalChild("meta") ?? root.inner({}, "meta");
  const tags = asepriteTags(meta, frames.length);
  const listed = listedAnimations(sheets, frames);
  for (const [name, run] of listed.size + tags.length > 0 ? listed : numberedAnimations(frames)) {
    tags.push({ name: name.normalize("NFC"), frames: run, direction: "forward", repeats: 0 });
  }
  const isAseprite = meta.has("frameTags") || /aseprite|libresprite/i.test(meta.text("app", ""));
  return { frames, tags: isAseprite ? withWholeReel(tags, frames) : tags, slices: asepriteSlices(meta) };
}
