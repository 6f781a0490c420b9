// A load from memory that fails can still name the file, if the bytes came from one.
const names = new WeakMap<Uint8Array, string>();

export function nameBytes(bytes: Uint8Array, name: string): Uint8Array {
  names.set(bytes, name);
  return bytes;
}

export function nameOfBytes(bytes: Uint8Array): string {
  return names.get(bytes) ?? "(data in memory)";
}
