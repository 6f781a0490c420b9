import type { GlyphBitmap, SizedFont } from "../../../formats/font/sized-font.ts";
import { codePointsOf, isInvisible, needsShaping } from "../../../formats/typesetting/complex-text.ts";
import type { LineShaper, Run } from "../../../formats/typesetting/shaping.ts";
import type { CachedGlyph, GlyphKey } from "./glyph-atlas.ts";
import { type GlyphEffect, type Line, type Paragraph, shownAt } from "./text-layout.ts";

const [TAB, SPACE] = [9, 32];
const SPACES_PER_TAB = 4;
/** Shaped glyphs are placed to this part of a pixel, or joined letters would part and marks would stray. */
const PHASES = 4;
/** A Latin, Greek or Cyrillic letter with accents after it. */
const ACCENTED = /[A-Za-z\xc0-\u024f\u0370-\u0481\u1e00-\u1fff][\u0300-\u036f]{1,3}(?![\u0300-\u036f])/g;
/** Invisible, and part of the cluster before it. */
const FILLER = "\ufe00";

export interface OutlineGlyphs {
  /** The font, then its fallbacks. */
  readonly fonts: readonly SizedFont[];
  find(key: GlyphKey, draw: () => GlyphBitmap): CachedGlyph;
  /** Undefined in a cart without the shaper. */
  shape(paragraph: string): LineShaper | undefined;
}

/** Writes each letter and its accents as one character where its font has that, which takes no shaper. Indices stay. */
export function composeAccents(text: string, fonts: readonly SizedFont[]): string {
  return text.replace(ACCENTED, (cluster) => {
    const composed = cluster.normalize();
    const font = fonts.find((each) => each.has(cluster.charCodeAt(0)));
    return composed.length === 1 && font?.has(composed.charCodeAt(0))
      ? composed.padEnd(cluster.length, FILLER)
      : cluster;
  });
}

/** A paragraph in an outline font. */
export class OutlineParagraph implements Paragraph {
  private readonly isComplex: boolean;
  private readonly shaper: LineShaper | undefined;

  constructor(
    private readonly text: string,
    private readonly glyphs: OutlineGlyphs,
  ) {
    this.isComplex = needsShaping(text);
    this.shaper = this.isComplex ? glyphs.shape(text) : undefined;
  }

  measure(start: number, end: number): number {
    return this.fill(start, end).width;
  }

  set(start: number, end: number, effect?: GlyphEffect): Line {
    return this.fill(start, end, (key, draw) =>
      effect ? this.glyphs.find(`${effect.name} ${key}`, () => effect.apply(draw())) : this.glyphs.find(key, draw),
    );
  }

  /** Without `find`, it places no glyphs, so that trial lines do not fill the atlas. */
  private fill(start: number, end: number, find?: OutlineGlyphs["find"]): Line {
    const line: Line = { width: 0, glyphs: [] };
    for (const run of this.shaper?.(start, end) ?? [{ start, end }]) {
      if (run.shaped) this.addShaped(line, run.shaped, run.end, find);
      else this.addPlain(line, run, end, find);
    }
    line.width = Math.round(line.width);
    return line;
  }

  private fontFor(codePoint: number): SizedFont | undefined {
    return this.glyphs.fonts.find((font) => font.has(codePoint));
  }

  private place(line: Line, { image, box }: CachedGlyph, x: number, at: number): void {
    if (image) line.glyphs.push({ image, x: x + box.left, y: this.glyphs.fonts[0].ascent + box.top, at });
  }

  private addPlain(line: Line, { start, end }: Run, lineEnd: number, find?: OutlineGlyphs["find"]): void {
    const { text, glyphs } = this;
    const [main] = glyphs.fonts;
    let pen = Math.round(line.width);
    let previous: { font: SizedFont; glyph: number } | undefined;
    for (let at = start, codePoint = 0; at < end; at += codePoint > 0xffff ? 2 : 1) {
      codePoint = shownAt(text, at, lineEnd);
      if (codePoint === TAB) {
        const space = glyphs.find(SPACE, () => (this.fontFor(SPACE) ?? main).draw(SPACE));
        const stop = Math.max(space.advance * SPACES_PER_TAB, 1);
        pen = (Math.floor(pen / stop) + 1) * stop;
        previous = undefined;
      }
      if (isInvisible(codePoint)) continue;
      const [character, owner] = [codePoint, this.fontFor(codePoint)];
      if (!owner) line.missing ??= character;
      else if (this.isComplex && !this.shaper && needsShaping(String.fromCodePoint(character)))
        line.unshaped ??= character;
      const font = owner ?? main;
      const draw = (): GlyphBitmap => font.draw(character);
      const { glyph, advance } = glyphs.find(character, draw);
      if (previous?.font === font) pen += font.kerning(previous.glyph, glyph);
      if (find) this.place(line, find(character, draw), pen, at);
      pen += advance;
      previous = { font, glyph };
    }
    line.width = pen;
  }

  private addShaped(line: Line, shaped: NonNullable<Run["shaped"]>, end: number, find?: OutlineGlyphs["find"]): void {
    const font = this.glyphs.fonts[shaped.font];
    for (const { glyph, at, advance, dx, dy } of shaped.glyphs) {
      const x = Math.round((line.width + dx * font.scale) * PHASES) / PHASES;
      line.width += advance * font.scale;
      if (!find) continue;
      if (glyph === 0) {
        line.missing ??= codePointsOf(this.text.slice(at, end)).find((each) => !isInvisible(each) && !font.has(each));
      }
      const shift = x - Math.floor(x);
      const cached = find(`${shaped.font} ${glyph} ${shift} ${dy}`, () => font.drawGlyph(glyph, shift, dy));
      this.place(line, cached, Math.floor(x), at);
    }
  }
}
