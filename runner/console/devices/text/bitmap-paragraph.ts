import type { BitmapGlyph } from "../../../formats/sprites/anm.ts";
import { isInvisible, needsShaping } from "../../../formats/typesetting/complex-text.ts";
import type { GlyphImage } from "./glyph-quads.ts";
import { type Line, type Paragraph, shownAt } from "./text-layout.ts";

/** A paragraph in a bitmap font. Characters that it lacks take no room. */
export function bitmapParagraph(
  text: string,
  glyphs: ReadonlyMap<number, BitmapGlyph>,
  sheetOf: (image: string) => GlyphImage["sheet"],
): Paragraph {
  const isComplex = needsShaping(text);
  function set(start: number, end: number): Line {
    const line: Line = { width: 0, glyphs: [] };
    for (let at = start, codePoint = 0; at < end; at += codePoint > 0xffff ? 2 : 1) {
      codePoint = shownAt(text, at, end);
      const glyph = glyphs.get(codePoint);
      if (!glyph) {
        if (!isInvisible(codePoint)) line.missing ??= codePoint;
        continue;
      }
      if (isComplex && needsShaping(String.fromCodePoint(codePoint))) line.unshaped ??= codePoint;
      const { image, x, y, w, h, padBefore, padAfter } = glyph;
      line.glyphs.push({ image: { sheet: sheetOf(image), x, y, w, h }, x: line.width + padBefore, y: 0, at });
      line.width += padBefore + w + padAfter;
    }
    return line;
  }
  return { set, measure: (start, end) => set(start, end).width };
}
