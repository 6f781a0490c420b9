// Works an online match in Chromium. It does without vitest, as the run in other browsers uses it too.
import assert from "node:assert/strict";
import { decodeReplay } from "../../../runner/formats/replay/replay.ts";
import { serveRelay } from "../../../runner/node/relay/server.ts";
import { startDelayProxy } from "../relay.ts";

export const SMALL = { viewport: { width: 400, height: 330 } };

/** A real relay, and a proxy before it that adds 100 ms of delay and 30 of jitter each way. */
export async function startFarRelay() {
  const relay = await serveRelay({ port: 0 });
  const proxy = await startDelayProxy(relay.url, { delay: 100, jitter: 30 });
  return { ...proxy, site: relay.url, stats: () => relay.relay.stats, close: () => [proxy.close(), relay.close()][1] };
}

export const matchIn = (page) => page.locator(".smelt-match");

export function click(page, name) {
  return page.getByRole("button", { name, exact: true }).click();
}

/** With the question on show. Gives the link's fragment. */
export async function host(page, name, relay) {
  await page.getByLabel("Your name").fill(name);
  if (relay) await page.getByLabel("Relay").fill(relay);
  await click(page, "Get a link");
  await page.getByLabel("Link", { exact: true }).waitFor();
  await click(page, "Play");
  return page.evaluate(() => location.hash);
}

export async function hostThinIce(page, relay, name) {
  await page.goto(`${relay.site}play/?cart=../carts/thin-ice.dtp#host`);
  return host(page, name, relay.url);
}

/** Until the page has caught up, and sees so many others playing. */
export async function seated(page, others) {
  await matchIn(page)
    .locator("[data-status=running] .seats .playing")
    .nth(others - 1)
    .waitFor();
}

function padsPressedIn(frames) {
  return new Set(frames.flatMap(({ events }) => events.flatMap((it) => (it.type === "padButton" ? it.pad : [])))).size;
}

/** Starts a round, and steers and dashes until every page has checked a frame well after all the players' first presses. */
export async function playThinIce(pages, players, framesAfter) {
  const isLongEnough = ({ frames }) => padsPressedIn(frames.slice(0, -framesAfter)) === players;
  for (let lap = 0; lap === 0 || !(await Promise.all(pages.map(replayOf))).every(isLongEnough); lap++) {
    assert(lap < 30, "the match does not move on");
    for (const key of ["z", "ArrowRight", "ArrowUp", "ArrowLeft", "ArrowDown"])
      await Promise.all(pages.map((page) => page.keyboard.press(key, { delay: 400 })));
  }
}

export async function savedFrom(page, label) {
  await click(page, "More");
  const [download] = await Promise.all([page.waitForEvent("download"), click(page, label)]).catch(async (error) => {
    const shown = await matchIn(page).locator(".notice, .toast").allTextContents();
    throw new Error(`Nothing was saved, and the page says: ${shown.join(" ")}`, { cause: error });
  });
  return new Uint8Array(Buffer.concat(await (await download.createReadStream()).toArray()));
}

export async function replayOf(page) {
  return decodeReplay(await savedFrom(page, "Save replay"), "match");
}

/** Each peer's replay holds the checks of its own machine. Gives the last frame that all have checked. */
export function requireSameState(replays) {
  const count = Math.min(...replays.map(({ checks }) => checks.length));
  const { frame } = replays[0].checks[count - 1];
  const [first, ...others] = replays.map(({ frames, checks }) => [frames.slice(0, frame), checks.slice(0, count)]);
  for (const other of others) assert.deepEqual(other, first);
  assert.equal(padsPressedIn(first[0]), replays.length, "not every peer's presses came through");
  return frame;
}
