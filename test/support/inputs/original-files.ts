import { existsSync, readFileSync } from "node:fs";
import { test } from "vitest";

const folder = new URL("../../../../shared/conformance/original-files/", import.meta.url);
const present = existsSync(folder);
if (!present) console.warn("Skipping the tests of real SMELT files: ../shared/conformance/original-files is absent.");

/** A test of files that are not ours to commit. */
export const testWithOriginals = test.skipIf(!present);

export function readOriginal(name) {
  return new Uint8Array(readFileSync(new URL(name, folder)));
}
