import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { importsReadOnce, nativeEsbuild } from "./test/support/vite-plugins.ts";

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const shared = {
  alias: {
    "smelt-console/test": source("runner/node/testing/index.ts"),
    "smelt-console/vitest": source("runner/node/testing/vitest.ts"),
  },
  // These only end a stuck test; speed is the benchmarks' business.
  testTimeout: 120_000,
  hookTimeout: 120_000,
  // Asking a page more often would take the processor from what is being waited for.
  expect: { poll: { timeout: 30_000, interval: 150 } },
  maxWorkers: 2,
  // Loading the console takes seconds, so the files of one worker share it.
  isolate: false,
};

/** The tests of lost work and hostile carts. They get no second try, as it could hide a real race. */
const SAFETY = "test/browser/safety/*.test.ts";

/** `npm run test:quick`: the console's logic, with no browser and no ffmpeg. */
const QUICK = "test/unit/{compile,core,crowds,extensions,graphics,player,timeline}/*.test.ts";

export default defineConfig({
  test: {
    globalSetup: "test/support/build-first.ts",
    maxWorkers: shared.maxWorkers,
    projects: [
      // These play in real time, so a machine that stalls can fail one. The report names each that needed its second try.
      { test: { ...shared, name: "browser", include: ["test/browser/**/*.test.ts"], exclude: [SAFETY], retry: 1 } },
      { test: { ...shared, name: "browser-safety", include: [SAFETY] } },
      // Projects run in the order of their names, so Starfall's long replay is not left to run alone at the end.
      { test: { ...shared, name: "carts", include: ["carts/**/*.test.ts"] } },
      {
        test: {
          ...shared,
          name: "node",
          include: ["test/**/*.test.ts"],
          exclude: ["test/browser/**", "test/fixtures/**", "**/node_modules/**", QUICK],
        },
      },
      { test: { ...shared, name: "quick", include: [QUICK] } },
    ].map((project) => ({ ...project, plugins: [nativeEsbuild, importsReadOnce] })),
  },
});
