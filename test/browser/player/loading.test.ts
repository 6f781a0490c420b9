import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { expect, onTestFinished, test } from "vitest";
import { writePack } from "../../../runner/formats/archive/dtp.ts";
import { packagePath } from "../../../runner/node/installation.ts";
import { serveSite } from "../../../runner/node/serve/server.ts";
import { filesOf, opening } from "../../support/machine.ts";
import { downloadOf, dropFiles, useBrowser } from "../../support/pages/browser.ts";
import {
  colourOf,
  dropCart,
  GREEN,
  gameOf,
  noticeOf,
  openPlayer,
  packOf,
  pause,
  playCart,
  press,
  RED,
  stateOf,
  statusOf,
  TURNS_GREEN,
} from "../../support/pages/player.ts";

const browser = useBrowser();

async function expectArrowToTurnItGreen(page, frame = page) {
  await expect.poll(() => colourOf(page, frame)).toEqual(RED);
  await page.keyboard.press("ArrowRight");
  await expect.poll(() => colourOf(page, frame)).toEqual(GREEN);
}

test("a dropped pack plays with the keyboard, on at most 600 KB and with no compiler", async () => {
  const page = await browser.newPage();
  const fetched = new Set([browser.url("firmware/vorbis.wasm")]);
  page.context().on("request", (request) => fetched.add(request.url()));
  await page.goto(browser.url("play/"));
  await playCart(page, TURNS_GREEN);
  await expectArrowToTurnItGreen(page);

  expect([...fetched].filter((url) => !url.startsWith(browser.url()))).toEqual([]);
  const paths = [...fetched].map((url) => url.slice(browser.url().length).replace(/\/$/, "/index.html"));
  expect(paths).toEqual(expect.arrayContaining(["play/console.js", "firmware/quickjs.wasm"]));
  const sizes = paths
    .filter((path) => !path.startsWith("carts/"))
    .map((path) => gzipSync(readFileSync(packagePath("dist/site", path))).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(600_000);
});

test("sources are compiled, from a pack, a zip or a folder, and errors are shown at their line", async () => {
  const page = await openPlayer(browser);
  await playCart(page, TURNS_GREEN, { compiled: false });
  await expectArrowToTurnItGreen(page);

  await dropFiles(page, {
    "game.zip": zipSync(Object.fromEntries(filesOf({ "game/main.ts": gameOf("state.zip = 1;") }))),
  });
  await expect.poll(() => stateOf(page)).toMatchObject({ zip: 1 });

  const folder = mkdtempSync(join(tmpdir(), "smelt-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "lib"));
  writeFileSync(join(folder, "lib/n.ts"), "export const n = 7;");
  writeFileSync(join(folder, "main.ts"), gameOf("state.n = n;", 'import { n } from "./lib/n.ts";'));
  await page.setInputFiles("#folder", folder);
  await expect.poll(() => stateOf(page)).toMatchObject({ n: 7 });

  writeFileSync(join(folder, "lib/n.ts"), "export const n = 8;");
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await devtools.send("Input.dispatchDragEvent", { type, x: 200, y: 200, data });
  }
  await expect.poll(() => stateOf(page)).toMatchObject({ n: 8 });
  expect(await page.locator("canvas").count()).toBe(1);

  await dropCart(page, "const a = 1;\nconst b = ;", { compiled: false });
  await expect.poll(() => noticeOf(page)).toMatch(/does not compile.*main\.ts:2:11const b = ;/);
});

test("a broken pack is refused with its cause, and one with no code is listed", async () => {
  const page = await openPlayer(browser);
  const good = await packOf(TURNS_GREEN);
  await dropFiles(page, { "cut.dtp": good.subarray(0, good.length / 2) });
  await expect.poll(() => noticeOf(page)).toMatch(/cut\.dtp: .*(cut short|truncated)/);

  const corrupt = writePack(filesOf(TURNS_GREEN), { gzip: false, name: "corrupt.dtp" });
  corrupt[corrupt.length - 1] ^= 1;
  await dropFiles(page, { "corrupt.dtp": corrupt });
  await expect.poll(() => noticeOf(page)).toMatch(/corrupt\.dtp.*CRC/);

  const assets = filesOf({ "ship.png": "12345", "<b>notes.txt": "" });
  await dropFiles(page, { "art.dtp": writePack(assets, { gzip: true, name: "art.dtp" }) });
  await expect.poll(() => noticeOf(page)).toMatch(/not a cart.*<b>notes\.txt.*ship\.png +5 bytes/s);

  await dropFiles(page, { "game.dtp": good });
  await expect.poll(() => colourOf(page)).toEqual(RED);

  await dropFiles(page, { "notes.txt": "dropped by mistake" });
  await expect.poll(() => page.locator("#message").textContent()).toMatch(/^notes\.txt is not a \.dtp/);
  expect(await statusOf(page)).toBe("running");
});

test("the player's trimmed decoders read JPEG, GIF and WebP", async () => {
  const encode = (...flags) =>
    execFileSync("ffmpeg", [
      "-v",
      "error",
      "-f",
      "lavfi",
      "-i",
      "color=0x00ff00:16x16",
      "-frames:v",
      "1",
      ...flags,
      "-",
    ]);
  const images = {
    "a.jpg": encode("-f", "mjpeg"),
    "b.gif": encode("-f", "gif"),
    "c.webp": encode("-f", "webp"),
    "d.webp": encode("-lossless", "1", "-f", "webp"),
  };
  const setUp = `state.green = ${JSON.stringify(Object.keys(images))}.map((path) =>
    (sm.smTextureLock(sm.smTextureLoad(path), 0, 0, 0, 0)[0] >> 8) & 255);`;
  const page = await openPlayer(browser);
  await playCart(page, { ...images, "main.ts": gameOf("", setUp) });
  expect((await stateOf(page)).green.map((level) => level > 240)).toEqual([true, true, true, true]);
});

test("the game waits for a lost WebGL context, which comes back", async () => {
  const page = await openPlayer(browser);
  await playCart(page, TURNS_GREEN);
  const [worker] = page.workers();
  await worker.evaluate(async () => {
    const gl = await new Promise((resolve) => {
      const { clear } = WebGL2RenderingContext.prototype;
      WebGL2RenderingContext.prototype.clear = function (mask) {
        resolve(this);
        clear.call(this, mask);
      };
    });
    self.loser = gl.getExtension("WEBGL_lose_context");
    loser.loseContext();
  });
  await page.getByText("The game waits until they are back").waitFor();
  const { frame } = await stateOf(page);
  await worker.evaluate(async () => {
    for (let shown = 0; shown < 10; shown++) await new Promise(requestAnimationFrame);
  });
  await pause(page);
  expect(await stateOf(page)).toMatchObject({ frame });
  await worker.evaluate(() => loser.restoreContext());
  await press(page, "Resume");
  await expect.poll(async () => (await stateOf(page)).frame).toBeGreaterThan(frame);
  await expectArrowToTurnItGreen(page);
});

test("markup in titles, errors and source lines stays text", async () => {
  const page = await openPlayer(browser);
  const markup = "<img src=x class=injected>";
  await dropCart(page, `${opening()} sm.smWinTitle("${markup}");\nthrow new Error("${markup}");`);
  await expect.poll(() => noticeOf(page)).toContain(`Error: ${markup}main.ts:2:`);
  expect(await noticeOf(page)).toContain(`throw new Error("${markup}");`);
  expect(await page.locator("#title").textContent()).toBe(markup);
  expect(await page.locator(".injected").count()).toBe(0);
});

test("the shelf opens an example, and a missing ?cart= is explained", async () => {
  const page = await browser.newPage();
  await page.goto(browser.url("play/?cart=missing.dtp"));
  await expect.poll(() => page.locator("#message").textContent()).toMatch(/missing\.dtp.*404/);
  await page.getByRole("link", { name: /^Hello/ }).click();
  await expect.poll(() => statusOf(page)).toBe("running");
  expect(page.url()).toBe(browser.url("play/?cart=../carts/hello.dtp"));
  expect(await page.title()).toBe("Hello · SMELT Console");
});

test("a part of the player that cannot be fetched is named, and the next drop tries again", async () => {
  const page = await browser.newPage();
  await page.route("**/quickjs.wasm", (route) => route.fulfill({ status: 503 }));
  await page.goto(browser.url("play/"));
  await dropCart(page, TURNS_GREEN);
  await expect.poll(() => noticeOf(page)).toMatch(/quickjs\.wasm.*503/);
  await page.unrouteAll();
  await playCart(page, TURNS_GREEN);
});

test("the site plays under a sub-path, in another origin's frame", async () => {
  const cart = await packOf(TURNS_GREEN);
  const server = await serveSite({
    port: 0,
    folder: packagePath("dist"),
    async handle(_request, response, { pathname }) {
      const frame = `<input autofocus><p style="height: 2000px"></p><iframe width=500 height=400 src="${server.url}site/play/?cart=/game.dtp"></iframe>`;
      if (pathname === "/host.html") response.writeHead(200, { "Content-Type": "text/html" }).end(frame);
      if (pathname === "/game.dtp") response.end(cart);
      return response.headersSent;
    },
  });
  onTestFinished(() => server.close());
  const page = await browser.newPage();
  await page.goto(`${server.url.replace("127.0.0.1", "localhost")}host.html`);
  const frame = page.frameLocator("iframe");
  await expect.poll(() => statusOf(frame)).toBe("running");
  await page.keyboard.type("mine");
  expect(await page.locator("input").inputValue()).toBe("mine");
  await frame.locator(".screen").click();
  await expectArrowToTurnItGreen(page, frame);
});

test("a cart's output files can be saved, and its end is shown with its log", async () => {
  const page = await openPlayer(browser);
  await dropCart(page, `${opening()} sm.smLogFile("logs/run.txt"); sm.smLog("all done\\n");`);
  await expect.poll(() => noticeOf(page)).toMatch(/has ended.*all done/);
  await page.getByRole("button", { name: "More" }).click();
  expect(await page.locator(".menu").textContent()).toContain("Save logs/run.txt");
  await page.keyboard.press("Escape");
  const { name, bytes } = await downloadOf(page, () => press(page, "Save logs/run.txt"));
  expect([name, Buffer.from(bytes).toString()]).toEqual(["run.txt", "all done\n"]);
});
