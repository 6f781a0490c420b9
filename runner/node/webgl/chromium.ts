import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Browser } from "playwright-core";
import { ConsoleError, messageOf } from "../../base/errors.ts";

const NAMES: readonly string[] = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome.exe",
];
const USUAL_PLACES: readonly string[] = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];
/** Chromium heeds only the last such list, so this one repeats what Playwright's own turns off. */
const UNWANTED_FEATURES: readonly string[] = [
  // Even headless, each window would load two hidden pages for its address bar: 1.4 s of CPU.
  "WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess",
  // These reach for the network.
  "AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch",
  "HttpsUpgrades,HttpsFirstBalancedModeAutoEnable",
  // These get in automation's way.
  "AvoidCorsURLLoaderRestartOnRedirect,AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,PaintHolding",
  "SuppressFullscreenFromUnfocusedView,ThirdPartyStoragePartitioning",
];
const FLAGS: readonly string[] = [
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-first-run",
  `--disable-features=${UNWANTED_FEATURES.join()}`,
];

const SANDBOX_FAILURE = /No usable sandbox|sandboxing failed|SUID sandbox|Failed to move to new namespace/i;
const NO_SANDBOX =
  "Chromium could not start its own sandbox. Ubuntu 23.10 and later allow that only to an installed browser. " +
  "Set CHROME_BIN to one, or set CHROME_NO_SANDBOX=1 to run without it.";

export async function findChromium(): Promise<string | undefined> {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const installed = [process.env.CHROME_BIN ?? "", ...onPath, ...USUAL_PLACES].find((path) => existsSync(path));
  if (installed) return installed;
  const { chromium } = await import("playwright-core");
  return [chromium.executablePath()].find((path) => existsSync(path));
}

/** Starts headless Chromium with WebGL2 on its software GPU, so that results don't depend on a driver. */
export async function launchChromium(extraFlags: readonly string[] = []): Promise<Browser> {
  const executablePath = await findChromium();
  if (!executablePath) throw new ConsoleError("Chromium was not found. Put it on PATH, or set CHROME_BIN to its path.");
  const { chromium } = await import("playwright-core");
  // Chromium refuses to start its own sandbox as root; everyone else keeps it.
  const chromiumSandbox = process.getuid?.() !== 0 && !process.env.CHROME_NO_SANDBOX;
  // Playwright would end our process on these signals, before a command could finish its files and say so.
  const signals = { handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false };
  try {
    return await chromium.launch({ ...signals, executablePath, chromiumSandbox, args: [...FLAGS, ...extraFlags] });
  } catch (error) {
    throw SANDBOX_FAILURE.test(messageOf(error)) ? new ConsoleError(NO_SANDBOX) : error;
  }
}
