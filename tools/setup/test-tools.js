import { spawnSync } from "node:child_process";
import { answers, succeeds } from "./commands.js";

const APT_OPTIONS = ["-o", "Acquire::Retries=5", "-o", "Acquire::http::Timeout=30", "-o", "DPkg::Lock::Timeout=120"];

function apt(...args) {
  const command = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", ...APT_OPTIONS, ...args];
  return process.getuid?.() === 0 ? succeeds(command[0], command.slice(1)) : succeeds("sudo", command);
}

async function installSystemPackage(name, brewName = name) {
  if (await answers("brew", "--version")) return succeeds("brew", ["install", brewName]);
  return installWithApt(name);
}

async function installWithApt(...names) {
  if (!(await answers("apt-get", "--version"))) return false;
  console.error(`setup: installing ${names.join(", ")} with apt-get.`);
  const updateAndInstall = async () => {
    await apt("update");
    return apt("install", "-y", "--no-install-recommends", ...names);
  };
  return (await updateAndInstall()) || updateAndInstall();
}

/** The tests make Ogg files, which Homebrew's plain ffmpeg cannot. */
function hasFullFfmpeg() {
  return /\blibvorbis\b/.test(spawnSync("ffmpeg", ["-hide_banner", "-encoders"], { encoding: "utf8" }).stdout ?? "");
}

export async function installFfmpeg() {
  return hasFullFfmpeg() || ((await installSystemPackage("ffmpeg", "ffmpeg-full")) && hasFullFfmpeg());
}

export async function installChromium(root) {
  const node = (...args) => succeeds(process.execPath, args, { cwd: root });
  const isThere = () => node("--import", "tsx", "tools/setup/has-chromium.ts");
  if (await isThere()) return true;
  if ((await installSystemPackage("chromium")) && (await isThere())) return true;
  await node("node_modules/playwright-core/cli.js", "install", "--with-deps", "chromium");
  return isThere();
}

/** For `npm run test:browsers`: Firefox, WebKitGTK's MiniBrowser, and a display and a sound card that show nothing. */
export async function installOtherBrowsers() {
  const names = ["firefox-esr", "webkit2gtk-driver", "gstreamer1.0-plugins-good", "xvfb", "pulseaudio"];
  const { stdout } = spawnSync("dpkg-query", ["--status", ...names], { encoding: "utf8" });
  return stdout?.match(/^Status: install ok installed/gm)?.length === names.length || installWithApt(...names);
}
