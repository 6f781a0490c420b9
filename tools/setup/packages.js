// The lock file names no registry, so a plain `npm ci` first fetches every package's whole version history: more bytes
// than the packages themselves. It also gives up at the first broken download. So npm runs in a folder of its own, on
// a copy of the lock file that says where each tarball is, and runs again if it fails.
import { execSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as wait } from "node:timers/promises";
import { succeeds } from "./commands.js";

const ATTEMPTS = 5;
const NPM_CI = [
  "ci",
  "--include=dev",
  "--prefer-offline",
  "--no-audit",
  // `npm pack --dry-run` hands its flag down to this.
  "--dry-run=false",
  // By default npm waits five minutes on a silent connection.
  "--fetch-timeout=40000",
  "--fetch-retry-mintimeout=1000",
  "--fetch-retry-maxtimeout=5000",
];

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
// On Windows, a virus scanner locks new files for a while.
const LOCK_RETRIES = 15;
const remove = (path) => rmSync(path, { recursive: true, force: true, maxRetries: LOCK_RETRIES });

async function move(from, to) {
  for (let retry = 1; ; retry++) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (retry > LOCK_RETRIES || !["EPERM", "EBUSY", "EACCES"].includes(error.code)) throw error;
      await wait(100 * retry);
    }
  }
}

/** The old folder is moved to `spare`, and comes back if the new one cannot take its place. */
async function replaceFolder(target, replacement, spare) {
  remove(spare);
  if (existsSync(target)) await move(target, spare);
  try {
    await move(replacement, target);
  } catch (error) {
    if (existsSync(spare)) await move(spare, target);
    throw error;
  }
}

function isInstalled(root) {
  const record = join(root, "node_modules/.package-lock.json");
  return existsSync(record) && statSync(record).mtimeMs >= statSync(join(root, "package-lock.json")).mtimeMs;
}

function withTarballAddresses(lock, registry) {
  const entries = Object.entries(lock.packages).map(([path, entry]) => {
    if (path === "") return [path, entry];
    const name = entry.name ?? path.split("node_modules/").at(-1);
    const resolved = `${registry.replace(/\/$/, "")}/${name}/-/${name.split("/").at(-1)}-${entry.version}.tgz`;
    return [path, { resolved, ...entry }];
  });
  return { ...lock, packages: Object.fromEntries(entries) };
}

/** Brings `node_modules` in line with the lock file. After a failure, it is as it was. */
export async function installPackages(root) {
  if (isInstalled(root)) return true;
  const staging = join(root, ".installing");
  const writeJson = (name, value) => writeFileSync(join(staging, name), JSON.stringify(value));
  mkdirSync(staging, { recursive: true });
  try {
    writeJson("package.json", { ...readJson(join(root, "package.json")), scripts: {} });
    if (existsSync(join(root, ".npmrc"))) copyFileSync(join(root, ".npmrc"), join(staging, ".npmrc"));
    const lock = readJson(join(root, "package-lock.json"));
    const registry = execSync("npm config get registry", { cwd: staging, encoding: "utf8" }).trim();
    for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
      console.error(`setup: installing the npm packages${attempt > 1 ? `, try ${attempt} of ${ATTEMPTS}` : ""}.`);
      // The last try suits a registry that keeps its tarballs somewhere unusual.
      writeJson("package-lock.json", attempt < ATTEMPTS ? withTarballAddresses(lock, registry) : lock);
      if (!(await succeeds("npm", NPM_CI, { cwd: staging, shell: process.platform === "win32" }))) continue;
      await replaceFolder(join(root, "node_modules"), join(staging, "node_modules"), join(staging, "old"));
      return true;
    }
    return false;
  } finally {
    remove(staging);
  }
}
