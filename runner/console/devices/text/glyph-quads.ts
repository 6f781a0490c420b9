// What both kinds of font share: checking a call's text, and turning glyphs into quads.
import { ALIGN_CENTER, ALIGN_LEFT, ALIGN_RIGHT } from "../../../../sdk/protocol/constants.ts";
import { LIMITS } from "../../../base/limits.ts";
import type { Batcher } from "../../../graphics/batcher.ts";
import { MisuseError } from "../../calls.ts";
import type { Texture } from "../drawing/textures.ts";

/** A rectangle of an image, which is measured in the pixels of its `width` and `height`. */
export interface GlyphImage {
  readonly sheet: Pick<Texture, "source" | "width" | "height">;
  readonly x: number;
  readonly y: number;
  readonly w: number;
  readonly h: number;
}

/** Where a text's origin goes, and how the text looks. */
export interface Pen {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly scaleX: number;
  readonly scaleY: number;
  readonly col: number;
  readonly blend: number;
}

/** How much of a text's width lies before x. */
export function alignmentShare(align: number): number {
  if (align === ALIGN_LEFT) return 0;
  if (align === ALIGN_CENTER) return 0.5;
  if (align === ALIGN_RIGHT) return 1;
  throw new MisuseError(`align must be ALIGN_LEFT, ALIGN_RIGHT or ALIGN_CENTER, not ${align}`);
}

export function paragraphsOf(text: string): string[] {
  if (text.length > LIMITS.textLength) {
    throw new MisuseError(`the text has ${text.length} characters, and the limit is ${LIMITS.textLength}. Split it up`);
  }
  return text.split("\n");
}

/** Moves a pen to a whole pixel. Shrunken text cannot meet those anyway, and is how text is placed in a 3D scene. */
export function snapped(pen: Pen): Pen {
  const isShrunk = Math.abs(pen.scaleX) < 1 || Math.abs(pen.scaleY) < 1;
  return isShrunk ? pen : { ...pen, x: Math.round(pen.x), y: Math.round(pen.y) };
}

/** Draws a glyph with its top left at `across`, `down` from the pen, before scaling. */
export function addGlyph(batcher: Batcher, pen: Pen, image: GlyphImage, across: number, down: number): void {
  const { sheet, x, y, w, h } = image;
  const { z, col } = pen;
  const left = pen.x + across * pen.scaleX;
  const top = pen.y + down * pen.scaleY;
  const right = left + w * pen.scaleX;
  const bottom = top + h * pen.scaleY;
  const u0 = x / sheet.width;
  const v0 = y / sheet.height;
  const u1 = (x + w) / sheet.width;
  const v1 = (y + h) / sheet.height;
  let at = batcher.reserve(4, sheet.source, pen.blend, 4);
  at = batcher.vertex(at, left, top, z, u0, v0, col);
  at = batcher.vertex(at, right, top, z, u1, v0, col);
  at = batcher.vertex(at, right, bottom, z, u1, v1, col);
  batcher.vertex(at, left, bottom, z, u0, v1, col);
}
