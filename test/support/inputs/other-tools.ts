import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { test } from "vitest";

const root = new URL("../../../../shared/other-tools/", import.meta.url);
const present = existsSync(root);
if (!present) console.warn("Skipping the tests of real maps, sheets and fonts: ../shared/other-tools is absent.");

/** A test of files that are not ours to commit. */
export const testWithOtherTools = test.skipIf(!present);

/** All the files of one of its folders, for `startCart`. */
export function otherToolsFiles(name) {
  const folder = new URL(`${name}/`, root);
  const paths = readdirSync(folder, { recursive: true }).map((path) => path.replaceAll("\\", "/"));
  const files = paths.filter((path) => statSync(new URL(path, folder)).isFile());
  return Object.fromEntries(files.map((path) => [path, new Uint8Array(readFileSync(new URL(path, folder)))]));
}
