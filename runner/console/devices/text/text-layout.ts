import type { SizedFont } from "../../../formats/font/sized-font.ts";
import type { CachedGlyph, GlyphAtlas } from "./glyph-atlas.ts";
import { type GlyphImage, linesOf } from "./glyph-quads.ts";

interface Line {
  readonly width: number;
  /** Measured from the start of the line and the top of the text. */
  readonly glyphs: readonly { readonly image: GlyphImage; readonly x: number; readonly y: number }[];
}

export interface TextLayout {
  readonly width: number;
  readonly height: number;
  readonly lines: readonly Line[];
}

const [TAB, SPACE] = [9, 32];
const SPACES_PER_TAB = 4;
/** Controls, soft hyphens, joiners, direction marks and variation selectors. Unicode's own list varies by host. */
const INVISIBLE_RANGES = [
  [0, 0x1f],
  [0x7f, 0x9f],
  [0xad, 0xad],
  [0x200b, 0x200f],
  [0x2028, 0x202e],
  [0x2060, 0x206f],
  [0xfe00, 0xfe0f],
  [0xfeff, 0xfeff],
  [0xe0000, 0xe0fff],
];
/** In characters, with a few more for each text. */
const CACHE_ROOM = 100_000;
const TEXT_COST = 8;

type GlyphFinder = (codePoint: number) => CachedGlyph;

function layOutLine(codePoints: readonly number[], baseline: number, font: SizedFont, find: GlyphFinder): Line {
  const glyphs = [];
  let pen = 0;
  let previous: number | undefined;
  for (const codePoint of codePoints) {
    if (codePoint === TAB) {
      const stop = Math.max(find(SPACE).advance * SPACES_PER_TAB, 1);
      pen = (Math.floor(pen / stop) + 1) * stop;
      previous = undefined;
    }
    if (INVISIBLE_RANGES.some(([first, last]) => codePoint >= first && codePoint <= last)) continue;
    const { glyph, advance, box, image } = find(codePoint);
    if (previous !== undefined) pen += font.kerning(previous, glyph);
    if (image) glyphs.push({ image, x: pen + box.left, y: baseline + box.top });
    pen += advance;
    previous = glyph;
  }
  return { width: pen, glyphs };
}

/** Lays texts out, and remembers recent ones. A cart cannot tell, as an atlas never loses a glyph. */
export class Typesetter {
  private cache = new WeakMap<GlyphAtlas, Map<string, TextLayout>>();
  private room = CACHE_ROOM;

  layOut(text: string, atlas: GlyphAtlas, find: GlyphFinder): TextLayout {
    const known = this.cache.get(atlas)?.get(text);
    if (known) return known;
    const { font } = atlas;
    const lines = linesOf(text).map((line, row) => layOutLine(line, row * font.lineHeight + font.ascent, font, find));
    const width = lines.reduce((widest, line) => Math.max(widest, line.width), 0);
    const layout = { width, height: text === "" ? 0 : lines.length * font.lineHeight, lines };
    this.remember(text, atlas, layout);
    return layout;
  }

  private remember(text: string, atlas: GlyphAtlas, layout: TextLayout): void {
    if (this.room < 0) {
      this.cache = new WeakMap();
      this.room = CACHE_ROOM;
    }
    this.room -= text.length + TEXT_COST;
    this.cache.set(atlas, (this.cache.get(atlas) ?? new Map()).set(text, layout));
  }
}
