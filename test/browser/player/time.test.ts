import { expect, test } from "vitest";
import { encodeWav } from "../../../runner/formats/sound/wav-encode.ts";
import { loadCart } from "../../../runner/node/testing/index.ts";
import { dropFiles, useBrowser } from "../../support/pages/browser.ts";
import {
  colourOf,
  dropCart,
  GREEN,
  gameOf,
  openPlayer,
  packOf,
  pause,
  playCart,
  press,
  RED,
  saveFromMenu,
  stateOf,
  statusOf,
  TURNS_GREEN,
} from "../../support/pages/player.ts";

const browser = useBrowser({ fullRate: true });

const frameOf = async (page) => (await stateOf(page)).frame;

const SAW = Float32Array.from({ length: 9000 }, (_, at) => (at % 50) / 500);
const HUM = encodeWav({ sampleRate: 22_050, left: SAW, right: SAW });

const SCORE = 'if (sm.smGetKeyState(S.SMK_SPACE) === S.SMKST_HIT) S.writeSave("best", ++state.best);';
const READ_BEST = 'state.best = S.readSave("best", 0);';
const KEEPS_BEST = {
  "cart.json": '{ "id": "keeps-best" }',
  "main.ts": gameOf(SCORE, READ_BEST),
};

async function scoreTo(page, best) {
  await page.keyboard.press("Space");
  await expect.poll(() => stateOf(page)).toMatchObject({ best });
}

test("a play with real keys replays in Node to the identical state", async () => {
  const files = {
    "hum.wav": HUM,
    "main.ts": gameOf(
      `if (sm.smGetKeyState(S.SMK_SPACE) === S.SMKST_HIT) { channel = sm.smSFXPlay(hum, 50, 0, 1 + Math.random(), true); state.shots++; }
      if (sm.smGetKeyState(S.SMK_RIGHT)) state.x += Math.sin(Date.now() + Math.random()) * sm.smGetDelta();
      if (channel) state.heard += Math.atan(sm.smChannelGetPosd(channel));
      state.time = sm.smGetTime();`,
      'sm.smSetFPS(S.FPS_VSYNC); const hum = sm.smSFXLoad("hum.wav"); let channel: any = 0; state.x = state.heard = state.shots = 0;',
    ),
  };
  const page = await openPlayer(browser);
  await playCart(page, files);
  await page.keyboard.down("ArrowRight");
  for (const shots of [1, 2]) {
    await page.keyboard.press("Space");
    await expect.poll(() => stateOf(page)).toMatchObject({ shots });
  }
  await expect.poll(() => frameOf(page)).toBeGreaterThan(65);
  await pause(page);
  const played = await stateOf(page);
  const { bytes } = await saveFromMenu(page, "Save replay");

  const cart = await loadCart(await packOf(files), { replay: bytes });
  cart.step(played.frame);
  expect(cart.exports.state).toEqual(played);
  expect(played.x).not.toBe(0);
  expect(played.heard).toBeGreaterThan(0);
});

test("frame step, save and load state, the scrub bar and held rewind", async () => {
  const page = await openPlayer(browser);
  await playCart(page, TURNS_GREEN);
  await pause(page);
  const saved = await frameOf(page);
  await page.keyboard.press("Alt+KeyK");
  await page.keyboard.down("ArrowRight");
  await press(page, "Step one frame");
  await expect.poll(() => frameOf(page)).toBe(saved + 1);
  await expect.poll(() => colourOf(page)).toEqual(GREEN);
  await page.keyboard.up("ArrowRight");
  await page.keyboard.press("Alt+KeyL");
  await expect.poll(() => frameOf(page)).toBe(saved);
  await expect.poll(() => colourOf(page)).toEqual(RED);

  await press(page, "Resume");
  await expect.poll(() => frameOf(page)).toBeGreaterThan(saved + 30);
  await page.keyboard.press("ArrowRight");
  await expect.poll(() => colourOf(page)).toEqual(GREEN);
  await page.getByLabel("Hold to rewind").hover();
  await page.mouse.down();
  // On a busy machine the rewind may get to the blank screen of frame 0 before a look at it.
  await expect.poll(() => colourOf(page)).not.toEqual(GREEN);
  await page.mouse.up();
  await expect.poll(() => colourOf(page)).toEqual(RED);
  await expect.poll(() => statusOf(page)).toBe("running");
  await expect.poll(() => frameOf(page)).toBeGreaterThan(10);

  await pause(page);
  await page.getByLabel("Timeline").fill("7");
  await expect.poll(() => stateOf(page)).toEqual({ frame: 7, colour: 0xffff0000 });
});

