import { connect } from "../bridge/host.ts";
import { MAP_CALLS } from "../protocol/tables/map-calls.ts";

export const host = connect(MAP_CALLS);

/** A larger grid is copied into the sandbox only if the cart asks for all of it. */
const MOST_CELLS_COPIED = 2 ** 21;

/** One of a layer's grids. The host has the cells, and a copy is made here when the cart first reads them. */
export class Cells {
  #copy: Uint32Array | undefined;

  constructor(
    private readonly address: { map: number; layer: number; grid: number },
    private readonly columns: number,
    private readonly rows: number,
  ) {}

  all(): Uint32Array {
    this.#copy ??= this.#fetch();
    return this.#copy;
  }

  get(column: number, row: number): number {
    const { columns, rows } = this;
    if (!(column >= 0 && column < columns && row >= 0 && row < rows)) return 0;
    const cell = (row | 0) * columns + (column | 0);
    if (this.#copy) return this.#copy[cell];
    return columns * rows > MOST_CELLS_COPIED ? host["smMapLayer.get"]({ ...this.address, cell }) : this.all()[cell];
  }

  set(column: number, row: number, value: number): void {
    if (!(column >= 0 && column < this.columns && row >= 0 && row < this.rows)) return;
    const cell = (row | 0) * this.columns + (column | 0);
    const { map, layer, grid } = this.address;
    host["smMapLayer.set"]({ map, layer, grid, cell, value });
    if (this.#copy) this.#copy[cell] = value;
  }

  /** In place, as the cart may hold the array. */
  refresh(): void {
    this.#copy?.set(this.#fetch());
  }

  #fetch(): Uint32Array {
    return new Uint32Array(host["smMapLayer.tiles"](this.address).buffer);
  }
}
