// Installs what a fresh checkout lacks. Plain JavaScript, because it runs before any package is there.
import { fileURLToPath } from "node:url";
import { installPackages } from "./setup/packages.js";
import { installChromium, installFfmpeg, installOtherBrowsers } from "./setup/test-tools.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const wantsTestTools = process.argv.includes("--test-tools");

function stop(message) {
  console.error(`setup: ${message}`);
  process.exit(1);
}

// ffmpeg comes down while npm works. Looking for Chromium needs the packages.
const [hasPackages, hasFfmpeg] = await Promise.all([installPackages(root), wantsTestTools && installFfmpeg()]);
if (!hasPackages) stop("npm could not install the packages. Check the connection, and run this again.");
if (wantsTestTools) {
  if (!hasFfmpeg) {
    stop('put an ffmpeg with libvorbis on PATH. With Homebrew: export PATH="$(brew --prefix ffmpeg-full)/bin:$PATH"');
  }
  if (!(await installChromium(root))) stop("install Chromium, and put it on PATH or in CHROME_BIN.");
}
if (process.argv.includes("--other-browsers") && !(await installOtherBrowsers())) {
  stop("the run in Firefox and WebKitGTK needs Debian's packages of them.");
}
