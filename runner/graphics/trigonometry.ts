// Math.sin differs between JavaScript engines in its last bits. These use only exactly specified arithmetic.

const TURN = 2 * Math.PI;
const QUARTER = Math.PI / 2;

/** Within 1e-11 of the true value, for angles of ordinary size. */
export function sine(radians: number): number {
  let x = radians - TURN * Math.floor(radians / TURN + 0.5);
  if (x > QUARTER) x = Math.PI - x;
  else if (x < -QUARTER) x = -Math.PI - x;
  const s = x * x;
  const tail = 1 / 362880 - s * (1 / 39916800 - s * (1 / 6227020800 - s * (1 / 1307674368000)));
  return x * (1 - s * (1 / 6 - s * (1 / 120 - s * (1 / 5040 - s * tail))));
}

export function cosine(radians: number): number {
  return radians === 0 ? 1 : sine(radians + QUARTER);
}