test("a high score outlasts a reload and a new version, and neither a replay nor another cart touches it", async () => {
  const page = await openPlayer(browser);
  await playCart(page, KEEPS_BEST);
  await scoreTo(page, 1);
  const { name, bytes } = await saveFromMenu(page, "Save replay");
  await scoreTo(page, 2);
  await dropFiles(page, { [name]: bytes });
  await expect.poll(() => statusOf(page)).toBe("paused");
  expect(await stateOf(page)).toMatchObject({ best: 1 });

  await playCart(page, { ...KEEPS_BEST, "cart.json": '{ "id": "another" }' });
  await expect.poll(() => stateOf(page)).toMatchObject({ best: 0 });
  await page.reload();
  await dropCart(page, { ...KEEPS_BEST, "notes.txt": "version 2" });
  await press(page, "Use my saves");
  await expect.poll(() => stateOf(page)).toMatchObject({ best: 2 });
});

test("a save of one key takes no other back, after a loaded state or from an older tab", async () => {
  const saving = (key) => `if (sm.smGetKeyState(S.SMK_${key}) === S.SMKST_HIT) S.writeSave("${key}", 1);`;
  const cart = { "main.ts": gameOf([..."ABC"].map(saving).join(" ")), "cart.json": '{ "id": "keys" }' };
  const page = await openPlayer(browser);
  const older = await page.context().newPage();
  await older.goto(page.url());
  for (const tab of [older, page]) await playCart(tab, cart);
  async function save(tab, key, stored) {
    await tab.keyboard.press(`Key${key}`);
    const read = () => JSON.parse(localStorage.getItem("smelt-console/saves/keys"))?.entries.map(([key]) => key);
    await expect.poll(() => tab.evaluate(read)).toEqual(stored);
  }
  const toast = () => page.locator(".toast").textContent();
  await page.keyboard.press("Alt+K");
  await expect.poll(toast).toMatch(/saved/i);
  await save(page, "A", ["A"]);
  await page.keyboard.press("Alt+L");
  await expect.poll(toast).toMatch(/loaded/i);
  await save(page, "B", ["A", "B"]);
  await save(older, "C", ["A", "B", "C"]);
});

test("blocked storage and a missing audio device don't stop the game", async () => {
  const page = await openPlayer(browser, {}, () => {
    const refuse = () => {
      throw new DOMException("Denied", "SecurityError");
    };
    Object.defineProperty(window, "localStorage", { get: refuse });
    window.AudioContext = window.webkitAudioContext = undefined;
  });
  await playCart(page, {
    "hum.wav": HUM,
    "main.ts": gameOf(SCORE, `${READ_BEST} sm.smSFXPlay(sm.smSFXLoad("hum.wav"), 9, 0, 1, true);`),
  });
  await scoreTo(page, 1);
  await expect.poll(() => page.locator(".toast").textContent()).toContain("storage is blocked");
  await press(page, "Restart");
  await expect.poll(() => statusOf(page)).toBe("running");
  await scoreTo(page, 2);
});

test("saves from a newer console are left as they are", async () => {
  const newer = '{"format":"smelt-saves","version":2}';
  const page = await openPlayer(browser);
  await page.evaluate((text) => localStorage.setItem("smelt-console/saves/keeps-best", text), newer);
  await playCart(page, KEEPS_BEST);
  await scoreTo(page, 1);
  await page.reload();
  expect(await page.evaluate(() => Object.values(localStorage))).toEqual([newer]);
});
