import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { openCart } from "../../runner/formats/cart/cart.ts";
import { loadCart } from "../../runner/node/testing/index.ts";
import { folderWith } from "../support/carts/test-cart.ts";
import { downloadOf, PHONE, useBrowser } from "../support/pages/browser.ts";
import { colourOf, GREEN, gameOf, packOf, pause, press, saveFromMenu, statusOf } from "../support/pages/player.ts";
import { runNode, SMELT } from "../support/processes.ts";
import { ffmpegToFile, wavOf } from "../support/sound.ts";

const browser = useBrowser();

const TITLE = `</title><script>alert(1)</script><img src=x> &amp; $& {{cart}} <!--`;
const hum = wavOf(4410, (index) => 0.5 * Math.sin((index * Math.PI) / 49));

/** Z scores, with a WAV on the left and an Ogg on the right. */
const GAME = {
  "cart.json": JSON.stringify({ id: "tally", title: TITLE }),
  "hum.wav": hum,
  "hum.ogg": ffmpegToFile("-i source -c:a libvorbis", "hum.ogg", hum),
  "test/secret.test.ts": "",
  "main.ts": gameOf(
    `if (sm.smGetKeyState(S.SMK_Z) === S.SMKST_HIT) {
      S.writeSave("best", ++state.best);
      state.colour = 0xff00ff00;
      if (state.best === 1) sounds.forEach((fx, side) => sm.smSFXPlay(fx, 100, side ? 100 : -100, 1, true));
    }
    if (sm.smGetKeyState(S.SMK_LBUTTON)) state.touched = sm.smGetMouse2f().x;
    state.lean = new S.smGamepad(3).getAxis(1) || state.lean;`,
    `const sounds = ["hum.wav", "hum.ogg"].map((path) => sm.smSFXLoad(path));
    Object.assign(state, S.declareOptions({ lives: { type: "integer", default: 3 } }));
    const font = new S.smTTFont(20);
    font.updateString("Best");
    Object.assign(state, { best: S.readSave("best", 0), lean: 0, textWidth: font.getWidth() });`,
  ),
};

async function exportFrom(files) {
  const folder = folderWith({ "game.dtp": await packOf(files) });
  expect(await runNode(folder, [SMELT, "export", "game.dtp", "--tools", "-f", "out/a game.html"])).toMatchObject({
    code: 0,
    stderr: "",
  });
  expect(readdirSync(join(folder, "out"))).toEqual(["a game.html"]);
  return join(folder, "out/a game.html");
}

/** Opens a file with the network off. `complaints` gets each request that leaves the page, and each logged error. */
async function openOffline(path, contextOptions = {}) {
  const page = await browser.newPage({ ...contextOptions, offline: true });
  const url = pathToFileURL(path).href;
  const complaints = [];
  page
    .context()
    .on("request", (sent) => sent.url() === url || /^(blob|data):/.test(sent.url()) || complaints.push(sent.url()));
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  await page.goto(url);
  return { page, complaints };
}

async function stateOf(page) {
  const title = await page.title();
  return title.startsWith("{") ? JSON.parse(title) : {};
}

/** In the page: the peak of each side of all that reaches the speakers. */
async function listen() {
  const { ctx, masterGain } = window.Howler;
  if (!masterGain) return [];
  const splitter = masterGain.connect(new ChannelSplitterNode(ctx, { numberOfOutputs: 2 }));
  const sides = [0, 1].map((side) => splitter.connect(new AnalyserNode(ctx), side));
  await new Promise((resolve) => setTimeout(resolve, 100));
  return sides.map((analyser) => {
    const samples = new Float32Array(analyser.fftSize);
    analyser.getFloatTimeDomainData(samples);
    return Math.max(...samples).toFixed(1);
  });
}

test("an export plays from file:// with no network: picture, WAV, Ogg, font, options and a lasting high score", async () => {
  const path = await exportFrom(GAME);
  const { page, complaints } = await openOffline(path);
  await expect.poll(() => stateOf(page)).toMatchObject({ best: 0 });
  expect((await stateOf(page)).textWidth).toBeGreaterThan(30);
  await page.keyboard.press("z");
  await expect.poll(() => colourOf(page)).toEqual(GREEN);
  await expect.poll(() => page.evaluate(listen)).toEqual(["0.5", "0.5"]);

  await page.reload();
  await expect.poll(() => stateOf(page)).toMatchObject({ best: 1, colour: 0xffff0000 });
  copyFileSync(await exportFrom({ ...GAME, "main.ts": `${GAME["main.ts"]} // version 2` }), path);
  await page.reload();
  await expect.poll(() => stateOf(page)).toMatchObject({ best: 1, lives: 3 });
  await press(page, "Settings");
  await page.getByRole("spinbutton", { name: "lives" }).fill("5");
  await page.keyboard.press("Enter");
  await expect.poll(() => stateOf(page)).toMatchObject({ best: 1, lives: 5 });

  await page.keyboard.press("Alt+G");
  const gif = await downloadOf(page, () => page.getByRole("button", { name: /^Stop: GIF/ }).click());
  expect(Buffer.from(gif.bytes).toString("latin1", 0, 6)).toBe("GIF89a");

  const { bytes } = await saveFromMenu(page, "Save the cart, to remix it");
  expect([...openCart(bytes, "saved").files.keys()]).toEqual(["cart.json", "hum.ogg", "hum.wav", "main.ts"]);
  await press(page, "More");
  await press(page, "Licences");
  expect(await page.getByRole("dialog").innerText()).toMatch(/Chris Xiong.*Open Font License.*Bellard.*Xiph.*howler/s);
  expect(complaints).toEqual([]);

  const refusal = await page.evaluate(async (url) => {
    const violation = new Promise((resolve) => addEventListener("securitypolicyviolation", resolve));
    fetch(url).catch(() => {});
    return (await violation).effectiveDirective;
  }, browser.url());
  expect(refusal).toBe("connect-src");
});

test("on a phone, an export plays by touch and gamepad, and its replay holds both", async () => {
  const { page } = await openOffline(await exportFrom(GAME), PHONE);
  await expect.poll(() => stateOf(page)).toMatchObject({ best: 0 });
  await page.locator(".pad-a").tap();
  await page.locator(".screen").tap({ position: { x: PHONE.viewport.width * 0.26, y: 10 } });
  // No real pad can be plugged into a test.
  await page.evaluate(() => {
    const pads = [0, 1, 2, 3].map((index) => ({ index, connected: true, buttons: [], axes: [0, 0.625 + index / 8] }));
    navigator.getGamepads = () => pads;
    dispatchEvent(new Event("gamepadconnected"));
  });
  await expect.poll(() => stateOf(page)).toMatchObject({ best: 1, touched: 16, lean: 1 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);

  await pause(page);
  const played = await stateOf(page);
  const cart = await loadCart(GAME, { replay: (await saveFromMenu(page, "Save replay")).bytes });
  cart.playReplay();
  expect(cart.exports.state).toEqual(played);
  cart.dispose();
});

test("the cart's title stays text, and damage to the page is explained", async () => {
  const path = await exportFrom({ "cart.json": GAME["cart.json"], "main.ts": "" });
  const { page } = await openOffline(path);
  await expect.poll(() => statusOf(page)).toBe("ended");
  expect(await page.title()).toBe(TITLE);
  expect(await page.locator("img, script").count()).toBe(1);

  writeFileSync(path, readFileSync(path, "utf8").replace('id="cart">', 'id="cart">!'));
  await page.reload();
  expect(await page.locator("#status").innerText()).toMatch(/damaged: its cart cannot be read/);
});
