// A pixel is 0xAABBGGRR in a signed integer. Red and blue, then green and alpha, are worked on two at a time.
const PAIR = 0x00ff00ff;
const HALVES = 0x00800080;
const CARRIES = 0x01000100;
export const RGB = 0x00ffffff;

export function pixelOfColour(argb: number): number {
  return (argb & 0xff00ff00) | ((argb >>> 16) & 255) | ((argb & 255) << 16);
}

/** From `a` towards `b` by `weight` / 256. */
export function mix(a: number, b: number, weight: number): number {
  const lowA = a & PAIR;
  const highA = (a >>> 8) & PAIR;
  const low = (lowA << 8) + Math.imul((b & PAIR) - lowA, weight) + HALVES;
  const high = (highA << 8) + Math.imul(((b >>> 8) & PAIR) - highA, weight) + HALVES;
  return ((low >>> 8) & PAIR) | (high & ~PAIR);
}

/** Joins two pairs of products of bytes, dividing each product by 255 and rounding. */
function joinProducts(lowProducts: number, highProducts: number): number {
  const low = (lowProducts + HALVES) | 0;
  const high = (highProducts + HALVES) | 0;
  return (((low + ((low >>> 8) & PAIR)) >>> 8) & PAIR) | ((high + ((high >>> 8) & PAIR)) & ~PAIR);
}

/** Every channel times `factor` / 255. */
export function scale(pixel: number, factor: number): number {
  return joinProducts(Math.imul(pixel & PAIR, factor), Math.imul((pixel >>> 8) & PAIR, factor));
}

/** Channel by channel. */
export function multiply(a: number, b: number): number {
  const low = ((a & 255) * (b & 255)) | Math.imul(a & 0xff0000, (b >>> 16) & 255);
  const high = (((a >>> 8) & 255) * ((b >>> 8) & 255)) | (((a >>> 24) * (b >>> 24)) << 16);
  return joinProducts(low, high);
}

/** Channel by channel, stopping at 255. */
export function add(a: number, b: number): number {
  const low = (a & PAIR) + (b & PAIR);
  const high = ((a >>> 8) & PAIR) + ((b >>> 8) & PAIR);
  const lowFull = (low & CARRIES) - ((low & CARRIES) >>> 8);
  const highFull = (high & CARRIES) - ((high & CARRIES) >>> 8);
  return ((low | lowFull) & PAIR) | (((high | highFull) & PAIR) << 8);
}

/** `source` over `under` by its own alpha, on all four channels. */
export function over(source: number, under: number): number {
  const alpha = source >>> 24;
  const rest = 255 - alpha;
  return joinProducts(
    (Math.imul(source & PAIR, alpha) + Math.imul(under & PAIR, rest)) | 0,
    (Math.imul((source >>> 8) & PAIR, alpha) + Math.imul((under >>> 8) & PAIR, rest)) | 0,
  );
}

/** Red, green and blue times alpha. It suits 0xAARRGGBB colours too. */
export function premultiply(pixel: number): number {
  return scale(pixel | ~RGB, pixel >>> 24);
}

/** Red, green and blue divided by alpha, unless that is 0. */
export function unpremultiply(pixel: number): number {
  const alpha = pixel >>> 24;
  if (alpha === 0 || alpha === 255) return pixel;
  let result = pixel & ~RGB;
  for (let shift = 0; shift < 24; shift += 8) {
    result |= Math.min(255, (((pixel >>> shift) & 255) * 255) / alpha + 0.5) << shift;
  }
  return result;
}

/** The colour of `under` times that of a premultiplied `source`, as far as that is opaque. Alpha stays as it is. */
export function darken(source: number, under: number): number {
  return multiply(add(source, Math.imul(255 - (source >>> 24), 0x01010101)), under);
}

export function average(a: number, b: number, c: number, d: number): number {
  const low = (a & PAIR) + (b & PAIR) + (c & PAIR) + (d & PAIR) + 0x00020002;
  const high = ((a >>> 8) & PAIR) + ((b >>> 8) & PAIR) + ((c >>> 8) & PAIR) + ((d >>> 8) & PAIR) + 0x00020002;
  return ((low >>> 2) & PAIR) | ((high << 6) & ~PAIR);
}
