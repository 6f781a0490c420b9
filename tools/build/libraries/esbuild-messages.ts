import { readFileSync } from "node:fs";
import type { Plugin } from "esbuild";
import { fromRoot } from "../target.ts";

const PUBLISHED = "postMessage: (data) => setTimeout(() => {";
const HELPER = JSON.stringify(fromRoot("runner/player/compiler/in-batches.ts"));

/** Puts `inBatches` into esbuild-wasm, which has no option for it. */
export const batchEsbuildMessages: Plugin = {
  name: "batch-esbuild-messages",
  setup(bundler): void {
    bundler.onLoad({ filter: /esbuild-wasm.lib.browser\.js$/ }, ({ path }) => {
      const parts = readFileSync(path, "utf8").split(PUBLISHED);
      if (parts.length !== 2) throw new Error(`${path} no longer has "${PUBLISHED}" just once`);
      return { contents: parts.join(`postMessage: require(${HELPER}).inBatches((data) => {`) };
    });
  },
};
