import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: {
      "smelt-console/test": source("runner/node/testing/index.ts"),
      "smelt-console/vitest": source("runner/node/testing/vitest.ts"),
    },
  },
  test: {
    include: ["test/**/*.test.ts", "carts/**/*.test.ts"],
    exclude: ["test/fixtures/**", "**/node_modules/**"],
    globalSetup: "test/support/build-first.ts",
    // These only end a stuck test; speed is the benchmarks' business.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
    maxWorkers: 2,
    // Starting esbuild takes seconds, so the files of one worker share it.
    isolate: false,
  },
});
