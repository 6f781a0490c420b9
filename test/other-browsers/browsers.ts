// Starts Debian's Firefox and WebKitGTK on a page, with a display and a sound card of their own.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as wait } from "node:timers/promises";

/** Programs that run until `stop`, with `home` for all that they store. */
export class Desktop {
  private readonly children = [];
  private readonly env;

  constructor(private readonly home) {
    this.env = {
      PATH: process.env.PATH,
      HOME: home,
      XDG_RUNTIME_DIR: home,
      LIBGL_ALWAYS_SOFTWARE: "1",
      NO_AT_BRIDGE: "1",
    };
  }

  start(program, args, env = {}) {
    const output = process.env.BROWSER_OUTPUT ? "inherit" : "ignore";
    const child = spawn(program, args, {
      env: { ...this.env, ...env },
      stdio: ["ignore", output, output, "pipe"],
      detached: true,
    });
    this.children.push(child);
    return child;
  }

  async open() {
    const socket = join(this.home, "sound");
    const modules = ["module-null-sink", `module-native-protocol-unix socket=${socket} auth-anonymous=1`];
    this.start("pulseaudio", [
      "-n",
      "--exit-idle-time=-1",
      "--disable-shm",
      ...modules.map((each) => `--load=${each}`),
    ]);
    const [display] = await once(
      this.start("Xvfb", ["-displayfd", "3", "-screen", "0", "1280x900x24"]).stdio[3],
      "data",
    );
    for (let tries = 0; tries < 100 && !existsSync(socket); tries++) await wait(100);
    Object.assign(this.env, { DISPLAY: `:${String(display).trim()}`, PULSE_SERVER: `unix:${socket}` });
  }

  async stop() {
    for (const child of this.children.reverse()) {
      if (child.exitCode !== null || child.signalCode !== null) continue;
      // Each leads a group of its own, with the processes that it has started.
      process.kill(-child.pid, "SIGTERM");
      await once(child, "exit");
    }
  }
}

function startFirefox(desktop, home, url) {
  const port = Number(new URL(url).port);
  const preferences = {
    "media.autoplay.default": 0,
    "webgl.force-enabled": true,
    "browser.shell.checkDefaultBrowser": false,
    "browser.aboutwelcome.enabled": false,
    "browser.startup.homepage_override.mstone": "ignore",
    "datareporting.policy.dataSubmissionEnabled": false,
    "termsofuse.bypassNotification": true,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    // Whatever else it would fetch goes to our server, which refuses it.
    "network.dns.disabled": true,
    "network.proxy.type": 1,
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": port,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": port,
  };
  const profile = join(home, "profile");
  mkdirSync(profile);
  const lines = Object.entries(preferences).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`);
  writeFileSync(join(profile, "user.js"), lines.join("\n"));
  return desktop.start("firefox-esr", ["--no-remote", "--profile", profile, url]);
}

function startWebKit(desktop, _home, url) {
  const places = readdirSync("/usr/lib").flatMap((folder) =>
    ["4.1", "4.0"].map((version) => `/usr/lib/${folder}/webkit2gtk-${version}/MiniBrowser`),
  );
  // Safari's workers have this much stack.
  const env = { JSC_maxPerThreadStackUsage: String(512 * 1024) };
  return desktop.start(
    places.find(existsSync) ?? "MiniBrowser",
    ["--autoplay-policy=allow", "--geometry=1280x900", url],
    env,
  );
}

export const BROWSERS = { firefox: startFirefox, webkit: startWebKit };
