import { spawnSync } from "node:child_process";
import { fromRoot } from "./target.ts";

/** Runs the project's TypeScript compiler, and tells whether it found no fault. */
export function runTsc(args: string[]): boolean {
  const compiler = fromRoot("node_modules/typescript/bin/tsc");
  return spawnSync(process.execPath, [compiler, ...args], { cwd: fromRoot("."), stdio: ["ignore", 2, 2] }).status === 0;
}
