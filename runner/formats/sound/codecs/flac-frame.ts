// One frame of FLAC. Damaged data throws a RangeError.

export interface FlacLayout {
  readonly channels: number;
  readonly bits: number;
}

export interface FlacFrame {
  /** For each channel. */
  readonly samples: number;
  /** From 0 to 7, one less than the number of channels. Above that, how a stereo pair is coded. */
  readonly pairing: number;
  readonly bodyAt: number;
}

export const MAX_FRAME_SAMPLES = 65_536;

const [LEFT_SIDE, SIDE_RIGHT, MID_SIDE] = [8, 9, 10];
/** By a header's code. 0 leaves it to the stream's. */
const DEPTHS = [0, 8, 12, -1, 16, 20, 24, 32];
const FIXED_PREDICTORS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

function crcTable(polynomial: number, bits: number): Uint16Array {
  return Uint16Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << (bits - 8);
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc >> (bits - 1) ? polynomial : 0)) & ((1 << bits) - 1);
    return crc;
  });
}

const CRC8 = crcTable(0x07, 8);
const CRC16 = crcTable(0x8005, 16);

/** Over a whole frame, its stored checksum included, this comes to 0. */
export function addToCrc(crc: number, byte: number): number {
  return ((crc << 8) & 0xffff) ^ CRC16[(crc >> 8) ^ byte];
}

/** The header at `start`, if there is one that suits the stream. */
export function frameAt(bytes: Uint8Array, start: number, { channels, bits }: FlacLayout): FlacFrame | undefined {
  if (bytes[start] !== 0xff || (bytes[start + 1] & 0xfe) !== 0xf8) return undefined;
  const [sizes, layout, position] = bytes.subarray(start + 2, start + 5);
  const [sizeCode, rateCode, pairing] = [sizes >> 4, sizes & 15, layout >> 4];
  const hasChannels = pairing < LEFT_SIDE ? pairing + 1 === channels : pairing <= MID_SIDE && channels === 2;
  if (sizeCode === 0 || !hasChannels || (DEPTHS[(layout >> 1) & 7] || bits) !== bits) return undefined;
  // The frame's position is coded as UTF-8 is, with its length in its leading ones.
  let at = start + 4 + Math.max(Math.clz32(~(position << 24)), 1);
  let samples = sizeCode === 1 ? 192 : sizeCode < 6 ? 144 << sizeCode : 1 << sizeCode;
  if (sizeCode === 6) samples = bytes[at++] + 1;
  if (sizeCode === 7) samples = (bytes[at++] << 8) + bytes[at++] + 1;
  if (rateCode >= 12) at += rateCode === 12 ? 1 : 2;
  const crc = bytes.subarray(start, at).reduce((sum, byte) => CRC8[sum ^ byte], 0);
  return crc === bytes[at] ? { samples, pairing, bodyAt: at + 1 } : undefined;
}

class BitReader {
  private buffer = 0;
  /** How many low bits of the buffer are unread. */
  private count = 0;

  constructor(
    private readonly bytes: Uint8Array,
    /** The first byte that has not been touched. */
    public at: number,
  ) {}

  unsigned(bits: number): number {
    if (bits > 24) return this.unsigned(bits - 16) * 0x10000 + this.unsigned(16);
    while (this.count < bits) this.refill();
    this.count -= bits;
    return (this.buffer >>> this.count) & ((1 << bits) - 1);
  }

  signed(bits: number): number {
    const value = this.unsigned(bits);
    if (bits <= 32) return (value << (32 - bits)) >> (32 - bits);
    return value >= 2 ** (bits - 1) ? value - 2 ** bits : value;
  }

  /** The number of zeros before the next one. */
  unary(): number {
    for (let zeros = 0; ; this.refill()) {
      const unread = this.buffer & ((1 << this.count) - 1);
      if (unread !== 0) {
        const after = 31 - Math.clz32(unread);
        zeros += this.count - after - 1;
        this.count = after;
        return zeros;
      }
      zeros += this.count;
      this.count = 0;
    }
  }

