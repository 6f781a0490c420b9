import { readdirSync, readFileSync } from "node:fs";

/** The files of a small cart in test/fixtures/cases, for `startCart`. */
export function caseFiles(name) {
  const folder = new URL(`../../fixtures/cases/${name}/`, import.meta.url);
  return Object.fromEntries(
    readdirSync(folder)
      .sort()
      .map((file) => [file, new Uint8Array(readFileSync(new URL(file, folder)))]),
  );
}

/** Bytes from bytes, lists of numbers, and text in which each character stands for one byte. */
export function bytesOf(...parts) {
  return new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part, "latin1"))));
}
