import { readdirSync, readFileSync } from "node:fs";

/** The files of a small cart in test/fixtures/cases, for `startCart`. */
export function caseFiles(name) {
  const folder = new URL(`../../fixtures/cases/${name}/`, import.meta.url);
  return Object.fromEntries(
    readdirSync(folder).map((file) => [file, new Uint8Array(readFileSync(new URL(file, folder)))]),
  );
}
