/** Half a turn, in radians. */
export const PI: number = Math.PI;

/** Packs four components of 0 to 255 into a colour, alpha first. */
export function ARGB(a: number, r: number, g: number, b: number): number {
  return ((a << 24) | ((r & 255) << 16) | ((g & 255) << 8) | (b & 255)) >>> 0;
}

/** Packs four components of 0 to 255 into a colour, alpha last. The result is still 0xAARRGGBB. */
export function RGBA(r: number, g: number, b: number, a: number): number {
  return ARGB(a, r, g, b);
}

function withComponent(col: number, shift: number, value: number): number {
  return ((col & ~(255 << shift)) | ((value & 255) << shift)) >>> 0;
}

/** A colour's alpha, from 0 to 255. */
export function GETA(col: number): number {
  return (col >>> 24) & 255;
}

/** The colour with its alpha replaced. */
export function SETA(col: number, a: number): number {
  return withComponent(col, 24, a);
}

/** A colour's red, from 0 to 255. */
export function GETR(col: number): number {
  return (col >>> 16) & 255;
}

/** The colour with its red replaced. */
export function SETR(col: number, r: number): number {
  return withComponent(col, 16, r);
}

/** A colour's green, from 0 to 255. */
export function GETG(col: number): number {
  return (col >>> 8) & 255;
}

/** The colour with its green replaced. */
export function SETG(col: number, g: number): number {
  return withComponent(col, 8, g);
}

/** A colour's blue, from 0 to 255. */
export function GETB(col: number): number {
  return col & 255;
}

/** The colour with its blue replaced. */
export function SETB(col: number, b: number): number {
  return withComponent(col, 0, b);
}
