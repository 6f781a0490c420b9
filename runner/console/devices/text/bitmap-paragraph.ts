import type { BitmapGlyph } from "../../../formats/sprites/anm.ts";
import { pairKey, STAND_IN } from "../../../formats/sprites/kinds.ts";
import { isInvisible, needsShaping } from "../../../formats/typesetting/complex-text.ts";
import type { GlyphImage } from "./glyph-quads.ts";
import { type Line, type Paragraph, shownAt } from "./text-layout.ts";

/** A paragraph in a bitmap font. Characters that it lacks take no room, unless it has a glyph for those. */
export function bitmapParagraph(
  text: string,
  glyphs: ReadonlyMap<number, BitmapGlyph>,
  sheetOf: (image: string) => GlyphImage["sheet"],
  kerning?: ReadonlyMap<number, number>,
): Paragraph {
  const isComplex = needsShaping(text);
  function set(start: number, end: number): Line {
    const line: Line = { width: 0, glyphs: [] };
    let before: number | undefined;
    for (let at = start, codePoint = 0; at < end; at += codePoint > 0xffff ? 2 : 1) {
      codePoint = shownAt(text, at, end);
      let glyph = glyphs.get(codePoint);
      if (!glyph && !isInvisible(codePoint)) {
        line.missing ??= codePoint;
        glyph = glyphs.get(STAND_IN);
      }
      if (!glyph) continue;
      if (before !== undefined) line.width += kerning?.get(pairKey(before, codePoint)) ?? 0;
      before = codePoint;
      if (isComplex && needsShaping(String.fromCodePoint(codePoint))) line.unshaped ??= codePoint;
      const { image, x, y, w, h, padBefore, padAfter, top = 0 } = glyph;
      line.glyphs.push({ image: { sheet: sheetOf(image), x, y, w, h }, x: line.width + padBefore, y: top, at });
      line.width += padBefore + w + padAfter;
    }
    return line;
  }
  return { set, measure: (start, end) => set(start, end).width };
}
