import { ConsoleError } from "../../runner/base/errors.ts";
import type { FileMap } from "../../runner/base/paths.ts";
import { encodeText } from "../../runner/base/text.ts";
import { decodeReplay, REPLAY_EXTENSION } from "../../runner/formats/replay/replay.ts";
import { Player } from "../../runner/player/index.ts";
import { el } from "../../runner/web/dom.ts";
import { baseName, freePath } from "../project/file-names.ts";
import type { Workspace } from "../project/workspace.ts";
import { SITE } from "../site.ts";
import { DiskStore } from "../storage/disk-store.ts";
import { countOf } from "../ui/format.ts";
import { notify } from "../ui/notices.ts";
import { testSource } from "./test-source.ts";

interface Outcome {
  readonly replay: Uint8Array;
  readonly frames: number;
  readonly exports: unknown;
  readonly screenshot: Uint8Array;
}

async function outcomeOf(player: Player): Promise<Outcome> {
  const [replay, exports, screenshot] = await Promise.all([player.replay(), player.readExports(), player.screenshot()]);
  return { replay, exports, screenshot, frames: player.position.frame };
}

/** The game waits meanwhile, so that all of it is of one frame. */
async function outcomeSoFar(player: Player): Promise<Outcome> {
  const wasRunning = player.status === "running";
  player.pause();
  return outcomeOf(player).finally(() => wasRunning && player.resume());
}

function isEqual(a: unknown, b: unknown, seen = new Set<unknown>()): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return Object.is(a, b);
  if (seen.has(a)) return true;
  seen.add(a);
  const [mine, theirs] = [a, b].map(
    (each) => new Map(Object.entries(each instanceof Map || each instanceof Set ? [...each] : each)),
  );
  return mine.size === theirs.size && [...mine].every(([key, value]) => isEqual(value, theirs.get(key), seen));
}

/** What tells the game on screen from a fresh run, in words; nothing if they agree. */
function differenceBetween(played: Outcome, fresh: Outcome): string | undefined {
  const freshExports = new Map(Object.entries(fresh.exports ?? {}));
  const name = Object.entries(played.exports ?? {}).find(([key, value]) => !isEqual(value, freshExports.get(key)))?.[0];
  if (name !== undefined) return `in the export “${name}”`;
  return played.screenshot.join() === fresh.screenshot.join() ? undefined : "in what is drawn";
}

/**
 * Plays the input again out of sight. The game on screen may have been patched on the way, and the test has to
 * expect what the files as they are now make of that input.
 */
async function playAfresh(files: FileMap, name: string, recorded: Uint8Array): Promise<Outcome> {
  const input = { ...decodeReplay(recorded, "the recording"), checks: [] };
  if (input.frames.length === 0) throw new ConsoleError("There is nothing to save yet. Play the game first.");
  const holder = document.body.appendChild(el("div", { hidden: true }));
  const player = new Player(holder, { site: SITE, controls: false, keepRunning: true });
  player.muted = true;
  try {
    if (await player.load(files, { name, fromSource: true, replay: input })) await player.seek(input.frames.length);
    if (player.status === "failed" || player.status === "faulted") {
      throw new ConsoleError("The cart fails with this input, so its test would too. Fix it, or scrub back first.");
    }
    return await outcomeOf(player);
  } finally {
    player.dispose();
    holder.remove();
  }
}

/** Adds the play so far to the project as a replay and a test of it. Returns the test's path. */
export async function saveAsTest(player: Player, workspace: Workspace): Promise<string> {
  const { project, name, store } = workspace;
  const played = await outcomeSoFar(player);
  const fresh = await playAfresh(project.files, name, played.replay);
  const { replay, frames, exports } = fresh;
  if (workspace.store !== store) throw new ConsoleError(`No test was saved, as “${name}” has been closed.`);
  const path = freePath(project.files, "test/play.test.ts");
  const replayPath = project.create(path.replace(/\.test\.ts$/, REPLAY_EXTENSION), replay);
  const title = `plays ${countOf(frames, "frame")} as recorded`;
  project.write(path, encodeText(testSource({ title, replay: baseName(replayPath), frames, exports })));
  const where = workspace.isOnDisk
    ? `Run it ${store instanceof DiskStore ? "under Tests" : "with vitest"}.`
    : "To run it, download the cart, unpack it, and use vitest.";
  const difference = differenceBetween(played, fresh);
  const caveat = `The test expects a fresh run of your input, which differs from the patched game ${difference}.`;
  if (difference) notify("warning", `Saved ${path} and its replay. ${caveat} ${where}`);
  else notify("info", `Saved ${path} and its replay. ${where}`);
  return path;
}
