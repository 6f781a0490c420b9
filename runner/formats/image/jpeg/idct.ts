// From a block's 64 coefficients to its samples, by the method of Loeffler, Ligtenberg and Moschytz. The constants have
// 13 bits and the first pass keeps 2 more, which rounds as libjpeg does.

const work = new Int32Array(64);

/** Transforms the eight values of `work` that lie `step` apart, in place. */
function transform(at: number, step: number, shift: number): void {
  const x0 = work[at];
  const x1 = work[at + step];
  const x2 = work[at + step * 2];
  const x3 = work[at + step * 3];
  const x4 = work[at + step * 4];
  const x5 = work[at + step * 5];
  const x6 = work[at + step * 6];
  const x7 = work[at + step * 7];
  const half = 1 << (shift - 1);
  const sum = (((x0 + x4) << 13) + half) | 0;
  const difference = (((x0 - x4) << 13) + half) | 0;
  const outer = (Math.imul(x2, 10703) + Math.imul(x6, 4433)) | 0;
  const inner = (Math.imul(x2, 4433) - Math.imul(x6, 10704)) | 0;
  const shared = Math.imul(x1 + x3 + x5 + x7, 9633);
  const z17 = Math.imul(x1 + x7, 7373);
  const z35 = Math.imul(x3 + x5, 20995);
  const z37 = (shared - Math.imul(x3 + x7, 16069)) | 0;
  const z15 = (shared - Math.imul(x1 + x5, 3196)) | 0;
  const odd1 = (Math.imul(x1, 12299) - z17 + z15) | 0;
  const odd3 = (Math.imul(x3, 25172) - z35 + z37) | 0;
  const odd5 = (Math.imul(x5, 16819) - z35 + z15) | 0;
  const odd7 = (Math.imul(x7, 2446) - z17 + z37) | 0;
  work[at] = (sum + outer + odd1) >> shift;
  work[at + step] = (difference + inner + odd3) >> shift;
  work[at + step * 2] = (difference - inner + odd5) >> shift;
  work[at + step * 3] = (sum - outer + odd7) >> shift;
  work[at + step * 4] = (sum - outer - odd7) >> shift;
  work[at + step * 5] = (difference - inner - odd5) >> shift;
  work[at + step * 6] = (difference + inner - odd3) >> shift;
  work[at + step * 7] = (sum + outer - odd1) >> shift;
}

/** Where each coefficient goes in its block, in the order that they are stored: back and forth along the diagonals. */
const ZIGZAG = Uint8Array.from({ length: 64 }, (_, place) => place).sort((a, b) => {
  const [diagonalA, diagonalB] = [a, b].map((place) => (place >> 3) + (place & 7));
  return diagonalA - diagonalB || (diagonalA % 2 === 1 ? a - b : b - a);
});

/** The coefficients start at `from`. They and `quantisers` are in stored order. */
export function writeBlock(
  coefficients: Int16Array,
  from: number,
  quantisers: Int32Array,
  samples: Uint8ClampedArray,
  to: number,
  stride: number,
): void {
  for (let index = 0; index < 64; index++)
    work[ZIGZAG[index]] = Math.imul(coefficients[from + index], quantisers[index]);
  for (let column = 0; column < 8; column++) transform(column, 8, 11);
  for (let row = 0; row < 8; row++) {
    transform(row * 8, 1, 18);
    for (let column = 0; column < 8; column++) samples[to + row * stride + column] = work[row * 8 + column] + 128;
  }
}
