// Installs what a fresh checkout lacks. Plain JavaScript, because it runs before any package is there.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const isWindows = process.platform === "win32";

function run(command, args) {
  const shell = isWindows && command === "npm";
  return spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], shell }).status === 0;
}

function answers(command, flag) {
  return spawnSync(command, [flag], { stdio: "ignore" }).status === 0;
}

function stop(message) {
  console.error(`setup: ${message}`);
  process.exit(1);
}

function installPackages() {
  const installed = `${root}node_modules/.package-lock.json`;
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(`${root}package-lock.json`).mtimeMs) return;
  if (!run("npm", ["ci", "--include=dev"])) stop("npm ci failed.");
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

function installTestTools() {
  if (!answers("ffmpeg", "-version") && !installSystemPackage("ffmpeg")) stop("install ffmpeg and put it on PATH.");
  if (hasChromium() || (installSystemPackage("chromium") && hasChromium())) return;
  run(process.execPath, ["node_modules/playwright-core/cli.js", "install", "--with-deps", "chromium"]);
  if (!hasChromium()) stop("install Chromium, and put it on PATH or in CHROME_BIN.");
}

installPackages();
if (process.argv.includes("--test-tools")) installTestTools();
