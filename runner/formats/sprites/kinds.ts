// All that a cart without the feature "sprites" has of it: telling its files, and the shape of what it gives.

import type { smTexMarks } from "../../../sdk/protocol/tables/pack-calls.ts";
import { viewOf } from "../../base/bytes.ts";
import type { FeatureKey } from "../../base/features.ts";
import { LIMITS } from "../../base/limits.ts";
import { hasSignature } from "../../base/text.ts";
import type { LinkedFiles } from "../documents/linked-files.ts";
import { startOf } from "../documents/start.ts";
import type { ImageSize, RgbaImage } from "../image/rgba-image.ts";
import type { BitmapGlyph } from "./anm.ts";

export interface SheetFrame extends smTexMarks {
  readonly page: number;
  readonly rect: { x: number; y: number; w: number; h: number };
}

export interface Sheet {
  readonly pages: readonly RgbaImage[];
  readonly sprites: readonly (SheetFrame & { readonly name: string })[];
  readonly animations: readonly {
    readonly name: string;
    readonly mode: number;
    readonly frames: readonly SheetFrame[];
    /** In steps. */
    readonly durations: number[];
  }[];
}

export interface BmFont {
  /** By the name that glyphs have as their `image`. */
  readonly pages: ReadonlyMap<string, RgbaImage>;
  readonly glyphs: readonly BitmapGlyph[];
  readonly lineHeight: number;
  /** By `pairKey`. */
  readonly kerning: ReadonlyMap<number, number>;
}

export interface SpriteReaders {
  /** All the frames, side by side. */
  asepriteImage(bytes: Uint8Array, name: string): RgbaImage;
  /** `layers` picks the layers and groups of an Aseprite file, in place of the visible ones. */
  sheet(bytes: Uint8Array, name: string, files: LinkedFiles, layers?: readonly string[]): Sheet;
  font(bytes: Uint8Array, name: string, files: LinkedFiles): BmFont;
}

export const SPRITES: FeatureKey<SpriteReaders> = { name: "sprites" };

/** The code of the glyph that a font may have for the characters that it lacks. */
export const STAND_IN = -1;

export function pairKey(first: number, second: number): number {
  return first * 0x110000 + second;
}

export function isAseprite(bytes: Uint8Array): boolean {
  return hasSignature(bytes, "\xe0\xa5", 4) && [8, 16, 32].includes(bytes[12]) && bytes[13] === 0;
}

/** Frames go in one row, or in as many as the limit on a texture's width makes needful. */
export function asepriteImageSize(bytes: Uint8Array): ImageSize {
  const [frames, width, height] = [6, 8, 10].map((at) => viewOf(bytes).getUint16(at, true));
  const columns = Math.max(1, Math.min(frames, Math.floor(LIMITS.textureSide / width)));
  return { width: columns * width, height: Math.ceil(frames / columns) * height };
}

/** Whether a file is for the feature "sprites" to read, or to say what it is. An .anm never is. */
export function mayBeSpriteFile(bytes: Uint8Array): boolean {
  return isAseprite(bytes) || (bytes[0] !== 0x1f && /^([{<]|BMF|(info|common)\s)/i.test(startOf(bytes, 256)));
}

export function isSpriteFile(bytes: Uint8Array): boolean {
  if (!mayBeSpriteFile(bytes)) return false;
  const start = startOf(bytes);
  if (start[0] === "{") return /"(frames|textures|frameTags|related_multi_packs|smartupdate)"\s*:/.test(start);
  return start[0] !== "<" || /<(font|TextureAtlas|plist)\b/.test(start);
}
