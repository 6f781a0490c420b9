import { expect, test } from "vitest";
import { SMK_A, SMK_LBUTTON, SMK_LEFT, SMK_RBUTTON, SMK_SHIFT, SMK_TAB, SMK_Z } from "../../../sdk/protocol/keys.ts";
import { PHONE, useBrowser } from "../../support/pages/browser.ts";
import { gameOf, noticeOf, openPlayer, playCart, press, stateOf, statusOf } from "../../support/pages/player.ts";

const browser = useBrowser();

const WATCHES_INPUT = gameOf(
  `state.held = Array.from({ length: 255 }, (_, key) => key).filter((key) => [1, 2].includes(sm.smGetKeyState(key)));
  for (let event; (event = sm.smGetInpEvent()); ) {
    if (event.type === S.INPUT_KEYDOWN && event.chcode) state.typed += String.fromCodePoint(event.chcode);
  }
  state.wheel += sm.smGetWheel();
  Object.assign(state, sm.smGetMouse2f(), { over: sm.smIsMouseOver(), lean: new S.smGamepad(1).getAxis(0) });
  state.hasPad = new S.smGamepad().isConnected();`,
  'state.typed = ""; state.wheel = 0;',
);

async function expectState(page, state) {
  await expect.poll(() => stateOf(page)).toMatchObject(state);
}

async function pointOn(page, selector, across = 0.5, down = 0.5) {
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  return { x: x + width * across, y: y + height * down };
}

test("keys, characters, the mouse and the wheel reach the cart", async () => {
  const page = await openPlayer(browser);
  await playCart(page, WATCHES_INPUT);
  for (const key of ["ShiftLeft", "ShiftRight", "KeyA"]) await page.keyboard.down(key);
  await expectState(page, { held: [SMK_SHIFT, SMK_A], typed: "A" });
  for (const key of ["ShiftLeft", "KeyA"]) await page.keyboard.up(key);
  await expectState(page, { held: [SMK_SHIFT] });
  await page.keyboard.up("ShiftRight");

  const { x, y } = await pointOn(page, ".screen", 16.5 / 64, 36.5 / 48);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.down({ button: "right" });
  await page.mouse.wheel(0, -200);
  await expectState(page, { x: 16, y: 36, over: true, wheel: 2, held: [SMK_LBUTTON, SMK_RBUTTON] });
  for (const pixels of [-30, ...Array(6).fill(120)]) await page.mouse.wheel(0, pixels);
  await expectState(page, { wheel: -4 });
});

test("game keys are kept from the browser, and its shortcuts are not", async () => {
  const page = await openPlayer(browser);
  await playCart(page, WATCHES_INPUT);
  await page.evaluate(() => {
    window.kept = [];
    addEventListener("keydown", (event) => event.defaultPrevented && window.kept.push(event.code));
  });
  for (const key of ["Space", "ArrowDown", "Control+KeyC", "F6"]) await page.keyboard.press(key);
  expect(await page.evaluate(() => window.kept)).toEqual(["Space", "ArrowDown"]);
});

test("Tab is the game's; after Esc it goes to the controls, and the game waits", async () => {
  const page = await openPlayer(browser);
  await playCart(page, WATCHES_INPUT);
  await page.keyboard.down("Tab");
  await page.keyboard.press("Space");
  await expectState(page, { held: [SMK_TAB], typed: " " });
  expect(await page.locator(".toast").textContent()).toContain("Esc and then Tab");
  await page.keyboard.up("Tab");
  for (const wayBack of ["Shift+Tab", "Enter"]) {
    for (const key of ["Escape", "Tab"]) await page.keyboard.press(key);
    await expect.poll(() => statusOf(page)).toBe("paused");
    expect(await page.locator(".bar :focus").getAttribute("aria-label")).toBe("Resume");
    await page.keyboard.press(wayBack);
    await expect.poll(() => statusOf(page)).toBe("running");
    await page.locator(".stage:focus").waitFor();
  }
});

test("a keystroke that types is the cart's, and a restart or a loaded state can be undone", async () => {
  const page = await openPlayer(browser);
  await playCart(page, WATCHES_INPUT);
  const devtools = await page.context().newCDPSession(page);
  const ALT = 1;
  for (const [code, key, modifiers] of [
    ["KeyN", "ń", ALT],
    ["IntlRo", "ろ", 0],
    ["IntlYen", "¥", 0],
    ["NumpadComma", ",", 0],
  ]) {
    for (const type of ["keyDown", "keyUp"])
      await devtools.send("Input.dispatchKeyEvent", { type, code, key, modifiers });
  }
  await expectState(page, { typed: "ńろ¥," });

  await page.keyboard.press("Alt+n");
  await expectState(page, { typed: "" });
  await page.keyboard.press("Alt+k");
  await page.keyboard.press("b");
  await expectState(page, { typed: "b" });
  await page.keyboard.press("Alt+l");
  await expectState(page, { typed: "" });
  for (const typed of ["b", "ńろ¥,", "", "b"]) {
    await page.keyboard.press("Alt+z");
    await expectState(page, { typed });
    await expect.poll(() => statusOf(page)).toBe("paused");
  }
});

