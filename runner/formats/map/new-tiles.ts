/** Tiles with numbers below this are remembered, each with any flags. */
const COMMON_TILES = 2 ** 16;

/** Finds the different tiles among millions of cells, so that slow work is done once for each. */
export class NewTiles {
  private readonly seen = new Uint8Array(16 * COMMON_TILES);

  /** The first cell from `start` whose tile it has not given before, or -1. It may give an uncommon tile again. */
  next(cells: Uint32Array, start: number): number {
    const { seen } = this;
    for (let at = start; at < cells.length; at++) {
      // With the flags turned round to the low bits, common tiles are small numbers.
      const key = (cells[at] << 4) | (cells[at] >>> 28);
      if (key >= 0 && key < seen.length) {
        if (seen[key] === 1) continue;
        seen[key] = 1;
      } else if (at > 0 && cells[at] === cells[at - 1]) continue;
      return at;
    }
    return -1;
  }
}
