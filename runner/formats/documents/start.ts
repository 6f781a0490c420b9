const START_BYTES = 4096;

/** The start of a text file, good enough to tell its kind by ASCII words, whether it is UTF-8 or UTF-16. */
export function startOf(bytes: Uint8Array, length = START_BYTES): string {
  return String.fromCharCode(...bytes.subarray(0, length).filter((byte) => byte > 0 && byte < 0x80)).trimStart();
}