test("a long run is not lost to the browser's keys without a question", async () => {
  const page = await openPlayer(browser);
  await playCart(page, gameOf("", "sm.smSetFPS(1);"));
  for (let second = 0; second < 10; second++) await page.keyboard.press("Alt+.");
  await expect.poll(async () => (await stateOf(page)).frame).toBeGreaterThan(10);
  const asks = () => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
  expect(await asks()).toBe(false);
  await page.keyboard.down("Control");
  expect(await asks()).toBe(true);
});

test("losing focus releases the keys and suspends the cart until a click; quit ends it", async () => {
  const page = await openPlayer(browser);
  await playCart(page, WATCHES_INPUT);
  await page.keyboard.down("KeyA");
  await expectState(page, { held: [SMK_A] });
  await page.locator("#open").focus();
  await expect.poll(() => noticeOf(page)).toBe("Click to continue");
  await page.getByText("Click to continue").click();
  await expectState(page, { held: [] });

  await press(page, "More");
  await press(page, "Ask the cart to quit");
  await expect.poll(() => statusOf(page)).toBe("ended");
});

test("a cart that grabs the mouse gets it at a click, and lets go in a pause", async () => {
  const page = await openPlayer(browser);
  await playCart(page, gameOf("", "sm.smSetMouseGrab(true);"));
  const isLocked = () => page.evaluate(() => document.pointerLockElement !== null);
  await page.locator(".screen").click();
  await expect.poll(isLocked).toBe(true);
  await page.keyboard.press("Alt+KeyP");
  await expect.poll(isLocked).toBe(false);
});

test("full screen, mute and volume answer, and leave the keys with the game", async () => {
  const page = await openPlayer(browser);
  await playCart(page, WATCHES_INPUT);
  await press(page, "Full screen");
  await expect.poll(() => page.evaluate(() => document.fullscreenElement?.className)).toBe("smelt-player");
  await press(page, "Mute");
  expect(await page.getByLabel("Volume").inputValue()).toBe("0");
  await page.getByLabel("Volume").click();
  expect(await page.getByLabel("Volume").inputValue()).toBe("0.5");
  await page.locator(".stage:focus").waitFor();
  await page.keyboard.down("KeyA");
  await expectState(page, { held: [SMK_A] });
});

test("gamepads take seats in turn, press keys, and let go when unplugged", async () => {
  const page = await openPlayer(browser);
  await playCart(page, WATCHES_INPUT);
  // No real pad can be plugged into a test.
  const plug = (pads) =>
    page.evaluate((list) => {
      navigator.getGamepads = () => list;
      dispatchEvent(new Event("gamepadconnected"));
    }, pads);
  const first = { index: 1, connected: true, buttons: [{ pressed: true }], axes: [] };
  const second = { index: 3, connected: true, buttons: [], axes: [-0.75] };
  await plug([null, first, null, second]);
  await expectState(page, { held: [SMK_LEFT, SMK_Z], lean: -0.75 });
  await plug([null, null, null, second]);
  await expectState(page, { held: [SMK_LEFT], lean: -0.75 });
});

test("on a phone, a touch is the mouse and the on-screen controls press keys, several at once", async () => {
  const page = await openPlayer(browser, PHONE);
  await playCart(page, WATCHES_INPUT);
  const devtools = await page.context().newCDPSession(page);
  const touch = (type, ...points) =>
    devtools.send("Input.dispatchTouchEvent", { type, touchPoints: points.map((point, id) => ({ ...point, id })) });

  await expectState(page, { hasPad: true });
  await touch("touchStart", await pointOn(page, ".screen", 48.5 / 64, 12.5 / 48));
  await expectState(page, { x: 48, y: 12, held: [SMK_LBUTTON] });
  await touch("touchEnd");
  await touch("touchStart", await pointOn(page, ".cross", 0.1), await pointOn(page, ".pad-a"));
  await expectState(page, { held: [SMK_LEFT, SMK_Z] });
  await touch("touchEnd");
  await expectState(page, { held: [] });
  // A finger on the picture is the mouse even when a thumb came down on the controls first.
  await touch("touchStart", await pointOn(page, ".cross", 0.1), await pointOn(page, ".screen", 8.5 / 64, 30.5 / 48));
  await expectState(page, { x: 8, y: 30, held: expect.arrayContaining([SMK_LEFT, SMK_LBUTTON]) });
  await touch("touchEnd");
  await expectState(page, { held: [] });

  // The largest whole factor: 12 device pixels for each of the 64, at two to a CSS pixel.
  expect((await page.locator(".screen").boundingBox()).width).toBe(384);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);
});
