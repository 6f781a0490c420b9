import type { GlyphBitmap, SizedFont } from "../../../formats/font/sized-font.ts";
import { blankImage } from "../../../formats/image/rgba-image.ts";
import type { Picture } from "../../../graphics/backend.ts";
import { nextPowerOfTwo } from "../../../graphics/resize.ts";
import { pictureOf } from "../drawing/textures.ts";
import type { GlyphImage } from "./glyph-quads.ts";

export interface CachedGlyph extends Omit<GlyphBitmap, "coverage"> {
  /** None for a blank, such as a space. */
  readonly image?: GlyphImage;
}

/** A code point, or a name for a glyph that is shaped or has an effect. */
export type GlyphKey = number | string;

/** Clear texels round each glyph, so that filtering never picks up a neighbour. */
const MARGIN = 1;
/** 0xAABBGGRR. Were clear texels black, filtering would darken the glyphs' edges. */
const CLEAR_WHITE = 0x00ffffff;
const PAGE_SIDE = { least: 128, most: 1024, inEms: 10 };
/** About what a glyph costs apart from its pixels, so that blank ones count too. */
const ENTRY_BYTES = 256;

function blankPage(side: number): Picture {
  const page = pictureOf(blankImage(side, side));
  new Uint32Array(page.data.buffer).fill(CLEAR_WHITE);
  return page;
}

/** The glyphs of a font and its fallbacks, in rows on pages. It only grows, and the same glyphs always pack alike. */
export class GlyphAtlas {
  readonly pages: Picture[] = [];
  byteLength = 0;
  private readonly glyphs = new Map<GlyphKey, { readonly glyph: CachedGlyph; draw(): GlyphBitmap }>();
  private row = { x: 0, y: 0, height: 0 };

  constructor(readonly fonts: readonly SizedFont[]) {}

  get size(): number {
    return this.glyphs.size;
  }

  /** A new atlas, as this one was when it had `size` glyphs. */
  rewound(size: number): GlyphAtlas {
    const atlas = new GlyphAtlas(this.fonts);
    for (const [key, { draw }] of [...this.glyphs].slice(0, size)) atlas.get(key, draw, () => {});
    return atlas;
  }

  /** Adds the glyph if it is new. `requireRoom` may refuse the bytes that this takes, by throwing. */
  get(key: GlyphKey, draw: () => GlyphBitmap, requireRoom: (bytes: number) => void): CachedGlyph {
    const cached = this.glyphs.get(key);
    if (cached) return cached.glyph;
    const { coverage, ...metrics } = draw();
    const [w, h] = [metrics.box.right - metrics.box.left, metrics.box.bottom - metrics.box.top];
    const newSide = coverage.length > 0 && !this.findRow(w, h) ? this.pageSideFor(w, h) : 0;
    const bytes = ENTRY_BYTES + newSide * newSide * 4;
    requireRoom(bytes);
    this.byteLength += bytes;
    if (newSide > 0) {
      this.pages.push(blankPage(newSide));
      this.row = { x: MARGIN, y: MARGIN, height: 0 };
    }
    const glyph = coverage.length > 0 ? { ...metrics, image: this.place(coverage, w, h) } : metrics;
    this.glyphs.set(key, { glyph, draw });
    return glyph;
  }

  private pageSideFor(w: number, h: number): number {
    const usual = Math.min(Math.ceil(this.fonts[0].pixelsPerEm * PAGE_SIDE.inEms), PAGE_SIDE.most);
    return nextPowerOfTwo(Math.max(usual, PAGE_SIDE.least, w + 2 * MARGIN, h + 2 * MARGIN));
  }

  /** The current row of the last page, or the next, if a glyph of this size fits there. */
  private findRow(w: number, h: number): GlyphAtlas["row"] | undefined {
    const side = this.pages.at(-1)?.width ?? 0;
    const next = { x: MARGIN, y: this.row.y + this.row.height + MARGIN, height: 0 };
    return [this.row, next].find(({ x, y }) => x + w + MARGIN <= side && y + h + MARGIN <= side);
  }

  private place(coverage: Uint8Array, w: number, h: number): GlyphImage {
    const page = this.pages[this.pages.length - 1];
    const { x, y, height } = this.findRow(w, h) ?? this.row;
    for (let row = 0; row < h; row++) {
      const alphaAt = ((y + row) * page.width + x) * 4 + 3;
      for (let column = 0; column < w; column++) page.data[alphaAt + column * 4] = coverage[row * w + column];
    }
    page.revision++;
    this.row = { x: x + w + MARGIN, y, height: Math.max(height, h) };
    return { sheet: { source: page, width: page.width, height: page.height }, x, y, w, h };
  }
}
