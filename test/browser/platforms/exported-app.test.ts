import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, onTestFinished, test } from "vitest";
import { serveSite } from "../../../runner/node/serve/server.ts";
import { folderWith, load } from "../../support/carts/test-cart.ts";
import { downloadOf, PHONE, useBrowser } from "../../support/pages/browser.ts";
import { gameOf, openPlayer, playCart, press, stateOf as stateOfPlayer, statusOf } from "../../support/pages/player.ts";
import { runNode, SMELT } from "../../support/processes.ts";
import { ffmpegToFile } from "../../support/sound.ts";

const browser = useBrowser();

/** It needs an optional feature for its sound. Z scores, and X breaks it. */
const gameFiles = (version, manifest = {}) => ({
  "cart.json": JSON.stringify({ id: "tally", title: 'Tally "<2>"', ...manifest }),
  "hum.flac": ffmpegToFile("-f lavfi -i sine=d=0.1", "hum.flac"),
  "main.ts": gameOf(
    `if (sm.smGetKeyState(S.SMK_Z) === S.SMKST_HIT) S.writeSave("best", ++state.best);
    if (sm.smGetKeyState(S.SMK_X)) throw new Error("broken");`,
    `Object.assign(state, { version: ${version}, best: S.readSave("best", 0), sound: sm.smSFXLoad("hum.flac") > 0 });`,
  ),
});

async function exportInto(site, files) {
  const folder = folderWith(files);
  expect(await runNode(folder, [SMELT, "export", ".", "-f", "game.zip"])).toMatchObject({ code: 0, stderr: "" });
  const members = unzipSync(readFileSync(join(folder, "game.zip")));
  for (const [path, bytes] of Object.entries(members)) writeFileSync(join(site, "games/tally", path), bytes);
}

const stateOf = async (page) => JSON.parse((await page.title()).match(/^\{.*/)?.[0] ?? "{}");
const menuOf = async (page) => {
  await press(page, "Menu");
  return (await page.locator(".menu button").allInnerTexts()).map((text) => text.split("\n")[0]);
};

test("an exported app is a game alone, starts with its server gone, and takes a new version when that is back", async () => {
  const site = folderWith({ "games/tally/index.html": "" });
  await exportInto(site, gameFiles(1));
  let server = await serveSite({ folder: site, port: 0 });
  onTestFinished(() => server?.close());
  const { port } = new URL(server.url);
  const home = `${server.url}games/tally/`;
  const page = await browser.newPage({ serviceWorkers: "allow" });
  await page.addInitScript(() => {
    navigator.audioSession = { type: "auto" };
    navigator.storage.persist = async () => (window.hasAskedToPersist = true);
  });
  const keptVersions = () => page.evaluate(async () => navigator.serviceWorker.controller && (await caches.keys()));
  const stopServer = async () => {
    await server.close();
    server = undefined;
  };
  await page.goto(home);
  await expect.poll(() => stateOf(page)).toMatchObject({ version: 1, sound: true });

  const devtools = await page.context().newCDPSession(page);
  const { data, errors } = await devtools.send("Page.getAppManifest");
  expect([JSON.parse(data).name, errors]).toEqual(['Tally "<2>"', []]);
  const { installabilityErrors } = await devtools.send("Page.getInstallabilityErrors");
  expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);

  await page.keyboard.press("Alt+N");
  await page.keyboard.press("z", { delay: 40 });
  await expect.poll(() => page.evaluate(() => window.hasAskedToPersist)).toBe(true);
  expect(await page.getByRole("button").count()).toBe(1);
  expect(await menuOf(page)).toEqual(["Pause", "Mute", "Full screen", "Licences"]);
  // An iPhone's silent switch mutes every other type.
  expect(await page.evaluate(() => navigator.audioSession.type)).toBe("playback");
  await press(page, "Pause");
  await expect.poll(() => statusOf(page)).toBe("paused");
  await press(page, "Resume");
  await expect.poll(() => statusOf(page)).toBe("running");
  await page.keyboard.press("x", { delay: 40 });
  const replay = await downloadOf(page, () => press(page, "Save the replay"));
  const cart = await load(gameFiles(1), { replay: replay.bytes });
  expect(() => cart.playReplay()).toThrow("broken");

  await expect.poll(keptVersions).toHaveLength(1);
  const [first] = await keptVersions();
  await stopServer();
  await page.goto(home + JSON.parse(data).start_url);
  await expect.poll(() => stateOf(page)).toMatchObject({ version: 1, best: 1, sound: true });

  await exportInto(site, gameFiles(2, { exportTools: ["replay"] }));
  server = await serveSite({ folder: site, port: Number(port) });
  await page.reload();
  await expect.poll(() => stateOf(page)).toMatchObject({ version: 2, best: 1 });
  await expect.poll(keptVersions).toEqual([expect.not.stringContaining(first)]);
  await stopServer();
  await page.goto(home);
  await expect.poll(() => stateOf(page)).toMatchObject({ version: 2, best: 1 });
  expect(await menuOf(page)).toEqual(["Pause", "Mute", "Full screen", "Save replay", "Licences"]);
});

test("a cart's own touch controls press its keys, and stay clear of the picture both ways up", async () => {
  const page = await openPlayer(browser, PHONE);
  await playCart(page, gameFiles(1, { touchControls: { directions: true, a: "<b>Score", start: true } }));
  expect(await page.locator(".pad-button").allInnerTexts()).toEqual(["<b>Score", "Start"]);
  await page.locator(".pad-a").tap();
  await expect.poll(() => stateOfPlayer(page)).toMatchObject({ best: 1 });
  for (const [width, height] of [
    [390, 844],
    [844, 390],
  ]) {
    await page.setViewportSize({ width, height });
    const layout = async () => {
      const [picture, ...controls] = await page
        .locator(".screen, .cross, .pad-button")
        .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
      const overlaps = ({ left, right, top, bottom }) =>
        left < picture.right && right > picture.left && top < picture.bottom && bottom > picture.top;
      const isOutside = ({ left, right, top, bottom }) => left < 0 || top < 0 || right > width || bottom > height;
      return {
        isLarge: picture.width >= 380,
        misplaced: [isOutside(picture), ...controls.map((box) => overlaps(box) || isOutside(box))],
      };
    };
    await expect.poll(layout).toEqual({ isLarge: true, misplaced: [false, false, false, false] });
  }
});
