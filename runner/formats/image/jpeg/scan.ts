// One pass over the blocks of some components. A progressive image has several, each with some bits of some coefficients.

import { ByteReader } from "../../../base/byte-reader.ts";
import type { HuffmanTable, HuffmanTables, ScanBits } from "./huffman.ts";
import type { Plane } from "./plane.ts";

/** What the segments so far have set. */
export interface ScanSettings {
  readonly isProgressive: boolean;
  readonly planes: readonly Plane[];
  readonly huffman: HuffmanTables;
  readonly quantisers: ReadonlyMap<number, Int32Array>;
  readonly restartInterval: number;
}

interface Part {
  readonly plane: Plane;
  readonly dc: HuffmanTable;
  readonly ac: HuffmanTable;
  /** A block's first coefficient is stored as the change from the last block's. */
  lastDc: number;
}

const AC_CLASS = 16;
/** In place of a run of zeros with no value after it: any shorter one ends the block. */
const LONGEST_RUN = 15;

export class Scan {
  private readonly parts: Part[] = [];
  /** The coefficients that it holds, and the lowest of their bits. */
  private readonly first: number = 0;
  private readonly last: number = 63;
  private readonly shift: number = 0;
  private readonly refines: boolean = false;
  /** How many more blocks have nothing new. */
  private emptyBlocks = 0;

  constructor(
    header: Uint8Array,
    private readonly bits: ScanBits,
    private readonly settings: ScanSettings,
  ) {
    const { planes, huffman, quantisers } = settings;
    const fields = new ByteReader(header);
    for (let left = fields.u8(); left > 0; left--) {
      const [id, tables] = fields.take(2);
      // Some cameras give every component the same id.
      const plane = planes.find((each) => each.component.id === id && !this.parts.some((part) => part.plane === each));
      if (!plane) throw new RangeError("a scan names no component");
      plane.quantisers ??= quantisers.get(plane.component.quantisation);
      this.parts.push({ plane, dc: huffman.get(tables >> 4), ac: huffman.get(AC_CLASS + (tables & 15)), lastDc: 0 });
    }
    if (settings.isProgressive) {
      const [first, last, precision] = fields.take(3);
      [this.first, this.last, this.shift, this.refines] = [first, last, precision & 15, precision >= 16];
      const isPossible = first === 0 ? last === 0 : first <= last && last < 64 && this.parts.length === 1;
      if (!isPossible) throw new RangeError("a scan's range is impossible");
    }
    if (this.parts.length === 0) throw new RangeError("a scan is empty");
  }

  read(): void {
    const { parts, bits } = this;
    const { restartInterval } = this.settings;
    // A lone component's units are single blocks, and leave out those beyond the image.
    const isLone = parts.length === 1;
    const [{ plane: lead }] = parts;
    const columns = isLone ? Math.ceil(lead.width / 8) : lead.columns / lead.component.across;
    const rows = isLone ? Math.ceil(lead.height / 8) : lead.rows / lead.component.down;
    for (let unit = 0; unit < columns * rows; unit++) {
      if (unit > 0 && restartInterval > 0 && unit % restartInterval === 0) this.restart(unit / restartInterval - 1);
      const [column, row] = [unit % columns, Math.floor(unit / columns)];
      for (const part of parts) {
        const across = isLone ? 1 : part.plane.component.across;
        const down = isLone ? 1 : part.plane.component.down;
        for (let y = 0; y < down; y++) {
          for (let x = 0; x < across; x++) this.readBlock(part, column * across + x, row * down + y);
        }
      }
      bits.checkNotPastEnd();
    }
    if (this.shift === 0) for (const { plane } of parts) plane.finished.fill(1, this.first, this.last + 1);
  }

  private restart(number: number): void {
    this.bits.restart(number);
    this.emptyBlocks = 0;
    for (const part of this.parts) part.lastDc = 0;
  }

  private readBlock(part: Part, column: number, row: number): void {
    const { bits, shift } = this;
    const { plane } = part;
    const { coefficients } = plane;
    const at = plane.blockAt(column, row);
    const { isProgressive } = this.settings;
    if (!isProgressive) coefficients.fill(0);
    if (this.first === 0 && this.refines) coefficients[at] |= bits.take(1) << shift;
    else if (this.first === 0) {
      part.lastDc = (part.lastDc + bits.signed(bits.symbol(part.dc))) | 0;
      coefficients[at] = part.lastDc << shift;
    }
    if (this.last > 0 && this.refines) this.refineAc(part.ac, coefficients, at);
    else if (this.last > 0) this.readAc(part.ac, coefficients, at);
    if (!isProgressive) plane.finishBlock(column, row);
  }

  private readAc(table: HuffmanTable, coefficients: Int16Array, at: number): void {
    const { bits, last, shift } = this;
    if (this.emptyBlocks > 0) {
      this.emptyBlocks--;
      return;
    }
    for (let index = Math.max(this.first, 1); index <= last; index++) {
      const symbol = bits.symbol(table);
      const run = symbol >> 4;
      const size = symbol & 15;
      if (size === 0 && run < LONGEST_RUN) {
        if (this.settings.isProgressive) this.emptyBlocks = (1 << run) + bits.take(run) - 1;
        return;
      }
      index += run;
      if (size > 0) coefficients[at + Math.min(index, 63)] = bits.signed(size) << shift;
    }
  }

  private refineAc(table: HuffmanTable, coefficients: Int16Array, at: number): void {
    const { bits } = this;
    const last = at + this.last;
    let index = at + this.first;
    while (index <= last && this.emptyBlocks === 0) {
      const symbol = bits.symbol(table);
      const run = symbol >> 4;
      const value = symbol & 15 ? (bits.take(1) ? 1 : -1) << this.shift : 0;
      if (value === 0 && run < LONGEST_RUN) this.emptyBlocks = (1 << run) + bits.take(run);
      else {
        index = this.refineUpTo(run, coefficients, index, last);
        if (index <= last) coefficients[index++] = value;
      }
    }
    if (this.emptyBlocks === 0) return;
    this.refineUpTo(64, coefficients, index, last);
    this.emptyBlocks--;
  }

  /** Passes over `zeros` zeros, adding a bit to each other coefficient on the way. Returns where the next zero is. */
  private refineUpTo(zeros: number, coefficients: Int16Array, from: number, last: number): number {
    const bit = 1 << this.shift;
    let index = from;
    for (let left = zeros; index <= last; index++) {
      const value = coefficients[index];
      if (value === 0 && left-- === 0) break;
      if (value !== 0 && this.bits.take(1) && (value & bit) === 0) coefficients[index] += value > 0 ? bit : -bit;
    }
    return index;
  }
}
