import { spawn } from "node:child_process";

const OPENERS: Partial<Record<NodeJS.Platform, readonly string[]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

/** Opens a page for a person at a desktop. The caller prints the address too, so failing to is no error. */
export function openBrowser(url: string): void {
  const opener = OPENERS[process.platform];
  const hasDesktop = opener ?? process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY;
  if (!process.stdout.isTTY || !hasDesktop) return;
  const [command, ...args] = opener ?? ["xdg-open"];
  spawn(command, [...args, url], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
}
