import { existsSync, rmSync } from "node:fs";
import { bundle } from "./bundle.ts";
import { features } from "./features.ts";
import { firmware } from "./firmware.ts";
import { fromRoot, type Target } from "./target.ts";
import { webgl } from "./webgl.ts";

const ENTRIES: Record<string, string> = {
  cli: "runner/node/cli/main.ts",
  test: "runner/node/testing/index.ts",
  vitest: "runner/node/testing/vitest.ts",
};

/** The command line and the testing API. Libraries are bundled, as hundreds of small modules slow every start. */
export const node: Target = {
  name: "node",
  sources: ["runner", "sdk/protocol"],
  needs: [firmware, features, webgl],
  async build(): Promise<void> {
    rmSync(fromRoot("dist/node"), { recursive: true, force: true });
    await bundle("node", {
      entryPoints: Object.entries(ENTRIES)
        .map(([out, path]) => ({ out, in: fromRoot(path) }))
        .filter((entry) => existsSync(entry.in)),
      outdir: fromRoot("dist/node"),
      bundle: true,
      splitting: true,
      format: "esm",
      platform: "node",
      target: "node20",
      external: ["esbuild-wasm", "playwright-core", "quickjs-emscripten", "vitest"],
      // Bundled CommonJS libraries require Node's own modules.
      banner: {
        js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
      },
    });
  },
};
