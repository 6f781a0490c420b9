import { FileError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { type Bounds, boundsOf, type Contour, flatten } from "./contours.ts";
import { rasterise } from "./rasteriser.ts";
import type { Typeface } from "./typeface.ts";

/** One character as pixels. `box` is measured from the pen on the baseline, with y down. */
export interface GlyphBitmap {
  readonly glyph: number;
  readonly advance: number;
  readonly box: Bounds;
  readonly coverage: Uint8Array;
}

interface Shape {
  readonly glyph: number;
  readonly advance: number;
  readonly contours: readonly Contour[];
}

const PIXELS_PER_POINT = 96 / 72;
const [LEFT_ARROW, UP_ARROW, RIGHT_ARROW] = [0x2190, 0x2191, 0x2192];
/** Their flat tops mark the heights of small letters and of capitals. */
const HEIGHT_MARKERS = [..."zT"].map((letter) => letter.charCodeAt(0));

/** A typeface at one size. Every measure is in whole pixels. */
export class SizedFont {
  readonly pixelsPerEm: number;
  readonly ascent: number;
  readonly lineHeight: number;
  /** Pixels to a font unit. */
  readonly scale: number;
  /** Rising heights, from the baseline, each with the pixel edge that it is moved to. */
  private readonly heights = [{ exact: 0, fitted: 0 }];

  constructor(
    readonly face: Typeface,
    readonly points: number,
  ) {
    this.pixelsPerEm = points * PIXELS_PER_POINT;
    this.scale = this.pixelsPerEm / face.unitsPerEm;
    const { ascent, descent, gap } = face.lineMetrics;
    this.ascent = this.pixels(ascent);
    this.lineHeight = Math.max(this.ascent + this.pixels(descent + gap), 1);
    for (const glyph of HEIGHT_MARKERS.map((marker) => face.glyphOf(marker)).filter(Boolean)) {
      const exact = boundsOf(flatten(face.outline(glyph), (x, y) => ({ x, y }))).bottom * this.scale;
      const fitted = Math.round(exact);
      if (fitted > this.heights[this.heights.length - 1].fitted) this.heights.push({ exact, fitted });
    }
  }

  kerning(leftGlyph: number, rightGlyph: number): number {
    return this.pixels(this.face.kerning(leftGlyph, rightGlyph));
  }

  has(codePoint: number): boolean {
    return this.face.glyphOf(codePoint) !== 0 || this.turnsArrowFor(codePoint);
  }

  /** Throws a FileError for a glyph that cannot be drawn. */
  draw(codePoint: number): GlyphBitmap {
    const isTurned = this.turnsArrowFor(codePoint);
    return this.toBitmap(isTurned ? this.turnedArrow(codePoint) : this.shapeOf(this.face.glyphOf(codePoint)));
  }

  /** As `draw`, for a glyph that is moved right by `shift` pixels, and up by `rise` font units. */
  drawGlyph(glyph: number, shift: number, rise: number): GlyphBitmap {
    return this.toBitmap(this.shapeOf(glyph, shift, rise));
  }

  private toBitmap({ glyph, advance, contours }: Shape): GlyphBitmap {
    const { left, top, right, bottom } = boundsOf(contours);
    const box = { left: Math.floor(left), top: Math.floor(top), right: Math.ceil(right), bottom: Math.ceil(bottom) };
    // Negated, so that NaN is refused too.
    if (!(Math.max(box.right - box.left, box.bottom - box.top) <= LIMITS.glyphSide)) {
      const cause = `at ${this.points} pt, glyph ${glyph} is more than ${LIMITS.glyphSide} pixels across`;
      throw new FileError(this.face.name, `${cause}. Use a smaller size`);
    }
    return { glyph, advance, box, coverage: rasterise(contours, box) };
  }

  private pixels(units: number): number {
    return Math.round(units * this.scale);
  }

  /** Stretches a glyph a little, so that the tops of letters meet pixel edges. Small text is a blur without it. */
  private fitHeight(y: number): number {
    if (y <= 0) return y;
    let below = this.heights[0];
    for (const above of this.heights) {
      if (y < above.exact)
        return below.fitted + ((y - below.exact) * (above.fitted - below.fitted)) / (above.exact - below.exact);
      below = above;
    }
    return below.fitted + (y - below.exact);
  }

  private shapeOf(glyph: number, shift = 0, rise = 0): Shape {
    const outline = this.face.outline(glyph);
    const contours = flatten(outline, (x, y) => ({
      x: x * this.scale + shift,
      y: -this.fitHeight((y + rise) * this.scale),
    }));
    return { glyph, advance: this.pixels(outline.advance), contours };
  }

  /** Games name the arrow keys, yet the usual Latin subset of a web font has only the up and down arrows. */
  private turnsArrowFor(codePoint: number): boolean {
    if (codePoint !== LEFT_ARROW && codePoint !== RIGHT_ARROW) return false;
    return this.face.glyphOf(codePoint) === 0 && this.face.glyphOf(UP_ARROW) !== 0;
  }

  private turnedArrow(codePoint: number): Shape {
    const up = this.shapeOf(this.face.glyphOf(UP_ARROW));
    const { left, top, right, bottom } = boundsOf(up.contours);
    const [middleX, middleY] = [(left + right) / 2, (top + bottom) / 2];
    const advance = Math.round(up.advance + (bottom - top) - (right - left));
    const direction = codePoint === LEFT_ARROW ? 1 : -1;
    const contours = up.contours.map((contour) =>
      contour.map(({ x, y }) => ({ x: advance / 2 + direction * (y - middleY), y: middleY + x - middleX })),
    );
    return { glyph: up.glyph, advance, contours };
  }
}
