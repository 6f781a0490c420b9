#!/usr/bin/env node
// Node 20 cannot run TypeScript, so this starts the built command line. A source checkout builds it first if need be.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("../../", import.meta.url);
const cli = new URL("dist/node/cli.js", root);

if (!existsSync(cli)) {
  const options = { cwd: fileURLToPath(root), stdio: ["ignore", 2, 2] };
  const build = spawnSync(process.execPath, ["--import", "tsx", "tools/build.ts"], options);
  if (build.status !== 0) {
    console.error("smelt: the console is not built. Run `npm ci` in its folder.");
    process.exit(1);
  }
}
await import(cli.href);
