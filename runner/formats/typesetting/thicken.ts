import type { GlyphBitmap } from "../font/sized-font.ts";

const FULL = 255;

/** The glyph, grown by `radius` pixels all round, to draw behind it as its outline. */
export function thicken(glyph: GlyphBitmap, radius: number): GlyphBitmap {
  const { box, coverage } = glyph;
  if (coverage.length === 0) return glyph;
  const reach = Math.ceil(radius);
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  const stride = width + 2 * reach;
  const grown = new Uint8ClampedArray(stride * (height + 2 * reach));
  // A pixel's coverage says how far into it the edge lies, so the new edge is as smooth as the old.
  const brush: { offset: number; gain: number }[] = [];
  for (let y = -reach; y <= reach; y++) {
    for (let x = -reach; x <= reach; x++) {
      const gain = (radius - Math.sqrt(x * x + y * y)) * FULL;
      if (gain > -FULL) brush.push({ offset: y * stride + x, gain });
    }
  }
  for (let at = 0; at < coverage.length; at++) {
    const value = coverage[at];
    if (value === 0) continue;
    const x = at % width;
    const centre = ((at - x) / width + reach) * stride + x + reach;
    const around = coverage[at - 1] + coverage[at + 1] + coverage[at - width] + coverage[at + width];
    if (x > 0 && x < width - 1 && around === 4 * FULL) grown[centre] = FULL;
    else for (const { offset, gain } of brush) grown[centre + offset] = Math.max(grown[centre + offset], value + gain);
  }
  return {
    ...glyph,
    box: { left: box.left - reach, top: box.top - reach, right: box.right + reach, bottom: box.bottom + reach },
    coverage: new Uint8Array(grown.buffer),
  };
}
