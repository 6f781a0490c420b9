import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { packagePath } from "../../runner/node/installation.ts";

export const SMELT = packagePath("runner/node/smelt.js");
export const VITEST = packagePath("node_modules/vitest/vitest.mjs");

/** Starts Node in a folder. `result` has its exit code and all that it printed. */
export function startNode(cwd, args, env = {}) {
  const child = spawn(process.execPath, args, {
    cwd,
    env: { PATH: process.env.PATH, HOME: process.env.HOME, CHROME_BIN: process.env.CHROME_BIN, NO_COLOR: "1", ...env },
  });
  onTestFinished(() => child.kill("SIGKILL"));
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => (printed[name] += text));
  return { child, result: once(child, "close").then(([code]) => ({ code, ...printed })) };
}

export function runNode(cwd, args, env) {
  return startNode(cwd, args, env).result;
}

/** Gives a folder what `npm install` would: this package, and vitest. */
export function linkPackages(folder) {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(packagePath(), join(folder, "node_modules/smelt-console"), "junction");
  for (const name of ["vitest", "@types"]) {
    symlinkSync(realpathSync(packagePath("node_modules", name)), join(folder, "node_modules", name), "junction");
  }
}
