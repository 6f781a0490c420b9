// Slow, plain answers that share no method with the kit's.

const between = (value, low, high) => Math.max(low, Math.min(value, high));

/** How far apart two shapes are; at most 0 if they meet. */
export function gapBetween(a, b) {
  if (a.w && b.w) return Math.max(a.x - b.x - b.w, b.x - a.x - a.w, a.y - b.y - b.h, b.y - a.y - a.h);
  if (a.w) return gapBetween(b, a);
  if (!b.w) return Math.hypot(a.x - b.x, a.y - b.y) - (a.r ?? 0) - (b.r ?? 0);
  const outside = Math.hypot(a.x - between(a.x, b.x, b.x + b.w), a.y - between(a.y, b.y, b.y + b.h));
  return (outside || -Math.min(a.x - b.x, b.x + b.w - a.x, a.y - b.y, b.y + b.h - a.y)) - (a.r ?? 0);
}

// biome-ignore format: a table
const TILES = { "#": [[0, 0], [1, 0], [1, 1], [0, 1]], "/": [[1, 0], [1, 1], [0, 1]], "\\": [[0, 0], [1, 1], [0, 1]] };

function cut(corners, inside) {
  return corners.flatMap((to, at) => {
    const from = corners.at(at - 1);
    const share = inside(from) / (inside(from) - inside(to));
    const crossing =
      inside(from) < 0 !== inside(to) < 0 ? [from.map((value, axis) => value + (to[axis] - value) * share)] : [];
    return inside(to) < 0 ? crossing : [...crossing, to];
  });
}

/** The area of a box that lies in the walls of a level of 16-pixel tiles, or outside it. */
export function areaInWalls(rows, { x, y, w, h }) {
  let area = 0;
  for (let row = Math.floor(y / 16); row * 16 < y + h; row++) {
    for (let column = Math.floor(x / 16); column * 16 < x + w; column++) {
      const tile = (TILES[rows[row]?.[column] ?? "#"] ?? []).map(([u, v]) => [
        (column + u) * 16 - x,
        (row + v) * 16 - y,
      ]);
      const part = [([u]) => u, ([u]) => w - u, ([, v]) => v, ([, v]) => h - v].reduce(cut, tile);
      area += Math.abs(part.reduce((sum, [u, v], at) => sum + part.at(at - 1)[0] * v - u * part.at(at - 1)[1], 0)) / 2;
    }
  }
  return area;
}

/** Each cell's distance to the goal in tiles, by relaxing every step until none helps. "~" costs 3 to enter. */
export function distancesTo(rows, [goalColumn, goalRow], diagonal) {
  const isFree = (column, row) => " ~".includes(rows[row]?.[column] ?? "#");
  const lengths = rows.map((line) => [...line].map(() => Number.POSITIVE_INFINITY));
  lengths[goalRow][goalColumn] = 0;
  for (let isChanged = true; isChanged; ) {
    isChanged = false;
    for (const [row, line] of lengths.entries()) {
      for (const column of line.keys()) {
        for (let step = 0; step < 9; step++) {
          const [toColumn, toRow] = [column + (step % 3) - 1, row + Math.floor(step / 3) - 1];
          const stride = Math.hypot(toColumn - column, toRow - row);
          const isOpen = [column, toColumn].every((u) => [row, toRow].every((v) => isFree(u, v)));
          if (!isOpen || (stride > 1 && !diagonal)) continue;
          const length = lengths[toRow][toColumn] + stride * (rows[toRow][toColumn] === "~" ? 3 : 1);
          if (length < line[column] - 1e-9) [line[column], isChanged] = [length, true];
        }
      }
    }
  }
  return lengths;
}
