import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { decodeImage } from "../../runner/formats/image/decode.ts";
import { packagePath } from "../../runner/node/installation.ts";
import { loadCart } from "../../runner/node/testing/index.ts";
import { folderWith } from "../support/carts/test-cart.ts";
import { opening } from "../support/machine.ts";
import { useBrowser } from "../support/pages/browser.ts";
import * as match from "../support/pages/match.ts";
import { packOf } from "../support/pages/player.ts";
import { runNode, SMELT } from "../support/processes.ts";

const browser = useBrowser();

async function setUp() {
  const relay = await match.startFarRelay();
  onTestFinished(relay.close);
  return { relay, host: await browser.newPage(match.SMALL), guest: await browser.newPage(match.SMALL) };
}

test("two pages play Thin Ice through a relay with delay and jitter, and end in the same state", async () => {
  const { relay, host, guest } = await setUp();
  const fragment = await match.hostThinIce(host, relay, "<img src=x>");
  await guest.goto(browser.url(`play/${fragment}`));
  expect(await guest.getByRole("dialog").textContent()).toContain(`the server at ${new URL(relay.url).host}`);
  expect(relay.stats().clients).toBe(1);
  await match.click(guest, "Join");
  await Promise.all([match.seated(host, 1), match.seated(guest, 1)]);
  expect(await guest.locator(".seats bdi").allTextContents()).toEqual(["<img src=x>", "Player 2"]);
  await match.playThinIce([host, guest], 2, 150);
  const replays = await Promise.all([host, guest].map(match.replayOf));
  expect(match.requireSameState(replays)).toBeGreaterThan(90);
  expect([await host.locator(".difference").count(), await guest.locator(".difference").count()]).toEqual([0, 0]);

  const bytes = await match.savedFrom(guest, "Save replay");
  await Promise.all([host.close(), guest.close()]);
  const cart = await loadCart(readFileSync(packagePath("dist/site/carts/thin-ice.dtp")), { replay: bytes });
  onTestFinished(() => cart.dispose());
  cart.playReplay();
  expect(cart.exports.state.stage).not.toBe("lobby");
});

/** It reads only the keyboard, and never clears. A wrong guess that Z is still held would leave marks behind. */
const TRAIL = `${opening(64, 8)}
  const state = { best: S.readSave("best", 0), held: 0 };
  const dot = new S.smEntity2D(0, 0, 0, 1, 8);
  sm.smUpdateFunc(() => {
    const z = sm.smGetKeyState(S.SMK_Z);
    if (z === S.SMKST_HIT) S.writeSave("best", ++state.best);
    sm.smRenderBegin2D();
    if ((z === S.SMKST_HIT || z === S.SMKST_KEEP) && state.held < 60) dot.render(state.held++, 0);
    sm.smRenderEnd();
    sm.smWinTitle(JSON.stringify(state));
  });
  await sm.smMainLoop();`;

test("an export hosts from a disk; a guest comes back, keeps no saves, and plays on when the host has gone", async () => {
  const { relay, host, guest } = await setUp();
  const folder = folderWith({
    "game.dtp": await packOf({ "main.ts": TRAIL, "cart.json": `{ "relay": "${relay.url}" }` }),
  });
  await runNode(folder, [SMELT, "export", "game.dtp"]);
  const stateOf = async (page) => JSON.parse(/\{.*\}/.exec(await page.title())?.[0] ?? "{}");
  const savesOf = (page) =>
    page.evaluate(() =>
      Object.keys(localStorage)
        .filter((key) => !key.startsWith("smelt-online"))
        .map((key) => localStorage[key])
        .join(),
    );
  const tap = async (best, ...watching) => {
    await guest.keyboard.press("z", { delay: 50 });
    for (const page of watching) await expect.poll(() => stateOf(page)).toMatchObject({ best });
  };
  await host.goto(pathToFileURL(join(folder, "game.html")).href);
  await expect.poll(() => stateOf(host)).toHaveProperty("best");
  await host.keyboard.press("z");
  await expect.poll(() => stateOf(host)).toHaveProperty("best", 1);
  await match.click(host, "Menu");
  await match.click(host, "Play together");
  await guest.goto(browser.url(`play/${await match.host(host, "Ann")}`));
  await match.click(guest, "Join");
  await match.seated(host, 1);
  await guest.waitForTimeout(700);
  await tap(2, host);

  relay.cut();
  await host.getByText("The connection was lost").waitFor();
  await Promise.all([match.seated(host, 1), match.seated(guest, 1)]);
  await guest.evaluate(() => {
    Object.defineProperty(document, "hidden", { value: true, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
  });
  await guest.waitForTimeout(700);
  await tap(3, host);
  await guest.evaluate(() => delete document.hidden && document.dispatchEvent(new Event("visibilitychange")));
  await expect.poll(() => savesOf(host)).toMatch(/best\W+3/);
  await expect.poll(async () => (await stateOf(host)).held - (await stateOf(guest)).held).toBe(0);
  const { data } = decodeImage(await match.savedFrom(host, "Save screenshot"), "screenshot");
  const marks = Array.from({ length: 64 }, (_, x) => data[x * 4]).filter(Boolean);
  expect(marks).toHaveLength((await stateOf(host)).held);

  await match.click(host, "More");
  await match.click(host, "Leave the match");
  await expect.poll(() => stateOf(host)).toHaveProperty("best", 1);
  await tap(4, guest);
  expect(await savesOf(guest)).toBe("");
});
