import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { compileCart } from "../../../runner/compile/bundle/compile.ts";
import { writePack } from "../../../runner/formats/archive/dtp.ts";
import { cartFromFiles, packCart } from "../../../runner/formats/cart/cart.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { blankImage } from "../../../runner/formats/image/rgba-image.ts";
import { loadEsbuild } from "../../../runner/node/esbuild.ts";
import { FORGERIES, reachingFor } from "../../hostile/carts.ts";
import { startListener } from "../../support/listener.ts";
import { filesOf } from "../../support/machine.ts";
import { dropFiles, useBrowser } from "../../support/pages/browser.ts";
import { authorAt, DESKTOP, GAME_LINES } from "../../support/pages/editor.ts";
import { dropCart, gameOf, noticeOf, openPlayer, packOf, playCart, stateOf } from "../../support/pages/player.ts";
import { ramp, wavOf } from "../../support/sound.ts";

const browser = useBrowser();

/** 4 GiB of zeros. */
const GZIP_BOMB = Buffer.concat(new Array(256).fill(gzipSync(new Uint8Array(16 << 20))));

/** Its header claims 8192 x 8192. */
const VAST_PNG = Buffer.from(encodePng(blankImage(1, 1))).fill(Uint8Array.of(0, 0, 0x20, 0), 16, 24);

test("forgeries, floods and bombs each end in a clear message in the player, and the next cart runs", async () => {
  const page = await openPlayer(browser);
  for (const [title, setUp, each, message] of FORGERIES) {
    await dropCart(page, gameOf(each, `${setUp} sm.smWinTitle("${title}");`));
    await expect.poll(() => page.locator("#title").textContent()).toBe(title);
    await expect.poll(() => noticeOf(page)).toMatch(message);
  }
  await dropCart(page, gameOf('for (;;) { console.log("flood"); S.writeSave("a", Math.random()); }'));
  await expect.poll(() => noticeOf(page)).toMatch(/endless loop/);
  await dropFiles(page, { "bomb.dtp": GZIP_BOMB });
  await expect.poll(() => noticeOf(page)).toMatch(/bomb\.dtp: it unpacks to more than the limit of 256 MiB/);

  const { url, requests } = await startListener();
  await playCart(page, gameOf("", reachingFor(`${url}from-the-cart`)));
  await page.evaluate((address) => fetch(address), `${url}from-the-test`);
  expect([(await stateOf(page)).reached, requests]).toEqual([[], ["/from-the-test"]]);
});

test("a sound that the browser has no memory for stays silent, and the game goes on", async () => {
  const page = await openPlayer(browser, {}, () => {
    window.AudioBuffer = class extends AudioBuffer {
      constructor(options) {
        super({ ...options, numberOfChannels: 32, length: 2 ** 32 - 1 });
      }
    };
  });
  await playCart(page, {
    "a.wav": wavOf(100_000, ramp),
    "main.ts": gameOf("", 'sm.smSFXPlay(sm.smSFXLoad("a.wav"));'),
  });
  await expect.poll(() => page.locator(".toast").textContent()).toMatch(/too long for this browser's memory/);
  const { frame } = await stateOf(page);
  await expect.poll(async () => (await stateOf(page)).frame).toBeGreaterThan(frame);
});

test("the editor runs what a stranger's sources say, shows markup as text, and keeps the author's work", async () => {
  const author = authorAt(await browser.newPage(DESKTOP));
  const { page } = author;
  await author.visit(browser.url());
  await author.dropGame();
  await author.replaceLine("main.ts", GAME_LINES.speed, "const SPEED = 5;");
  await expect.poll(() => author.exported("speed")).toBe(5);
  const ownProject = page.url();

  const markup = "<img src=x class=injected>";
  const shown = {
    "cart.json": JSON.stringify({ title: markup }),
    [`${markup}.ts`]: `console.log("${markup}"); throw new Error("${markup} from the source");`,
    "main.ts": `import "./${markup}.ts";`,
    "vast.anm": writePack(filesOf({ "a.png": VAST_PNG, "b.png": VAST_PNG, "content.meta": "" }), { gzip: false }),
  };
  const [sources, forged] = [shown, 'throw new Error("forged");'].map((files) => cartFromFiles(filesOf(files), "cart"));
  await dropFiles(page, { "a.dtp": packCart(sources, await compileCart(await loadEsbuild(), forged)) });
  await expect.poll(author.problems).toContain(`${markup} from the source`);
  await expect.poll(() => page.locator(".log-rows").textContent()).toContain(markup);
  expect([await author.files(), await page.title()]).toEqual([
    expect.arrayContaining([`${markup}.ts`]),
    expect.stringContaining(markup),
  ]);
  expect(await page.locator(".injected").count()).toBe(0);
  await author.open("vast.anm");
  await page.getByText(/^vast\.anm: its images are too large to show together/).waitFor();

  await dropFiles(page, { "b.dtp": await packOf(gameOf("Array.prototype.indexOf.call({ length: 2 ** 52 }, 1);")) });
  await expect.poll(author.problems).toMatch(/endless loop/);
  await author.replaceLine("main.ts", 4, "state.mended = 1;");
  await expect.poll(() => author.exported("mended")).toBe(1);

  await author.visit(ownProject);
  await expect.poll(() => author.exported("speed")).toBe(5);
});
