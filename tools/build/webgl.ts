import { bundle } from "./bundle.ts";
import { fromRoot, type Target } from "./target.ts";

/** The script that draws in headless Chromium for --webgl. */
export const webgl: Target = {
  name: "webgl",
  sources: ["runner/node/webgl", "runner/graphics", "runner/formats", "runner/base", "sdk/protocol"],
  async build(): Promise<void> {
    await bundle("webgl", {
      entryPoints: [fromRoot("runner/node/webgl/page.ts")],
      outfile: fromRoot("dist/webgl/page.js"),
      bundle: true,
      format: "iife",
      target: "es2022",
    });
  },
};
