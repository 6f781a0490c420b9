import type { Fields } from "../../documents/fields.ts";
import type { Block, TileGrid } from "../tile-grid.ts";

interface Known {
  readonly data: string;
  readonly form: string;
  readonly blocks: readonly Block[];
}

const FORM_KEYS = ["encoding", "compression", "x", "y", "width", "height"];

/** The tile layers of a map's last reading. A stroke changes one layer, so a live edit need not decode the others. */
export class KnownLayers {
  private earlier: readonly Known[] = [];
  private latest: Known[] = [];
  private readonly grids = new WeakMap<readonly Block[], { extent: string; grid: TileGrid }>();

  startReading(): this {
    [this.earlier, this.latest] = [this.latest, []];
    return this;
  }

  blocksOf(layer: Fields, map: Fields, read: () => readonly Block[]): readonly Block[] {
    const data = layer.get("data");
    if (typeof data !== "string" || layer.has("chunks")) return read();
    const form = JSON.stringify([
      FORM_KEYS.map((key) => layer.get(key)),
      ["width", "height", "infinite"].map((key) => map.get(key)),
    ]);
    const old = this.earlier.at(this.latest.length);
    const blocks = old?.form === form && old.data === data ? old.blocks : read();
    this.latest.push({ data, form, blocks });
    return blocks;
  }

  /** `extent` names the cells that the grid covers. */
  gridOf(blocks: readonly Block[], extent: string, make: () => TileGrid): TileGrid {
    const old = this.grids.get(blocks);
    const grid = old?.extent === extent ? old.grid : make();
    this.grids.set(blocks, { extent, grid });
    return grid;
  }
}
