import { cpSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import type { BuildOptions } from "esbuild";
import { bundle } from "../bundle.ts";
import { features } from "../features.ts";
import { firmware } from "../firmware.ts";
import { batchEsbuildMessages } from "../libraries/esbuild-messages.ts";
import { dropUnreached } from "../libraries/unreached.ts";
import { fromRoot, type Target } from "../target.ts";

const FOLDER = "dist/site/play";
const BUNDLE: BuildOptions = { outdir: fromRoot(FOLDER), bundle: true, minify: true, target: "es2022" };

/** Howler comes without its plug-in for 3D sound. */
export const PAGE_OPTIONS: BuildOptions = { ...BUNDLE, alias: { howler: "howler/src/howler.core.js" } };

/** Plain scripts of one file each, so that they also start from a blob. */
const WORKER_OPTIONS: BuildOptions = {
  ...BUNDLE,
  format: "iife",
  plugins: [dropUnreached, batchEsbuildMessages],
  // QuickJS's glue would look for its wasm there, but it is handed a compiled module.
  define: { "import.meta.url": '"file:///"' },
};

/** The player's page, and the workers that any page with a player uses. */
export const player: Target = {
  name: "player",
  sources: ["runner", "sdk/protocol"],
  needs: [firmware, features],
  async build(): Promise<void> {
    rmSync(fromRoot(FOLDER), { recursive: true, force: true });
    await Promise.all([
      bundle("player-page", {
        ...PAGE_OPTIONS,
        format: "esm",
        splitting: true,
        entryPoints: [
          { out: "page", in: fromRoot("runner/player/page/main.ts") },
          fromRoot("runner/player/page/page.css"),
        ],
      }),
      bundle("playing-workers", {
        ...WORKER_OPTIONS,
        entryPoints: {
          console: fromRoot("runner/player/worker/main.ts"),
          gif: fromRoot("runner/player/capture/gif-worker.ts"),
        },
      }),
      bundle("match-worker", {
        ...WORKER_OPTIONS,
        entryPoints: { match: fromRoot("runner/player/online/worker/main.ts") },
      }),
      bundle("editing-workers", {
        ...WORKER_OPTIONS,
        entryPoints: {
          "live-console": fromRoot("runner/player/worker/live-main.ts"),
          compiler: fromRoot("runner/player/compiler/main.ts"),
        },
      }),
    ]);
    for (const name of ["index.html", "logo.svg"]) {
      cpSync(fromRoot(`runner/player/page/${name}`), fromRoot(`${FOLDER}/${name}`));
    }
    cpSync(createRequire(import.meta.url).resolve("esbuild-wasm/esbuild.wasm"), fromRoot(`${FOLDER}/esbuild.wasm`));
  },
};
