// The encodings of WAV in which each sample stands alone.

export type SampleReader = (view: DataView, at: number) => number;

/** One NaN or infinity would otherwise spoil the whole mix. */
function tame(sample: number): number {
  return Math.min(Math.max(sample || 0, -16), 16);
}

function readALaw(view: DataView, at: number): number {
  const code = view.getUint8(at) ^ 0x55;
  const [exponent, fraction] = [(code >> 4) & 7, (code & 15) * 16 + 8];
  const size = exponent === 0 ? fraction : (fraction + 256) << (exponent - 1);
  return (code & 0x80 ? size : -size) / 0x8000;
}

function readMuLaw(view: DataView, at: number): number {
  const code = ~view.getUint8(at);
  const size = (((code & 15) * 8 + 0x84) << ((code >> 4) & 7)) - 0x84;
  return (code & 0x80 ? -size : size) / 0x8000;
}

const read24: SampleReader = (view, at) => ((view.getInt8(at + 2) << 16) | view.getUint16(at, true)) / 0x800000;
const read32: SampleReader = (view, at) => view.getInt32(at, true) / 0x80000000;

export const INTEGER = 1;

/** By a format chunk's encoding, then by bytes in a sample. */
export const SAMPLE_READERS: Readonly<Record<number, Readonly<Record<number, SampleReader | undefined>> | undefined>> =
  {
    [INTEGER]: {
      1: (view, at) => (view.getUint8(at) - 0x80) / 0x80,
      2: (view, at) => view.getInt16(at, true) / 0x8000,
      3: read24,
      4: read32,
    },
    3: {
      4: (view, at) => tame(view.getFloat32(at, true)),
      8: (view, at) => tame(view.getFloat64(at, true)),
    },
    6: { 1: readALaw },
    7: { 1: readMuLaw },
  };

/**
 * Samples of 24 bits in four bytes fill the upper three, as the standard says; or the lower three, as ALSA writes
 * them; or are floats, as Cool Edit writes them. The header is the same for all, so the samples have to tell.
 */
export function readerOf24In32(data: DataView): SampleReader {
  let [fitsUpper, fitsLower] = [true, true];
  for (let at = 0; at + 4 <= data.byteLength && (fitsUpper || fitsLower); at += 4) {
    const word = data.getInt32(at, true);
    fitsUpper &&= (word & 0xff) === 0;
    fitsLower &&= word >> 24 === 0 || word >> 23 === -1;
  }
  if (fitsUpper || fitsLower) return fitsUpper ? read32 : read24;
  const readFloat: SampleReader = (view, at) => view.getFloat32(at, true) / 0x800000;
  // Whole numbers that use all 32 bits look like floats of every size.
  for (let at = 0; at + 4 <= data.byteLength; at += 4) if (!(Math.abs(readFloat(data, at)) <= 16)) return read32;
  return readFloat;
}
