// Lines of placed glyphs, which both kinds of font make.
import type { GlyphBitmap } from "../../../formats/font/sized-font.ts";
import type { Log } from "../system/log.ts";
import { type GlyphImage, paragraphsOf } from "./glyph-quads.ts";

/** Measured from the top left of its line. */
export interface PlacedGlyph {
  readonly image: GlyphImage;
  readonly x: number;
  readonly y: number;
  /** Where its character is in the paragraph. */
  readonly at: number;
}

export interface Line {
  width: number;
  readonly glyphs: PlacedGlyph[];
  /** The first character that no font has. */
  missing?: number;
  /** The first that needs shaping, and did not get it. */
  unshaped?: number;
}

/** A change to each glyph's pixels. Effects of one name are alike. */
export interface GlyphEffect {
  readonly name: string;
  apply(glyph: GlyphBitmap): GlyphBitmap;
}

/** Text without a line end, any part of which can be made into a line. */
export interface Paragraph {
  measure(start: number, end: number): number;
  set(start: number, end: number, effect?: GlyphEffect): Line;
}

/** A font, as laying out sees it. */
export interface Typesetter {
  readonly name: string;
  /** Layouts are remembered for as long as this is the same object. */
  readonly identity: object;
  readonly lineHeight: number;
  /** A bitmap font takes no effects, and is never shaped. */
  readonly isBitmap: boolean;
  paragraph(text: string): Paragraph;
}

export interface TextLayout {
  readonly width: number;
  readonly height: number;
  readonly lines: readonly Line[];
}

const [SOFT_HYPHEN, HYPHEN] = [0xad, 0x2d];
/** In characters, with a few more for each text. */
const CACHE_ROOM = 100_000;
const TEXT_COST = 8;

/** The character to draw at `at`. A soft hyphen shows where a line was broken at it. */
export function shownAt(text: string, at: number, lineEnd: number): number {
  const codePoint = text.codePointAt(at) ?? 0;
  return codePoint === SOFT_HYPHEN && at + 1 === lineEnd && lineEnd < text.length ? HYPHEN : codePoint;
}

/** One line for each paragraph, as SMELT's own calls have it. */
export function layOutLines(font: Typesetter, text: string): TextLayout {
  const lines = paragraphsOf(text).map((paragraph) => font.paragraph(paragraph).set(0, paragraph.length));
  const width = lines.reduce((widest, line) => Math.max(widest, line.width), 0);
  return { width, height: text === "" ? 0 : lines.length * font.lineHeight, lines };
}

function nameOf(codePoint: number): string {
  return `"${String.fromCodePoint(codePoint)}" (U+${codePoint.toString(16).toUpperCase().padStart(4, "0")})`;
}

/** Says once for each font what it cannot draw rightly. */
export function warnOfFlaws({ missing, unshaped }: Line, { name, isBitmap }: Typesetter, log: Log): void {
  if (missing !== undefined) {
    const fix = isBitmap ? "It is skipped" : "Add a font that has it, with addFallback";
    log.warnOncePer(`missing ${name}`, `${name} has no character ${nameOf(missing)}. ${fix}`);
  }
  if (unshaped !== undefined) {
    const fix = isBitmap ? "Use an smTTFont" : 'Add "features": ["shaper"] to cart.json';
    log.warnOncePer(`unshaped ${name}`, `${name}: text with ${nameOf(unshaped)} is wrong without shaping. ${fix}`);
  }
}

/** Remembers recent layouts. A cart cannot tell, as an atlas never loses a glyph. */
export class LayoutCache<Layout> {
  private layouts = new WeakMap<object, Map<string, Layout>>();
  private room = CACHE_ROOM;

  get(owner: object, key: string, layOut: () => Layout): Layout {
    const known = this.layouts.get(owner)?.get(key);
    if (known) return known;
    const layout = layOut();
    if (this.room < 0) {
      this.layouts = new WeakMap();
      this.room = CACHE_ROOM;
    }
    this.room -= key.length + TEXT_COST;
    this.layouts.set(owner, (this.layouts.get(owner) ?? new Map()).set(key, layout));
    return layout;
  }
}
