import type { Allowance } from "../../../../runner/formats/documents/allowance.ts";
import { Fields } from "../../../../runner/formats/documents/fields.ts";
import { NewTiles } from "../../../../runner/formats/map/new-tiles.ts";
import { type Block, TileGrid } from "../../../../runner/formats/map/tile-grid.ts";
import { readBlocks } from "../../../../runner/formats/map/tiled/layer-data.ts";
import { isSameRect, type Rect } from "../../geometry.ts";
import { encloses, GrowingRect, intersection, unionOf } from "../areas.ts";
import { numberIn, type Part, setAll, textIn } from "../syntax/part.ts";
import { type Encoding, patchCells, writeCells } from "./cell-text.ts";

/** What a map's layers have in common. */
export interface Frame {
  readonly path: string;
  /** The cells that can be painted, in the file's coordinates. All else counts cells from its top left. */
  readonly extent: Rect;
  readonly isInfinite: boolean;
  /** What the map says its size is, which a layer has unless it says otherwise. */
  readonly statedSize: Rect;
}

/** A layer's data, or one of its chunks, as the file has it. */
interface Stored extends Rect {
  readonly part: Part;
  text: string;
  readonly cells: Uint32Array;
}

const CHUNK_SIDE = 16;

export function rectOf(part: Part, { w, h }: Pick<Rect, "w" | "h">): Rect {
  const [x, y] = [numberIn(part, "x"), numberIn(part, "y")];
  return { x, y, w: numberIn(part, "width", w), h: numberIn(part, "height", h) };
}

/** The parts that hold a layer's cells. */
export function holdersOf(layer: Part, isInfinite: boolean): Part[] {
  const chunks = layer.list("chunks");
  return chunks.length > 0 || (isInfinite && !layer.readCells()?.trim()) ? chunks : [layer];
}

function blockWithin(stored: Stored, extent: Rect): Block {
  if (encloses(extent, stored)) return { ...stored, x: stored.x - extent.x, y: stored.y - extent.y, width: stored.w };
  const { x, y, w, h } = intersection(stored, extent);
  const cells = new Uint32Array(w * h).map(
    (_, at) => stored.cells[(y + Math.floor(at / w) - stored.y) * stored.w + x + (at % w) - stored.x],
  );
  return { x: x - extent.x, y: y - extent.y, width: w, cells };
}

/** The cells of a tile layer, which are changed here and written to the layer by `flush`. */
export class LayerCells {
  readonly grid: TileGrid;
  /** Each tile that is or has been in it. */
  readonly used: Set<number>;
  readonly undrawn = new GrowingRect();
  private readonly unwritten = new GrowingRect();
  private readonly form: Encoding;
  private stored: Stored[];

  /** What is unchanged since an `earlier` reading of the layer is not decoded again. */
  constructor(
    private readonly layer: Part,
    private readonly frame: Frame,
    allowance: Allowance,
    earlier?: LayerCells,
  ) {
    const { extent, isInfinite } = frame;
    this.form = { encoding: textIn(layer, "encoding"), compression: textIn(layer, "compression") };
    const isAlike = earlier?.unwritten.isEmpty && JSON.stringify(earlier.form) === JSON.stringify(this.form);
    const known = isAlike ? earlier.stored : [];
    this.stored = holdersOf(layer, isInfinite).map((part, index) => {
      const [rect, text, old] = [rectOf(part, frame.statedSize), part.readCells() ?? "", known.at(index)];
      const isKnown = old && isSameRect(old, rect) && old.text === text;
      if (isKnown) allowance.spend(old.cells.length);
      return { ...rect, part, text, cells: isKnown ? old.cells : this.decode(rect, text, allowance) };
    });
    const isSame =
      isAlike &&
      isSameRect(earlier.frame.extent, extent) &&
      known.length === this.stored.length &&
      known.every(({ cells }, index) => cells === this.stored[index].cells);
    const blocks = isSame ? [] : this.stored.map((stored) => blockWithin(stored, extent));
    this.grid = isSame ? earlier.grid : TileGrid.of(extent.w, extent.h, blocks).fork();
    this.used = isSame ? earlier.used : new Set();
    const unseen = new NewTiles();
    for (const { cells } of blocks) {
      for (let at = unseen.next(cells, 0); at >= 0; at = unseen.next(cells, at + 1)) this.used.add(cells[at]);
    }
  }

  has(x: number, y: number): boolean {
    return x >= 0 && y >= 0 && x < this.grid.columns && y < this.grid.rows;
  }

  get(x: number, y: number): number {
    return this.has(x, y) ? this.grid.get(x, y) : 0;
  }

  set(x: number, y: number, tile: number): void {
    if (!this.has(x, y) || this.grid.get(x, y) === tile) return;
    this.grid.set(x, y, tile);
    this.used.add(tile);
    this.undrawn.add(x, y);
    this.unwritten.add(x, y);
  }

  /** As of the last `flush`. */
  holds(tile: number): boolean {
    return this.stored.some(({ cells }) => cells.includes(tile));
  }

