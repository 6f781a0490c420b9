// The entry of the "text-styles" feature: wrapping, coloured spans, outlines and shadows, for both kinds of font.

import type { StyledDrawing, StyledText, smTextSize } from "../../../../sdk/protocol/tables/font-calls.ts";
import { LIMITS } from "../../../base/limits.ts";
import { thicken } from "../../../formats/typesetting/thicken.ts";
import { type LineRange, wrap } from "../../../formats/typesetting/wrap.ts";
import { MisuseError } from "../../calls.ts";
import { addGlyph, alignmentShare, type Pen, paragraphsOf, snapped } from "./glyph-quads.ts";
import { LayoutCache, type Line, type Paragraph, type Typesetter, warnOfFlaws } from "./text-layout.ts";
import type { TextStyles } from "./text-styles.ts";

interface WrappedLine {
  readonly paragraph: Paragraph;
  readonly range: LineRange;
  /** Where its paragraph starts in the whole text. */
  readonly offset: number;
  readonly text: string;
  readonly width: number;
  /** Its glyphs by the width of their outline, 0 for the letters themselves. Each is set when first drawn. */
  readonly layers: Map<number, Line>;
}

type Offset = readonly [x: number, y: number];

/** Outlines are rounded to this part of a pixel, so that a pulsing one fills the glyph cache only so far. */
const OUTLINE_STEPS = 4;
/** A bitmap font's outline is a copy of the text at each pixel within this many. */
const MAX_BITMAP_OUTLINE = 4;
const IN_PLACE: readonly Offset[] = [[0, 0]];

const cache = new LayoutCache<readonly WrappedLine[]>();

function check(name: string, value: number, most: number): void {
  if (value < 0 || value > most) throw new MisuseError(`${name} must be from 0 to ${most}, not ${value}`);
}

function layOut(font: Typesetter, { text, width, scale, lineSpacing }: StyledText): readonly WrappedLine[] {
  check("scale", scale, 1e6);
  check("lineSpacing", lineSpacing, 1000);
  // NaN for no wrapping. The margin lets a text fit the width that it was measured to have.
  const room = Math.floor(width / scale + 1e-6);
  return cache.get(font.identity, `${room} ${text}`, () => {
    let next = 0;
    return (text === "" ? [] : paragraphsOf(text)).flatMap((source) => {
      const [paragraph, offset] = [font.paragraph(source), next];
      next += source.length + 1;
      const ranges: LineRange[] = Number.isNaN(room)
        ? [[0, source.replace(/\r$/, "").length]]
        : wrap(source, (start, end) => paragraph.measure(start, end) <= room);
      return ranges.map((range) => {
        const width = paragraph.measure(...range);
        return { paragraph, range, offset, text: source.slice(...range), width, layers: new Map() };
      });
    });
  });
}

function layerOf({ paragraph, range, layers }: WrappedLine, radius: number): Line {
  const known = layers.get(radius);
  if (known) return known;
  const line = paragraph.set(
    ...range,
    radius > 0 ? { name: `outline ${radius}`, apply: (glyph) => thicken(glyph, radius) } : undefined,
  );
  layers.set(radius, line);
  return line;
}

function topOf(row: number, font: Typesetter, { lineSpacing }: StyledText): number {
  return row * Math.round(font.lineHeight * lineSpacing);
}

function heightOf(rows: number, font: Typesetter, style: StyledText): number {
  return rows === 0 ? 0 : (topOf(rows - 1, font, style) + font.lineHeight) * style.scale;
}

/** Each character's colour, if any differ. `spans` holds a start, an end and a colour for each. */
function coloursOf({ text, spans, color }: StyledDrawing): Uint32Array | undefined {
  if (!Array.isArray(spans) || spans.length === 0) return undefined;
  const colours = new Uint32Array(text.length).fill(color);
  for (let at = 0, done = 0; at < spans.length; at += 3) {
    const [start, end, colour] = spans.slice(at, at + 3).map((value) => (typeof value === "number" ? value >>> 0 : 0));
    colours.fill(colour, Math.max(start, done), end);
    done = Math.max(done, end);
  }
  return colours;
}

function offsetsWithin(radius: number): Offset[] {
  const reach = Math.ceil(radius);
  const steps = Array.from({ length: 2 * reach + 1 }, (_, index) => index - reach);
  return steps.flatMap((y) => steps.filter((x) => x * x + y * y <= reach * (reach + 1)).map((x): Offset => [x, y]));
}

/** An outline or a shadow fades with its letter. */
function faded(colour: number, letter: number): number {
  return ((Math.round(((colour >>> 24) * (letter >>> 24)) / 255) << 24) | (colour & 0xffffff)) >>> 0;
}

const styles: TextStyles = {
  measure(font, style): smTextSize {
    const lines = layOut(font, style);
    return {
      width: lines.reduce((widest, { width }) => Math.max(widest, width), 0) * style.scale,
      height: heightOf(lines.length, font, style),
      lines: lines.map(({ text }) => text),
    };
  },

  draw(font, style, { painter, log }): number {
    const { x, y, z, scale, blend, color, shadowX, shadowY } = style;
    check("outline", style.outline, font.isBitmap ? MAX_BITMAP_OUTLINE : LIMITS.textOutline);
    const share = alignmentShare(style.align);
    const outline = Math.ceil(style.outline * OUTLINE_STEPS) / OUTLINE_STEPS;
    const lines = layOut(font, style);
    const radius = font.isBitmap ? 0 : outline;
    // This fills the glyph cache, which a cart can observe, so it happens whether or not anything is drawn.
    const [letters, backing] = [0, radius].map((each) => lines.map((line) => layerOf(line, each)));
    for (const line of letters) warnOfFlaws(line, font, log);
    const height = heightOf(lines.length, font, style);
    if (!painter.canDraw()) return height;

    const colours = coloursOf(style);
    const pen: { -readonly [Key in keyof Pen]: Pen[Key] } = snapped({
      x,
      y,
      z,
      scaleX: scale,
      scaleY: scale,
      blend,
      col: 0,
    });
    const paint = (layer: readonly Line[], offsets: readonly Offset[], tint?: number): void => {
      for (const [row, { width, glyphs }] of layer.entries()) {
        const [left, top] = [-Math.floor(width * share), topOf(row, font, style)];
        for (const glyph of glyphs) {
          const letter = colours?.[lines[row].offset + glyph.at] ?? color;
          if (letter >>> 24 === 0) continue;
          pen.col = tint === undefined ? letter : faded(tint, letter);
          for (const [dx, dy] of offsets)
            addGlyph(painter.batcher, pen, glyph.image, left + glyph.x + dx, top + glyph.y + dy);
        }
      }
    };
    const around = font.isBitmap && outline > 0 ? offsetsWithin(outline) : IN_PLACE;
    if (shadowX !== 0 || shadowY !== 0) {
      paint(
        backing,
        around.map(([dx, dy]) => [dx + shadowX, dy + shadowY]),
        style.shadowColor,
      );
    }
    if (outline > 0) paint(backing, around, style.outlineColor);
    paint(letters, IN_PLACE);
    return height;
  },
};

export default function start(): TextStyles {
  return styles;
}
