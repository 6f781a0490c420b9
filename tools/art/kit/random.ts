/** A number from 0 up to 1 that depends only on three whole numbers. */
function hash(x: number, y: number, seed: number): number {
  let bits = Math.imul(x, 0x27d4eb2d) ^ Math.imul(y, 0x165667b1) ^ Math.imul(seed + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

/** A stand-in for `Math.random` that gives the same art at every run. */
export function seededRandom(seed: number): () => number {
  let count = 0;
  return () => hash(count++, 0, seed);
}

function valueNoise(x: number, y: number, cells: number, seed: number): number {
  const [left, top] = [Math.floor(x), Math.floor(y)];
  const [across, down] = [x - left, y - top].map((part) => part * part * (3 - 2 * part));
  const wrap = (cell: number): number => ((cell % cells) + cells) % cells;
  const row = (line: number): number =>
    hash(wrap(left), wrap(line), seed) * (1 - across) + hash(wrap(left + 1), wrap(line), seed) * across;
  return row(top) * (1 - down) + row(top + 1) * down;
}

/** Cloudy noise from 0 to 1, which tiles as `u` and `v` go from 0 to 1. Its largest blobs are 1 / `cells` wide. */
export function clouds(u: number, v: number, { cells = 4, octaves = 4, seed = 0 } = {}): number {
  let sum = 0;
  for (let octave = 0; octave < octaves; octave++) {
    const count = cells << octave;
    sum += valueNoise(u * count, v * count, count, seed + octave) / 2 ** octave;
  }
  return sum / (2 - 2 ** (1 - octaves));
}
