import { readdirSync, readFileSync } from "node:fs";

const folder = new URL("../../fixtures/cases/files/", import.meta.url);

/** The files of one folder of test/fixtures/cases/files, by name. */
export function caseFiles(name) {
  const files = readdirSync(new URL(name, folder)).sort();
  return Object.fromEntries(
    files.map((file) => [file, new Uint8Array(readFileSync(new URL(`${name}/${file}`, folder)))]),
  );
}

/** Bytes from bytes, lists of numbers, and text in which each character stands for one byte. */
export function bytesOf(...parts) {
  return new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part, "latin1"))));
}
