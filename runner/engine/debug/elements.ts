import { CLASS } from "../layout.ts";
import { OTHER_CLASS } from "./debug-layout.ts";

/** How a typed array holds its elements. */
export interface ElementType {
  readonly bytes: number;
  read(view: DataView, address: number): number | bigint;
}

function readHalf(view: DataView, address: number): number {
  const bits = view.getUint16(address, true);
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const infinite = fraction === 0 ? Number.POSITIVE_INFINITY : Number.NaN;
  const size =
    exponent === 31 ? infinite : exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  return bits >> 15 ? -size : size;
}

/** By class. */
export const ELEMENT_TYPES: ReadonlyMap<number, ElementType> = new Map<number, ElementType>([
  [CLASS.Uint8ClampedArray, { bytes: 1, read: (view, at) => view.getUint8(at) }],
  [CLASS.Int8Array, { bytes: 1, read: (view, at) => view.getInt8(at) }],
  [CLASS.Uint8Array, { bytes: 1, read: (view, at) => view.getUint8(at) }],
  [CLASS.Int16Array, { bytes: 2, read: (view, at) => view.getInt16(at, true) }],
  [CLASS.Uint16Array, { bytes: 2, read: (view, at) => view.getUint16(at, true) }],
  [CLASS.Int32Array, { bytes: 4, read: (view, at) => view.getInt32(at, true) }],
  [CLASS.Uint32Array, { bytes: 4, read: (view, at) => view.getUint32(at, true) }],
  [OTHER_CLASS.BigInt64Array, { bytes: 8, read: (view, at) => view.getBigInt64(at, true) }],
  [OTHER_CLASS.BigUint64Array, { bytes: 8, read: (view, at) => view.getBigUint64(at, true) }],
  [OTHER_CLASS.Float16Array, { bytes: 2, read: readHalf }],
  [CLASS.Float32Array, { bytes: 4, read: (view, at) => view.getFloat32(at, true) }],
  [CLASS.Float64Array, { bytes: 8, read: (view, at) => view.getFloat64(at, true) }],
]);
