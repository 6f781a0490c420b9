import { decodeBase64 } from "../../../base/base64.ts";
import { ByteReader } from "../../../base/byte-reader.ts";
import { findMarker, Marker } from "./segments.ts";

/** The tables of the standard's annex K, which frames of Motion JPEG use without holding them. */
const USUAL_TABLES =
  "AAABBQEBAQEBAQAAAAAAAAAAAQIDBAUGBwgJCgsQAAIBAwMCBAMFBQQEAAABfQECAwAEEQUSITFBBhNRYQcicRQygZGhCCNCscEVUtHwJDNicoIJ" +
  "ChYXGBkaJSYnKCkqNDU2Nzg5OkNERUZHSElKU1RVVldYWVpjZGVmZ2hpanN0dXZ3eHl6g4SFhoeIiYqSk5SVlpeYmZqio6Slpqeoqaqys7S1tre4" +
  "ubrCw8TFxsfIycrS09TV1tfY2drh4uPk5ebn6Onq8fLz9PX29/j5+gEAAwEBAQEBAQEBAQAAAAAAAAECAwQFBgcICQoLEQACAQIEBAMEBwUEBAAB" +
  "AncAAQIDEQQFITEGEkFRB2FxEyIygQgUQpGhscEJIzNS8BVictEKFiQ04SXxFxgZGiYnKCkqNTY3ODk6Q0RFRkdISUpTVFVWV1hZWmNkZWZnaGlq" +
  "c3R1dnd4eXqCg4SFhoeIiYqSk5SVlpeYmZqio6Slpqeoqaqys7S1tre4ubrCw8TFxsfIycrS09TV1tfY2dri4+Tl5ufo6ery8/T19vf4+fo=";
const MAX_CODE_BITS = 16;
const QUICK_BITS = 9;

export class HuffmanTable {
  /** For a short code and any bits after it: its length times 256, plus its symbol. */
  readonly quick = new Uint16Array(1 << QUICK_BITS);
  /** By length: the first code that is longer, and what takes a code to its place among the symbols. */
  readonly limits = new Int32Array(MAX_CODE_BITS + 1);
  readonly offsets = new Int32Array(MAX_CODE_BITS + 1);
  readonly symbols: Uint8Array;

  constructor(fields: ByteReader) {
    const counts = fields.take(MAX_CODE_BITS);
    this.symbols = fields.take(counts.reduce((sum, count) => sum + count, 0));
    for (let [length, code, index] = [1, 0, 0]; length <= MAX_CODE_BITS; length++, code *= 2) {
      this.offsets[length] = index - code;
      this.limits[length] = code + counts[length - 1];
      if (this.limits[length] > 1 << length) throw new RangeError("a Huffman table has too many codes");
      for (const spare = QUICK_BITS - length; code < this.limits[length]; code++, index++) {
        if (spare >= 0) this.quick.fill(length * 256 + this.symbols[index], code << spare, (code + 1) << spare);
      }
    }
  }
}

/** By their class (16 for AC) plus their number. */
export class HuffmanTables {
  private readonly tables = new Map<number, HuffmanTable>();

  constructor() {
    this.read(decodeBase64(USUAL_TABLES) ?? new Uint8Array());
  }

  read(body: Uint8Array): void {
    for (const fields = new ByteReader(body); fields.left > 0; ) this.tables.set(fields.u8(), new HuffmanTable(fields));
  }

  /** A scan may name a table that it does not use, so one that is missing fails only when it is used. */
  get(key: number): HuffmanTable {
    return this.tables.get(key) ?? new HuffmanTable(new ByteReader(new Uint8Array(MAX_CODE_BITS)));
  }
}

/** The bits of a scan. They end at a marker, and using more than there are throws a RangeError. */
export class ScanBits {
  private buffer = 0;
  private count = 0;
  /** How many of the buffer's last bits are zeros from beyond the end. */
  private madeUp = 0;

  constructor(
    private readonly bytes: Uint8Array,
    /** The first byte that has not been buffered. */
    public at: number,
  ) {}

  /** Up to 16 bits. */
  take(bits: number): number {
    if (this.count < bits) this.fill();
    this.count -= bits;
    return (this.buffer >>> this.count) & ((1 << bits) - 1);
  }

  /** A number of so many bits, of which the lower half stand for the negative ones. */
  signed(bits: number): number {
    if (bits > MAX_CODE_BITS) throw new RangeError("a value is too large");
    const value = this.take(bits);
    return bits > 0 && value >> (bits - 1) === 0 ? value - (1 << bits) + 1 : value;
  }

  symbol(table: HuffmanTable): number {
    if (this.count < MAX_CODE_BITS) this.fill();
    const known = table.quick[(this.buffer >>> (this.count - QUICK_BITS)) & ((1 << QUICK_BITS) - 1)];
    if (known !== 0) {
      this.count -= known >> 8;
      return known & 255;
    }
    for (let length = QUICK_BITS + 1; length <= MAX_CODE_BITS; length++) {
      const code = (this.buffer >>> (this.count - length)) & ((1 << length) - 1);
      if (code >= table.limits[length]) continue;
      this.count -= length;
      return table.symbols[code + table.offsets[length]];
    }
    throw new RangeError("a code is not in its table");
  }

  checkNotPastEnd(): void {
    if (this.count < this.madeUp) throw new RangeError("a scan ends early");
  }

  /** Goes past the restart marker that must come next. They are numbered from 0 to 7, over and over. */
  restart(number: number): void {
    const at = findMarker(this.bytes, this.at);
    if (this.bytes[at] !== Marker.firstRestart + (number & 7)) throw new RangeError("a restart marker is missing");
    [this.at, this.count, this.madeUp] = [at + 1, 0, 0];
  }

  private fill(): void {
    const { bytes } = this;
    for (; this.count <= MAX_CODE_BITS; this.count += 8) {
      const byte = bytes[this.at];
      // A byte of 255 is data only if a 0 follows it.
      const isData = byte < 0xff || (byte === 0xff && bytes[this.at + 1] === 0);
      this.buffer = (this.buffer << 8) | (isData ? byte : 0);
      if (isData) this.at += byte === 0xff ? 2 : 1;
      else this.madeUp += 8;
    }
  }
}