  read({ x, y, w, h }: Rect): Uint32Array {
    const cells = new Uint32Array(w * h);
    for (let row = 0; row < h; row++) {
      for (let column = 0; column < w; column++) cells[row * w + column] = this.get(x + column, y + row);
    }
    return cells;
  }

  /** Puts each cell that is not empty through a function. */
  replaceTiles(replace: (tile: number) => number): void {
    const { extent } = this.frame;
    this.flush();
    const replaced = [...this.used].map((tile) => tile && replace(tile));
    for (const { x, y, w, cells } of this.stored) {
      for (let at = 0; at < cells.length; at++) {
        if (cells[at]) this.set(x - extent.x + (at % w), y - extent.y + Math.floor(at / w), replace(cells[at]));
      }
    }
    this.used.clear();
    for (const tile of replaced) this.used.add(tile);
  }

  /** Writes the layer anew, as an area of its cells. */
  rewrite(area: Rect): void {
    const { layer, form } = this;
    for (const chunk of layer.list("chunks")) layer.remove("chunks", chunk);
    layer.set("chunks", undefined);
    for (const key of ["x", "y"]) if (numberIn(layer, key) !== 0) layer.set(key, 0);
    setAll(layer, { width: area.w, height: area.h });
    const cells = this.read(area);
    const text = writeCells(cells, area.w, form);
    layer.writeCells(text, form.encoding);
    this.stored = [{ ...area, x: 0, y: 0, part: layer, text, cells }];
    this.unwritten.take();
  }

  flush(): void {
    const { extent, isInfinite } = this.frame;
    const changed = this.unwritten.take();
    if (!changed) return;
    const area = { ...changed, x: changed.x + extent.x, y: changed.y + extent.y };
    if (isInfinite) this.flushChunks(area);
    else if (this.stored.length === 1 && encloses(this.stored[0], area)) this.patch(this.stored[0], area);
    else this.rewrite(extent);
  }

  private decode({ x, y, w, h }: Rect, data: string, allowance: Allowance): Uint32Array {
    const values = { ...this.form, name: textIn(this.layer, "name"), x, y, width: w, height: h, data };
    const { path } = this.frame;
    return readBlocks(new Fields(values, path), new Fields({}, path), allowance)[0].cells;
  }

  /** Returns whether anything differed. */
  private patch(stored: Stored, area: Rect): boolean {
    const { x, y, w, h } = intersection(stored, area);
    const { extent } = this.frame;
    const changed: number[] = [];
    for (let row = y; row < y + h; row++) {
      for (let column = x; column < x + w; column++) {
        const at = (row - stored.y) * stored.w + column - stored.x;
        const tile = this.grid.get(column - extent.x, row - extent.y);
        if (stored.cells[at] === tile) continue;
        stored.cells[at] = tile;
        changed.push(at);
      }
    }
    if (changed.length === 0) return false;
    stored.text = patchCells(stored.text, stored.cells, changed, this.form);
    stored.part.writeCells(stored.text, this.form.encoding);
    return true;
  }

  /** Like Tiled, it keeps only the chunks that have tiles. */
  private flushChunks(changed: Rect): void {
    const { layer, form } = this;
    const { extent } = this.frame;
    const whole = this.stored.find(({ part }) => part === layer);
    const area = whole ? unionOf([whole, changed]) : changed;
    if (whole || this.stored.length === 0) {
      layer.writeCells(undefined, form.encoding);
      this.stored = [];
    }
    const { w, h } = this.stored.find((chunk) => chunk.w * chunk.h > 0) ?? { w: CHUNK_SIDE, h: CHUNK_SIDE };
    const emptied = new Set(this.stored.filter((chunk) => this.patch(chunk, area) && !chunk.cells.some(Boolean)));
    for (const { part } of emptied) layer.remove("chunks", part);
    this.stored = this.stored.filter((chunk) => !emptied.has(chunk));

    const places = new Set(this.stored.map((chunk) => `${chunk.x} ${chunk.y} ${chunk.w} ${chunk.h}`));
    const count = this.stored.length;
    for (let y = Math.floor(area.y / h) * h; y < area.y + area.h; y += h) {
      for (let x = Math.floor(area.x / w) * w; x < area.x + area.w; x += w) {
        if (places.has(`${x} ${y} ${w} ${h}`)) continue;
        const cells = this.read({ x: x - extent.x, y: y - extent.y, w, h });
        if (!cells.some(Boolean)) continue;
        const [part, text] = [layer.add("chunks", { x, y, width: w, height: h }), writeCells(cells, w, form)];
        part.writeCells(text, form.encoding);
        this.stored.push({ x, y, w, h, part, text, cells });
      }
    }
    // JSON also states the box round a layer's chunks.
    if ((emptied.size > 0 || this.stored.length > count) && layer.get("startx") !== undefined) {
      const box = unionOf(this.stored);
      setAll(layer, { startx: box.x, starty: box.y, width: box.w, height: box.h });
    }
  }
}
