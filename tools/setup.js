// Installs what a fresh checkout lacks. Plain JavaScript, because it runs before any package is there.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const isWindows = process.platform === "win32";
const TO_STDERR = { cwd: root, stdio: ["ignore", 2, 2] };

function run(command, args) {
  return spawnSync(command, args, TO_STDERR).status === 0;
}

function answers(command, flag) {
  return spawnSync(command, [flag], { stdio: "ignore" }).status === 0;
}

function stop(message) {
  console.error(`setup: ${message}`);
  process.exit(1);
}

async function installPackages() {
  const installed = `${root}node_modules/.package-lock.json`;
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(`${root}package-lock.json`).mtimeMs) return;
  const [status] = await once(spawn("npm", ["ci", "--include=dev"], { ...TO_STDERR, shell: isWindows }), "exit");
  if (status !== 0) stop("npm ci failed.");
}

function installSystemPackage(name) {
  if (answers("brew", "--version")) return run("brew", ["install", name]);
  if (!answers("apt-get", "--version")) return false;
  const apt = (...args) => (process.getuid?.() === 0 ? run("apt-get", args) : run("sudo", ["apt-get", ...args]));
  apt("update");
  return apt("install", "-y", "--no-install-recommends", name);
}

function hasChromium() {
  return run(process.execPath, ["--import", "tsx", "tools/has-chromium.ts"]);
}

function installChromium() {
  if (hasChromium() || (installSystemPackage("chromium") && hasChromium())) return;
  run(process.execPath, ["node_modules/playwright-core/cli.js", "install", "--with-deps", "chromium"]);
  if (!hasChromium()) stop("install Chromium, and put it on PATH or in CHROME_BIN.");
}

const wantsTestTools = process.argv.includes("--test-tools");
// ffmpeg comes down while npm works. Looking for Chromium needs the packages.
const packages = installPackages();
const lacksFfmpeg = wantsTestTools && !answers("ffmpeg", "-version") && !installSystemPackage("ffmpeg");
await packages;
if (lacksFfmpeg) stop("install ffmpeg and put it on PATH.");
if (wantsTestTools) installChromium();
