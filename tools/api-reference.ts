// Writes docs/api afresh from the SDK's TSDoc.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { readEntries } from "./api-reference/entries.ts";
import { renderPages } from "./api-reference/pages.ts";
import { buildIfStale, fromRoot } from "./build/target.ts";
import { readSdkDeclarations, types } from "./build/types.ts";

await buildIfStale(types);
const pages = renderPages(readEntries(readSdkDeclarations()));
rmSync(fromRoot("docs/api"), { recursive: true, force: true });
mkdirSync(fromRoot("docs/api"), { recursive: true });
for (const [name, text] of pages) writeFileSync(fromRoot(`docs/api/${name}`), text);
