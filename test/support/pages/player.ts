import { expect } from "vitest";
import { compileCart } from "../../../runner/compile/bundle/compile.ts";
import { cartFromFiles, packCart } from "../../../runner/formats/cart/cart.ts";
import { decodeImage } from "../../../runner/formats/image/decode.ts";
import { loadEsbuild } from "../../../runner/node/esbuild.ts";
import { filesOf, opening } from "../machine.ts";
import { downloadOf, dropFiles } from "./browser.ts";

export const RED = [255, 0, 0];
export const GREEN = [0, 255, 0];

/**
 * A cart that runs `update` in each frame, fills its screen with `state.colour`, and shows `state` as its title, where
 * `stateOf` reads it. `setUp` is on line 2 and `update` on line 4.
 */
export function gameOf(update, setUp = "") {
  return `${opening()} export const state: any = { frame: 0, colour: 0xffff0000 };
${setUp}
sm.smUpdateFunc(() => { state.frame++;
${update}
sm.smRenderBegin2D(); sm.smClrscr(state.colour); sm.smRenderEnd(); sm.smWinTitle(JSON.stringify(state)); });
await sm.smMainLoop();`;
}

/** Red until the right arrow is pressed, then green. */
export const TURNS_GREEN = gameOf("if (sm.smGetKeyState(S.SMK_RIGHT)) state.colour = 0xff00ff00;");

export async function packOf(sources, { compiled = true } = {}) {
  const cart = cartFromFiles(filesOf(sources), "test-cart");
  return packCart(cart, compiled ? await compileCart(await loadEsbuild(), cart) : undefined);
}

export async function openPlayer(browser, contextOptions = {}, initScript = undefined) {
  const page = await browser.newPage(contextOptions);
  if (initScript) await page.addInitScript(initScript);
  await page.goto(browser.url("play/"));
  return page;
}

export async function dropCart(page, sources, options = {}) {
  await dropFiles(page, { "game.dtp": await packOf(sources, options) });
}

/** Drops a cart made with `gameOf`, and waits for its first frame. */
export async function playCart(page, sources, options = {}) {
  await dropCart(page, sources, options);
  await expect.poll(() => statusOf(page)).toBe("running");
  await expect.poll(() => stateOf(page)).toHaveProperty("frame");
}

export function statusOf(page) {
  return page.locator(".smelt-player").getAttribute("data-status");
}

export async function stateOf(page) {
  const title = await page.locator("#title").textContent();
  return title.startsWith("{") ? JSON.parse(title) : {};
}

export function noticeOf(page) {
  return page.locator(".notice").textContent();
}

/** The [r, g, b] that a person sees in the middle of the cart's screen. */
export async function colourOf(page, frame = page) {
  const { x, y, width, height } = await frame.locator(".screen").boundingBox();
  const png = await page.screenshot({ clip: { x: x + width / 2, y: y + height / 2, width: 1, height: 1 } });
  return [...decodeImage(new Uint8Array(png), "screenshot").data.subarray(0, 3)];
}

export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).click();
}

export async function pause(page) {
  await press(page, "Pause");
  await expect.poll(() => statusOf(page)).toBe("paused");
}

export async function saveFromMenu(page, label) {
  await press(page, "More");
  return downloadOf(page, () => press(page, label));
}
