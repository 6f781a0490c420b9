import type { BitmapGlyph } from "../../../runner/formats/sprites/anm.ts";
import { pairKey } from "../../../runner/formats/sprites/kinds.ts";
import { el } from "../../../runner/web/dom.ts";
import { clamp, type Point, type Rect } from "../geometry.ts";
import { drawPart } from "../image/canvas.ts";
import { MAX_LINE_PIXELS, type SpecimenFont } from "./specimen.ts";

/** Fonts up to this height are pixel fonts, which are shown enlarged. Others are shown reduced. */
const SMALL_HEIGHT = 24;
const MAX_LINE_HEIGHT = 512;

/** A glyph of a line, with its top left in pixels from the line's. */
interface PlacedGlyph extends Point {
  readonly source: HTMLCanvasElement;
  readonly part: Rect;
}

interface Line {
  width: number;
  readonly glyphs: PlacedGlyph[];
}

export function setLine(
  codePoints: readonly number[],
  font: { readonly glyphs: ReadonlyMap<number, BitmapGlyph>; readonly kerning?: ReadonlyMap<number, number> },
  canvasOf: (image: string) => HTMLCanvasElement,
): Line {
  const line: Line = { width: 0, glyphs: [] };
  const parts = codePoints.flatMap((code) => font.glyphs.get(code) ?? []);
  for (const [index, part] of parts.entries()) {
    if (index > 0) line.width += font.kerning?.get(pairKey(parts[index - 1].code, part.code)) ?? 0;
    line.glyphs.push({ source: canvasOf(part.image), part, x: line.width + part.padBefore, y: part.top ?? 0 });
    line.width += part.padBefore + part.w + part.padAfter;
  }
  return line;
}

/** The sizes of a specimen, for a font whose lines `set` lays out. */
export function bitmapSizes(height: number, set: (codePoints: readonly number[]) => Line): SpecimenFont["sizes"] {
  return (height <= SMALL_HEIGHT ? [1, 2, 3, 4] : [0.25, 0.5, 1]).map((scale) => ({
    label: `× ${scale}`,
    draw(codePoints) {
      const { width, glyphs } = set(codePoints);
      const canvas = el("canvas", {
        className: "bitmap-line",
        width: clamp(Math.ceil(width * scale), 1, MAX_LINE_PIXELS),
        height: clamp(Math.ceil(height * scale), 1, MAX_LINE_HEIGHT),
      });
      for (const { source, part, x, y } of glyphs)
        drawPart(canvas, source, part, { x: x * scale, y: y * scale }, scale);
      return canvas;
    },
  }));
}
