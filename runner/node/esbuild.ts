import childProcess, { type ChildProcess, type SpawnOptions } from "node:child_process";
import { LIMITS } from "../base/limits.ts";
import type { Esbuild } from "../compile/bundle/compile.ts";
import { IncrementalBuilds } from "../compile/bundle/incremental.ts";
import { CompilerTimeout } from "../compile/compile-error.ts";

// esbuild has no options for its child process, so these go in as a preloaded module.
const CHILD_SET_UP = [
  // Optimising 14 MB of wasm takes V8 about 3 s of CPU, far more than it saves on any cart.
  `import { setFlagsFromString } from "node:v8"; setFlagsFromString("--liftoff-only");`,
  // Our plugin supplies every file, but esbuild expands a computed import by walking the disk itself.
  `import fs from "node:fs"; for (const name of ["open", "readdir", "stat", "lstat", "readlink"]) {
    fs[name] = (...args) => args.at(-1)(Object.assign(new Error("no files here"), { code: "ENOENT" }));
  }`,
  // Code that is nested too deeply overflows the stack. Exiting would then hang, waiting for the read of stdin.
  `process.on("uncaughtException", () => process.kill(process.pid, "SIGKILL"));`,
].join("\n");

type Library = typeof import("esbuild-wasm");

const IDLE_MS = 1000;

let loading: Promise<Library> | undefined;
let incremental: IncrementalBuilds | undefined;

function withinLimit<T>(building: Promise<T>, limitMs: number): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new CompilerTimeout(limitMs)), limitMs);
    building.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

function recovering(esbuild: Library, builder: Esbuild, limitMs: number): Esbuild {
  return {
    build: (options) =>
      withinLimit(builder.build(options), limitMs).catch(async (error: unknown) => {
        // Unless it only found mistakes, the child has died or hangs, and the next cart needs another.
        if (!Object.hasOwn(Object(error), "errors")) {
          await esbuild.stop();
          loading = incremental = undefined;
        }
        throw error;
      }),
  };
}

async function start(): Promise<Library> {
  const esbuild = await import("esbuild-wasm");
  const { spawn } = childProcess;
  const env = { ...process.env, NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(CHILD_SET_UP)}` };
  // esbuild asks for the "node" on the PATH, which may be missing, or too old.
  const spawnThisNode = (_program: string, args: string[], options: SpawnOptions): ChildProcess =>
    spawn(process.execPath, args, { ...options, env });
  Object.assign(childProcess, { spawn: spawnThisNode });
  try {
    // The first request starts the process before it returns.
    return esbuild.transform("").then(() => esbuild);
  } finally {
    childProcess.spawn = spawn;
  }
}

/** The compiler. It works in a child process, which does not keep this one alive. */
export async function loadEsbuild(limitMs: number = LIMITS.compileMs): Promise<Esbuild> {
  loading ??= start();
  const esbuild = await loading;
  return recovering(esbuild, esbuild, limitMs);
}

/** The same, for one version of a cart after another. */
export async function loadIncrementalEsbuild(): Promise<Esbuild> {
  loading ??= start();
  const esbuild = await loading;
  incremental ??= new IncrementalBuilds(esbuild, IDLE_MS);
  return recovering(esbuild, incremental, LIMITS.compileMs);
}
