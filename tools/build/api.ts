import { writeFileSync } from "node:fs";
import { readEntries } from "../api-reference/entries.ts";
import { fromRoot, type Target } from "./target.ts";
import { readSdkDeclarations, types } from "./types.ts";

/** The API reference as data, for the editor's searchable help. */
export const api: Target = {
  name: "api",
  sources: ["sdk", "tools/api-reference"],
  needs: [types],
  async build(): Promise<void> {
    writeFileSync(fromRoot("dist/site/api.json"), JSON.stringify(readEntries(readSdkDeclarations())));
  },
};
