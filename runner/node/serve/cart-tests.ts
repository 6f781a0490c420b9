// Runs a cart's tests for the editor. The program and its arguments come from the folder's place on disk alone.
import { type ChildProcess, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { createInterface } from "node:readline";
import { stripVTControlCharacters } from "node:util";
import { ConsoleError, messageOf } from "../../base/errors.ts";
import { MIB } from "../../base/limits.ts";
import type { TestEvent } from "../../site/folder-protocol.ts";

const VITEST = "node_modules/vitest/vitest.mjs";
const [MAX_MINUTES, MAX_OUTPUT] = [10, MIB];
const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const IS_WINDOWS = process.platform === "win32";

function nearestWith(folder: string, ...names: string[]): string | undefined {
  if (names.some((name) => existsSync(join(folder, name)))) return folder;
  return dirname(folder) === folder ? undefined : nearestWith(dirname(folder), ...names);
}

/** As `npx vitest run` in the cart's project would. A cart within a larger project runs only its own tests. */
function commandFor(cart: string): { cwd: string; args: string[] } {
  const installer = nearestWith(cart, VITEST);
  if (!installer) {
    throw new ConsoleError(
      "vitest is not installed for this folder. Run npm install there, or first npm install --save-dev vitest if package.json does not list it.",
    );
  }
  const cwd = nearestWith(cart, "package.json", VITEST) ?? installer;
  return { cwd, args: [join(installer, VITEST), "run", "--reporter=verbose", ...(cwd === cart ? [] : [cart + sep])] };
}

/** With its workers, one of which may be in an endless loop. */
function killAll({ pid }: ChildProcess): void {
  if (pid === undefined) return;
  try {
    if (IS_WINDOWS) spawn("taskkill", ["/pid", `${pid}`, "/t", "/f"], { stdio: "ignore" }).on("error", () => {});
    else process.kill(-pid, "SIGKILL");
  } catch {
    // They have all ended.
  }
}

/** Returns the function that stops watching. A process group of its own does not hear the terminal's Ctrl+C. */
function beforeEnding(action: () => void): () => void {
  const onSignal = (signal: NodeJS.Signals): void => {
    action();
    stop();
    process.kill(process.pid, signal);
  };
  function stop(): void {
    process.off("exit", action);
    for (const signal of ENDING_SIGNALS) process.off(signal, onSignal);
  }
  process.on("exit", action);
  for (const signal of ENDING_SIGNALS) process.on(signal, onSignal);
  return stop;
}

/** Tells each line of output and then the outcome, and leaves nothing running. Throws at once if it cannot begin. */
export function runCartTests(cart: string, signal: AbortSignal, tell: (event: TestEvent) => void): Promise<void> {
  const { cwd, args } = commandFor(cart);
  const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined };
  const child = spawn(process.execPath, args, { cwd, env, stdio: ["ignore", "pipe", "pipe"], detached: !IS_WINDOWS });
  let reason: string | undefined;
  const stop = (why: string): void => {
    reason ??= why;
    killAll(child);
    // A program that a test has set loose may still hold these open.
    for (const stream of [child.stdout, child.stderr]) stream.destroy();
  };
  const timer = setTimeout(() => stop(`Stopped after ${MAX_MINUTES} minutes`), MAX_MINUTES * 60_000);
  const stopWatching = beforeEnding(() => killAll(child));
  const onAbort = (): void => stop("Stopped");
  signal.addEventListener("abort", onAbort);
  let size = 0;
  for (const input of [child.stdout, child.stderr]) {
    input.on("data", ({ length }: Buffer) => {
      size += length;
      if (size > MAX_OUTPUT) stop(`Stopped after ${MAX_OUTPUT / MIB} MiB of output`);
    });
    createInterface({ input, crlfDelay: Number.POSITIVE_INFINITY }).on("line", (line) =>
      tell({ line: stripVTControlCharacters(line) }),
    );
  }
  child.on("error", (error) => stop(`vitest could not be started: ${messageOf(error)}`));
  // On Windows, the number of a process that has ended may already be another's.
  child.on("exit", () => IS_WINDOWS || killAll(child));
  return new Promise((resolve) =>
    child.on("close", (code) => {
      clearTimeout(timer);
      stopWatching();
      signal.removeEventListener("abort", onAbort);
      tell({ outcome: code === 0 && !reason ? "passed" : "failed", reason });
      resolve();
    }),
  );
}