  private refill(): void {
    if (this.at >= this.bytes.length) throw new RangeError("it is cut short");
    this.buffer = (this.buffer << 8) | this.bytes[this.at++];
    this.count += 8;
  }
}

/** Reads what the predictor leaves over, after the first `order` samples. */
function readResidual(input: BitReader, samples: Float64Array, order: number): void {
  const parameterBits = 4 + input.unsigned(2);
  const partLength = samples.length / 2 ** input.unsigned(4);
  if (parameterBits > 5 || !Number.isInteger(partLength) || partLength < order)
    throw new RangeError("a frame is wrong");
  for (let at = order, end = partLength; end <= samples.length; end += partLength) {
    const parameter = input.unsigned(parameterBits);
    if (parameter === (1 << parameterBits) - 1) {
      for (const bits = input.unsigned(5); at < end; at++) samples[at] = input.signed(bits);
    }
    for (; at < end; at++) {
      const folded = (input.unary() << parameter) | input.unsigned(parameter);
      samples[at] = (folded >>> 1) ^ -(folded & 1);
    }
  }
}

/** The sums take up to 53 bits, which doubles hold exactly. */
function predict(samples: Float64Array, weights: Float64Array, shift: number): void {
  const scale = 1 / (1 << shift);
  for (let at = weights.length; at < samples.length; at++) {
    let sum = 0;
    for (let back = 0; back < weights.length; back++) sum += weights[back] * samples[at - back - 1];
    samples[at] += Math.floor(sum * scale);
  }
}

function readChannel(input: BitReader, samples: Float64Array, depth: number): void {
  const kind = input.unsigned(7);
  const unusedBits = input.unsigned(1) ? input.unary() + 1 : 0;
  const bits = depth - unusedBits;
  const isFixed = kind >= 8 && kind <= 12;
  if (bits < 1 || !(kind <= 1 || isFixed || kind >> 5 === 1)) throw new RangeError("a frame is wrong");
  // The samples that are stored as they are: one for all, all, or those before the first that can be predicted.
  const plain = kind === 0 ? 1 : kind === 1 ? samples.length : isFixed ? kind - 8 : kind - 31;
  for (let at = 0; at < plain; at++) samples[at] = input.signed(bits);
  if (kind === 0) samples.fill(samples[0]);
  if (kind > 1) {
    const [precision, shift] = isFixed ? [0, 0] : [input.unsigned(4) + 1, input.unsigned(5) & 15];
    const weights = isFixed ? FIXED_PREDICTORS[plain] : Array.from({ length: plain }, () => input.signed(precision));
    readResidual(input, samples, plain);
    predict(samples, Float64Array.from(weights), shift);
  }
  if (unusedBits > 0) for (let at = 0; at < samples.length; at++) samples[at] *= 2 ** unusedBits;
}

function separateSides(first: Float64Array, second: Float64Array, pairing: number): void {
  for (let at = 0; at < first.length; at++) {
    if (pairing === SIDE_RIGHT) first[at] += second[at];
    if (pairing === MID_SIDE) first[at] += Math.ceil(second[at] / 2);
    if (pairing !== SIDE_RIGHT) second[at] = first[at] - second[at];
  }
}

/** Fills each of `channels`, which are as long as the frame, with whole numbers. Returns where the frame ends. */
export function decodeFrame(
  bytes: Uint8Array,
  frame: FlacFrame,
  bits: number,
  channels: readonly Float64Array[],
): number {
  const { pairing, bodyAt } = frame;
  const input = new BitReader(bytes, bodyAt);
  // The difference of the two sides takes one more bit.
  const side = pairing < LEFT_SIDE ? -1 : pairing === SIDE_RIGHT ? 0 : 1;
  for (const [index, samples] of channels.entries()) readChannel(input, samples, index === side ? bits + 1 : bits);
  if (side >= 0) separateSides(channels[0], channels[1], pairing);
  return input.at + 2;
}
