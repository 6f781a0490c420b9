// opentype.js copies whatever a CFF table's counts and offsets claim, so a few bytes could ask for gigabytes. This
// walks the same structures first, and throws unless they are in order and in proportion to the table.

import { viewOf } from "../../base/bytes.ts";
import { MIB } from "../../base/limits.ts";

const Key = { charStrings: 17, private: 18, subroutines: 19, variations: 24, fonts: 1236, fontOfGlyph: 1237 } as const;
const [ESCAPE, BLEND, SHORT, LONG, REAL] = [12, 23, 28, 29, 30];

type Span = readonly [start: number, end: number];
type Dictionary = ReadonlyMap<number, readonly number[]>;

function expect(holds: boolean, what: string): void {
  if (!holds) throw new RangeError(`its outlines have ${what}`);
}

/** The operands of a key that holds `count` offsets or sizes; zeros if it is absent. */
function placesOf(dictionary: Dictionary, key: number, count = 1): readonly number[] {
  const operands = dictionary.get(key) ?? [0, 0].slice(0, count);
  expect(operands.length === count && operands.every((operand) => operand >= 0), "an impossible offset");
  return operands;
}

class CffWalk {
  private readonly view: DataView;
  private readonly isCff2: boolean;
  /** Fonts within the table may share their parts, and each use is copied. */
  private room: number;

  constructor(table: Uint8Array) {
    this.view = viewOf(table);
    this.isCff2 = table[0] > 1;
    this.room = 4 * table.length + MIB;
  }

  run(): void {
    const { view } = this;
    if (this.isCff2) {
      const top: Span = [view.getUint8(2), view.getUint8(2) + view.getUint16(3)];
      this.index(top[1]);
      this.topFont(top);
    } else {
      const tops = this.index(this.index(4).end);
      this.index(this.index(tops.end).end);
      for (const top of tops.items) this.topFont(top);
    }
  }

  private spend(bytes: number): void {
    this.room -= bytes;
    expect(this.room >= 0, "parts that overlap");
  }

  private number(at: number, bytes: number): number {
    return bytes === 0 ? 0 : this.number(at, bytes - 1) * 256 + this.view.getUint8(at + bytes - 1);
  }

  private index(start: number): { items: Span[]; end: number } {
    const sizeAt = start + (this.isCff2 ? 4 : 2);
    const count = this.number(start, sizeAt - start);
    if (count === 0) return { items: [], end: sizeAt };
    const size = this.view.getUint8(sizeAt);
    expect(size >= 1 && size <= 4 && count <= 0x10000, "an impossible list");
    const placeOf = (nth: number): number => sizeAt + (count + 1) * size + this.number(sizeAt + 1 + nth * size, size);
    const items = Array.from({ length: count }, (_, nth): Span => [placeOf(nth), placeOf(nth + 1)]);
    const end = placeOf(count);
    expect(end <= this.view.byteLength && items.every(([from, to]) => from <= to), "a list out of order");
    this.spend(end - start);
    return { items, end };
  }

  /** Reals and blends are never offsets, and read as NaN. */
  private operand(at: number): [value: number, length: number] {
    const first = this.view.getUint8(at);
    if (first === SHORT) return [this.view.getUint16(at + 1), 3];
    if (first === LONG) return [this.view.getInt32(at + 1), 5];
    if (first >= 251) return [-1, 2];
    if (first >= 247) return [(first - 247) * 256 + this.view.getUint8(at + 1) + 108, 2];
    if (first !== REAL) return [first === BLEND ? Number.NaN : first - 139, 1];
    const isLast = (byte: number): boolean => byte >> 4 === 15 || (byte & 15) === 15;
    let last = at + 1;
    while (!isLast(this.view.getUint8(last))) last++;
    return [Number.NaN, last + 1 - at];
  }

  private dictionary([start, end]: Span): Dictionary {
    const entries = new Map<number, number[]>();
    let operands: number[] = [];
    for (let at = start; at < end; ) {
      const first = this.view.getUint8(at);
      const isKey = this.isCff2 ? first < SHORT && first !== BLEND : first < 22;
      const [value, length] = isKey ? [first, first === ESCAPE ? 2 : 1] : this.operand(at);
      if (isKey) {
        entries.set(first === ESCAPE ? 1200 + this.view.getUint8(at + 1) : first, operands);
        operands = [];
      } else operands.push(value);
      at += length;
      this.spend(length);
    }
    return entries;
  }

  private topFont(span: Span): void {
    const top = this.font(span);
    const [charStrings, fonts, fontOfGlyph, variations] = [
      Key.charStrings,
      Key.fonts,
      Key.fontOfGlyph,
      Key.variations,
    ].map((key) => placesOf(top, key)[0]);
    this.index(charStrings);
    if (fonts > 0) for (const font of this.index(fonts).items) this.font(font);
    if (fontOfGlyph > 0) this.ranges(fontOfGlyph);
    if (variations > 0) this.variations(variations + 2);
  }

  private font(span: Span): Dictionary {
    const font = this.dictionary(span);
    const [size, start] = placesOf(font, Key.private, 2);
    const [subroutines] = placesOf(this.dictionary([start, start + size]), Key.subroutines);
    if (subroutines > 0) this.index(start + subroutines);
    return font;
  }

  private ranges(start: number): void {
    const format = this.view.getUint8(start);
    if (format === 0) return;
    const [size, step] = format === 4 ? [4, 6] : [2, 3];
    const firstOf = (nth: number): number => this.number(start + 1 + size + nth * step, size);
    for (let nth = this.number(start + 1, size); nth > 0; nth--) {
      this.spend(step);
      expect(firstOf(nth - 1) <= firstOf(nth), "ranges out of order");
    }
  }

  private variations(start: number): void {
    const { view } = this;
    for (let nth = 0; nth < view.getUint16(start + 6); nth++) {
      const data = start + view.getUint32(start + 8 + 4 * nth);
      this.spend((view.getUint16(data) + 1) * (view.getUint16(data + 4) + 1));
    }
  }
}

export function checkCff(table: Uint8Array): void {
  new CffWalk(table).run();
}
