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

/** As `Math.atan2(y, x)`, to within 1e-11. */
export function angleOf(x: number, y: number): number {
  if (x === 0 && y === 0) return 0;
  if (Math.abs(y) > Math.abs(x)) return (y > 0 ? QUARTER : -QUARTER) - arcTangent(x / y);
  if (x > 0) return arcTangent(y / x);
  return arcTangent(y / x) + (y < 0 ? -Math.PI : Math.PI);
}

/** For slopes from -1 to 1. Halving the angle twice makes the series short. */
function arcTangent(slope: number): number {
  const half = slope / (1 + Math.sqrt(1 + slope * slope));
  const x = half / (1 + Math.sqrt(1 + half * half));
  const s = x * x;
  return 4 * x * (1 - s * (1 / 3 - s * (1 / 5 - s * (1 / 7 - s * (1 / 9 - s * (1 / 11 - s * (1 / 13 - s / 15)))))));
}
