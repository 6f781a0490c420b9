import { answers, succeeds } from "./commands.js";

const APT_OPTIONS = ["-o", "Acquire::Retries=5", "-o", "Acquire::http::Timeout=30", "-o", "DPkg::Lock::Timeout=120"];

function apt(...args) {
  const command = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", ...APT_OPTIONS, ...args];
  return process.getuid?.() === 0 ? succeeds(command[0], command.slice(1)) : succeeds("sudo", command);
}

async function installSystemPackage(name) {
  if (await answers("brew", "--version")) return succeeds("brew", ["install", name]);
  if (!(await answers("apt-get", "--version"))) return false;
  console.error(`setup: installing ${name} with apt-get.`);
  const updateAndInstall = async () => {
    await apt("update");
    return apt("install", "-y", "--no-install-recommends", name);
  };
  return (await updateAndInstall()) || updateAndInstall();
}

export async function installFfmpeg() {
  return (await answers("ffmpeg", "-version")) || installSystemPackage("ffmpeg");
}

export async function installChromium(root) {
  const node = (...args) => succeeds(process.execPath, args, { cwd: root });
  const isThere = () => node("--import", "tsx", "tools/setup/has-chromium.ts");
  if (await isThere()) return true;
  if ((await installSystemPackage("chromium")) && (await isThere())) return true;
  await node("node_modules/playwright-core/cli.js", "install", "--with-deps", "chromium");
  return isThere();
}
