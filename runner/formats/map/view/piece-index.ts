import { type Box, overlaps } from "../affine.ts";

/** Things are filed by their top left corners in squares of this side, or of this times a power of `GROWTH`. */
const LEAST_SIDE = 128;
const GROWTH = 4;

/** Finds the boxes in view without looking at the rest. */
export class PieceIndex {
  /** By the side of the squares, which is at least that of the boxes in them, then by row and by column. */
  private readonly grids = new Map<number, Map<number, Map<number, number[]>>>();

  constructor(private readonly boxes: readonly Box[]) {
    boxes.forEach(({ left, top, right, bottom }, index) => {
      let side = LEAST_SIDE;
      while (side < right - left || side < bottom - top) side *= GROWTH;
      const rows = entryOf(this.grids, side, () => new Map<number, Map<number, number[]>>());
      const row = entryOf(rows, Math.floor(top / side), () => new Map<number, number[]>());
      entryOf(row, Math.floor(left / side), () => []).push(index);
    });
  }

  /** Their indices, in order. */
  within(view: Box): Uint32Array {
    const found: number[] = [];
    for (const [side, rows] of this.grids) {
      for (const row of between(rows, view.top / side - 1, view.bottom / side)) {
        for (const square of between(row, view.left / side - 1, view.right / side)) {
          for (const index of square) if (overlaps(this.boxes[index], view)) found.push(index);
        }
      }
    }
    return new Uint32Array(found).sort();
  }
}

function entryOf<Value>(map: Map<number, Value>, key: number, make: () => Value): Value {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}

/** At least the values whose keys are in a range, or all of them if that is quicker. */
function between<Value>(map: ReadonlyMap<number, Value>, least: number, most: number): Iterable<Value> {
  if (most - least > map.size) return map.values();
  const values: Value[] = [];
  for (let key = Math.floor(least); key <= most; key++) {
    const value = map.get(key);
    if (value) values.push(value);
  }
  return values;
}
