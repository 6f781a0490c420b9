// Packs a layer's cells as Zstandard, for which we have a library that only reads. It finds repeated runs of cells,
// and codes them with the format's predefined tables.

import { joinBytes } from "../../../../runner/base/bytes.ts";

const BLOCK_CELLS = 2 ** 14;
const HASH_BITS = 16;
const [RAW_BLOCK, PACKED_BLOCK] = [0, 2];

const times = (count: number, value: number): number[] => new Array<number>(count).fill(value);

/** One of a sequence's three numbers: a symbol for its range, and then its place in that range. */
class Code {
  private readonly bases: number[];
  /** For each symbol, the decoder's states that give it, with the bits that they read and add to `base`. */
  private readonly states: { state: number; bits: number; base: number }[][];

  /** A share of -1 is the least that there is. */
  constructor(
    readonly log: number,
    shares: readonly number[],
    private readonly extraBits: readonly number[],
    least: number,
  ) {
    this.bases = [least];
    for (const [at, bits] of extraBits.slice(0, -1).entries()) this.bases.push(this.bases[at] + 2 ** bits);
    const size = 1 << log;
    const symbols = times(size, 0);
    let [high, at] = [size - 1, 0];
    for (const [symbol, share] of shares.entries()) if (share < 0) symbols[high--] = symbol;
    for (const [symbol, share] of shares.entries()) {
      for (let count = 0; count < share; count++) {
        symbols[at] = symbol;
        do at = (at + (size >> 1) + (size >> 3) + 3) & (size - 1);
        while (at > high);
      }
    }
    this.states = shares.map(() => []);
    for (const [state, symbol] of symbols.entries()) {
      const next = Math.abs(shares[symbol]) + this.states[symbol].length;
      const bits = log - (31 - Math.clz32(next));
      this.states[symbol].push({ state, bits, base: (next << bits) - size });
    }
  }

  symbolOf(value: number): number {
    let symbol = 0;
    while (this.bases[symbol + 1] <= value) symbol++;
    return symbol;
  }

  /** Gives the state that yields a symbol, and writes how the decoder gets from there to `next`. */
  writeState(out: BitWriter, symbol: number, next: number | undefined): number {
    const options = this.states[symbol];
    if (next === undefined) return options[0].state;
    const { state, bits, base } = options.find((each) => (next - each.base) >>> each.bits === 0) ?? options[0];
    out.write(next - base, bits);
    return state;
  }

  writeExtra(out: BitWriter, symbol: number, value: number): void {
    out.write(value - this.bases[symbol], this.extraBits[symbol]);
  }
}

class BitWriter {
  readonly bytes: number[] = [];
  private held = 0;
  private count = 0;

  write(value: number, bits: number): void {
    this.held += value * 2 ** this.count;
    for (this.count += bits; this.count >= 8; this.count -= 8) {
      this.bytes.push(this.held % 256);
      this.held = Math.floor(this.held / 256);
    }
  }

  /** The decoder reads backwards, from the last bit that is set. */
  close(): number[] {
    this.write(1, 8 - this.count);
    return this.bytes;
  }
}

const LONG = [7, 8, 9, 10, 11, 12, 13, 14, 15, 16];
const LITERALS = new Code(
  6,
  [4, 3, ...times(11, 2), 1, 1, 1, ...times(9, 2), 3, 2, ...times(5, 1), ...times(4, -1)],
  [...times(16, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, ...LONG],
  0,
);
const LENGTHS = new Code(
  6,
  [1, 4, 3, ...times(6, 2), ...times(37, 1), ...times(7, -1)],
  [...times(32, 0), 1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, ...LONG],
  3,
);
const OFFSETS = new Code(5, [...times(6, 1), 2, 2, 2, ...times(15, 1), ...times(5, -1)], [...times(29, 0).keys()], 1);
const CODES = [LITERALS, LENGTHS, OFFSETS];

/** The bytes to take as they are, the bytes to copy, and how far back those lie plus 3. */
type Sequence = readonly [literals: number, length: number, offset: number];

function writeSequences(sequences: readonly Sequence[]): number[] {
  const out = new BitWriter();
  const states: (number | undefined)[] = [];
  for (const sequence of sequences.toReversed()) {
    const symbols = CODES.map((code, at) => code.symbolOf(sequence[at]));
    for (let at = 2; at >= 0; at--) states[at] = CODES[at].writeState(out, symbols[at], states[at]);
    for (let at = 0; at < 3; at++) CODES[at].writeExtra(out, symbols[at], sequence[at]);
  }
  for (const at of [1, 2, 0]) out.write(states[at] ?? 0, CODES[at].log);
  const count = sequences.length;
  return [...(count < 128 ? [count] : [128 + (count >> 8), count & 255]), 0].concat(out.close());
}

function littleEndian(value: number, length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, at) => value >>> (8 * at));
}

/** `seen` has the last place of each pair of cells, by its hash. */
function packBlock(cells: Uint32Array, start: number, end: number, seen: Int32Array): Uint8Array | undefined {
  const literals = new Uint32Array(end - start);
  const sequences: Sequence[] = [];
  let [kept, waiting] = [0, 0];
  for (let at = start; at < end; ) {
    const hash = Math.imul(Math.imul(cells[at], 31_337) + cells[at + 1], 0x9e3779b1) >>> (32 - HASH_BITS);
    const from = seen[hash];
    seen[hash] = at;
    let length = 0;
    while (from < at && at + length < end && cells[from + length] === cells[at + length]) length++;
    if (length === 0) {
      literals[kept++] = cells[at++];
      waiting++;
    } else {
      sequences.push([4 * waiting, 4 * length, 4 * (at - from) + 3]);
      [at, waiting] = [at + length, 0];
    }
  }
  if (sequences.length === 0) return undefined;
  const header = littleEndian(((4 * kept) << 4) | 12, 3);
  return joinBytes([header, new Uint8Array(literals.buffer, 0, 4 * kept), Uint8Array.from(writeSequences(sequences))]);
}

export function zstdOf(cells: Uint32Array): Uint8Array {
  const pieces: Uint8Array[] = [Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0xa0), littleEndian(cells.byteLength, 4)];
  const seen = new Int32Array(2 ** HASH_BITS);
  for (let start = 0; start === 0 || start < cells.length; start += BLOCK_CELLS) {
    const end = Math.min(cells.length, start + BLOCK_CELLS);
    const raw = new Uint8Array(cells.buffer, cells.byteOffset + 4 * start, 4 * (end - start));
    const packed = packBlock(cells, start, end, seen);
    const [type, block] = packed && packed.length < raw.length ? [PACKED_BLOCK, packed] : [RAW_BLOCK, raw];
    pieces.push(littleEndian((block.length << 3) | (type << 1) | Number(end === cells.length), 3), block);
  }
  return joinBytes(pieces);
}
