/** One 0xAARRGGBB colour tinted by another. */
export function multiplyColours(a: number, b: number): number {
  if (b === 0xffffffff) return a;
  let product = 0;
  for (let shift = 0; shift < 32; shift += 8) {
    product |= Math.round((((a >>> shift) & 255) * ((b >>> shift) & 255)) / 255) << shift;
  }
  return product >>> 0;
}
