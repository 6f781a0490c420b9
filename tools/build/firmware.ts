import { cpSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { fromRoot, type Target } from "./target.ts";

/** What every console loads before a cart: QuickJS, the SDK and the default font. Node and browsers share one copy. */
export const firmware: Target = {
  name: "firmware",
  sources: ["sdk", "runner/assets"],
  async build(): Promise<void> {
    const quickjs = createRequire(import.meta.url).resolve("@jitl/quickjs-wasmfile-release-sync/wasm");
    cpSync(quickjs, fromRoot("dist/site/firmware/quickjs.wasm"));
    cpSync(fromRoot("runner/assets"), fromRoot("dist/site/firmware"), { recursive: true });
    const { outputFiles } = await build({
      entryPoints: [fromRoot("sdk/firmware.ts")],
      bundle: true,
      format: "esm",
      target: "es2023",
      minify: true,
      keepNames: true,
      write: false,
    });
    writeFileSync(fromRoot("dist/site/firmware/sdk.js"), outputFiles[0].contents);
  },
};
