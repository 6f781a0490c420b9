import type { Arithmetic, Load, Store, Type } from "../ir/operations.ts";

export const TYPE_CODES: Readonly<Record<Type, number>> = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c, void: 0x40 };

// biome-ignore format: a table
const OPCODES = {
  unreachable: 0x00, block: 0x02, loop: 0x03, if: 0x04, else: 0x05, end: 0x0b, br: 0x0c, br_if: 0x0d, return: 0x0f,
  call: 0x10, call_indirect: 0x11, select: 0x1b, "local.get": 0x20, "local.set": 0x21, "local.tee": 0x22,
  "global.get": 0x23, "global.set": 0x24, "i32.load": 0x28, "i64.load": 0x29, "f32.load": 0x2a, "f64.load": 0x2b,
  "i32.load8_s": 0x2c, "i32.load8_u": 0x2d, "i32.load16_s": 0x2e, "i32.load16_u": 0x2f, "i32.store": 0x36,
  "i64.store": 0x37, "f32.store": 0x38, "f64.store": 0x39, "i32.store8": 0x3a, "i32.store16": 0x3b, "i32.const": 0x41,
  "i64.const": 0x42, "f64.const": 0x44, "i32.eqz": 0x45, "i32.eq": 0x46, "i32.ne": 0x47, "i32.lt_s": 0x48,
  "i32.lt_u": 0x49, "i32.gt_s": 0x4a, "i32.gt_u": 0x4b, "i32.le_s": 0x4c, "i32.le_u": 0x4d, "i32.ge_s": 0x4e,
  "i32.ge_u": 0x4f, "i64.eq": 0x51, "i64.ne": 0x52, "i64.lt_u": 0x54, "i64.ge_u": 0x5a, "f64.eq": 0x61, "f64.ne": 0x62,
  "f64.lt": 0x63, "f64.gt": 0x64, "f64.le": 0x65, "f64.ge": 0x66, "i32.clz": 0x67, "i32.add": 0x6a, "i32.sub": 0x6b,
  "i32.mul": 0x6c, "i32.rem_s": 0x6f, "i32.and": 0x71, "i32.or": 0x72, "i32.xor": 0x73, "i32.shl": 0x74,
  "i32.shr_s": 0x75, "i32.shr_u": 0x76, "i64.add": 0x7c, "i64.sub": 0x7d, "i64.mul": 0x7e, "i64.or": 0x84,
  "i64.shl": 0x86, "i64.shr_u": 0x88, "f64.abs": 0x99, "f64.neg": 0x9a, "f64.ceil": 0x9b, "f64.floor": 0x9c,
  "f64.trunc": 0x9d, "f64.nearest": 0x9e, "f64.sqrt": 0x9f, "f64.add": 0xa0, "f64.sub": 0xa1, "f64.mul": 0xa2,
  "f64.div": 0xa3, "f64.min": 0xa4, "f64.max": 0xa5, "f64.copysign": 0xa6, "i32.wrap_i64": 0xa7,
  "i64.extend_i32_s": 0xac, "i64.extend_i32_u": 0xad, "f32.demote_f64": 0xb6, "f64.convert_i32_s": 0xb7,
  "f64.convert_i32_u": 0xb8, "f64.promote_f32": 0xbb, "i64.reinterpret_f64": 0xbd, "f64.reinterpret_i64": 0xbf,
  /** The number that follows picks one of the conversions that do not trap. */
  saturating: 0xfc,
} satisfies Record<Arithmetic | Load | Store, number> & Record<string, number>;

export type Instruction = keyof typeof OPCODES;

const double = new Float64Array(1);
const doubleBytes = new Uint8Array(double.buffer);

/** Writes WebAssembly's binary format. */
export class Bytes {
  private buffer = new Uint8Array(1024);
  length = 0;

  get contents(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  byte(value: number): this {
    if (this.length === this.buffer.length) this.grow(1);
    this.buffer[this.length++] = value;
    return this;
  }

  append(bytes: ArrayLike<number>): this {
    if (this.length + bytes.length > this.buffer.length) this.grow(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  unsigned(value: number): this {
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.byte(0x80 | (rest & 0x7f));
    return this.byte(rest);
  }

  sized(bytes: ArrayLike<number>): this {
    return this.unsigned(bytes.length).append(bytes);
  }

  name(ascii: string): this {
    return this.sized([...ascii].map((letter) => letter.charCodeAt(0)));
  }

  /** `immediate` is an index or a depth. */
  op(name: Instruction, immediate?: number): this {
    this.byte(OPCODES[name]);
    return immediate === undefined ? this : this.unsigned(immediate);
  }

  access(name: Load | Store, offset: number): this {
    return this.op(name, 0).unsigned(offset);
  }

  i32(value: number): this {
    return this.op("i32.const").signed(value | 0, value >> 31);
  }

  i64(value: bigint): this {
    return this.op("i64.const").signed(Number(BigInt.asIntN(32, value)), Number(BigInt.asIntN(32, value >> 32n)));
  }

  /** The i64 with this upper half, and a lower one of 0. */
  upperHalf(value: number): this {
    return this.op("i64.const").signed(0, value | 0);
  }

  f64(value: number): this {
    double[0] = value;
    return this.op("f64.const").append(doubleBytes);
  }

  private signed(lowHalf: number, highHalf: number): this {
    for (let low = lowHalf, high = highHalf; ; ) {
      const bits = low & 0x7f;
      low = (low >>> 7) | (high << 25);
      high >>= 7;
      const sign = bits & 0x40 ? -1 : 0;
      if (low === sign && high === sign) return this.byte(bits);
      this.byte(0x80 | bits);
    }
  }

  private grow(needed: number): void {
    const larger = new Uint8Array(2 * (this.length + needed));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
