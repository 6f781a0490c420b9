import type { Esbuild } from "../compile/compile.ts";

// Optimising 14 MB of wasm takes V8 about 3 s of CPU, far more than it saves on any cart. esbuild offers no way to pass
// a V8 flag to its child process, so the flag goes in as a preloaded module.
const SKIP_OPTIMISING = `import { setFlagsFromString } from "node:v8"; setFlagsFromString("--liftoff-only");`;

let loading: Promise<Esbuild> | undefined;

async function start(): Promise<Esbuild> {
  const esbuild = await import("esbuild-wasm");
  const inherited = process.env.NODE_OPTIONS;
  process.env.NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(SKIP_OPTIMISING)}`;
  try {
    // The first request starts the process before it returns.
    return esbuild.transform("").then(() => esbuild);
  } finally {
    if (inherited === undefined) delete process.env.NODE_OPTIONS;
    else process.env.NODE_OPTIONS = inherited;
  }
}

/** The compiler. It works in a child process, which does not keep this one alive. */
export function loadEsbuild(): Promise<Esbuild> {
  loading ??= start();
  return loading;
}
