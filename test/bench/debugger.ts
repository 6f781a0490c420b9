import { fileURLToPath } from "node:url";
import type { Page } from "playwright-core";
import { programOf } from "../../runner/compile/bundle/compile.ts";
import { Debugger } from "../../runner/console/debug/debugger.ts";
import { LiveEdits } from "../../runner/console/live/live-edits.ts";
import type { CartVersion } from "../../runner/console/live/versions.ts";
import { Timeline } from "../../runner/console/timeline/timeline.ts";
import { packCart } from "../../runner/formats/cart/cart.ts";
import { readCart } from "../../runner/node/cart-source/read-cart.ts";
import { loadEsbuild } from "../../runner/node/esbuild.ts";
import { createHeadlessMachine, loadFirmware } from "../../runner/node/headless.ts";
import { SHELF_FOLDER, SHELF_INDEX } from "../../runner/site/shelf.ts";
import { SMK_Z } from "../../sdk/protocol/keys.ts";
import { inBrowser } from "./browser.ts";
import { cpuMsOf, type Figures, FRAME_BLOCK, frameRatio, interleave, spreadOf } from "./sampling.ts";

const SURVIVORS = fileURLToPath(new URL("../fixtures/workloads/survivors", import.meta.url));
const FRAMES_PLAYED = 150;

/** The editor's side of a frame, with or without the debugger and its binary. */
async function editedGame(version: CartVersion, hasDebugger: boolean): Promise<() => number> {
  const edits = new LiveEdits(version);
  const machine = await createHeadlessMachine(version.cart, {
    ...edits.machineOptions,
    firmware: loadFirmware(hasDebugger),
  });
  const debug = hasDebugger ? new Debugger(machine, edits, { onHit() {}, extendPlay() {} }) : undefined;
  if (debug) debug.start(true);
  else edits.code.start(machine);
  const timeline = new Timeline(machine, debug?.timelineOptions);
  debug?.follow(timeline);
  edits.step(timeline, { events: [{ type: "key", key: SMK_Z, down: true }] });
  return () => cpuMsOf(() => edits.step(timeline, { events: [] }));
}

/** The processor time of survivors' frames with the debugger at hand and nothing set, over that without it. */
export async function benchIdleDebugger(): Promise<Figures> {
  const cart = await readCart(SURVIVORS);
  const version = { cart, program: await programOf(cart, loadEsbuild) };
  const sides = [await editedGame(version, true), await editedGame(version, false)];
  const [idle, plain] = await interleave(sides, { warmUp: 2 * FRAME_BLOCK, rounds: 5 * FRAME_BLOCK });
  return { idleDebuggerVsNone: frameRatio(idle, plain) };
}

/** From a click on one of the editor's buttons until the elements that `selector` names have changed. */
function timeClick(page: Page, button: string, selector: string): Promise<number> {
  return page.evaluate(`new Promise((resolve) => {
    const startMs = performance.now();
    const observer = new MutationObserver(() => (observer.disconnect(), resolve(performance.now() - startMs)));
    observer.observe(document.querySelector(${JSON.stringify(selector)}), { childList: true, attributes: true });
    document.querySelector(${JSON.stringify(button)}).click();
  })`);
}

/** Steps and a long search in the real editor, in survivors with its 500 enemies. */
export async function benchStepping(): Promise<Figures> {
  const pack = packCart(await readCart(SURVIVORS));
  return inBrowser(async (page, siteUrl) => {
    await page.setViewportSize({ width: 1280, height: 720 });
    await page.route(`**/${SHELF_FOLDER}${SHELF_INDEX}`, (route) => route.fulfill({ json: [] }));
    await page.goto(siteUrl);
    await page.getByRole("treeitem").first().waitFor();
    await page.evaluate(`{
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(${JSON.stringify([...pack])})], "survivors.dtp"));
      document.querySelector(".code-view").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }`);
    await page.locator(".value-row", { hasText: '"title"' }).waitFor({ timeout: 90_000 });
    await page.locator(".game-screen").click();
    await page.keyboard.press("z", { delay: 100 });
    const frame = '+document.querySelector(".timeline .frame-number").textContent';
    const last = FRAMES_PLAYED + Number(await page.evaluate(frame));
    while (Number(await page.evaluate(frame)) < last) await page.waitForTimeout(200);
    await page.keyboard.press("F9");
    await page.locator(".problems[aria-busy=false]").waitFor({ state: "attached", timeout: 90_000 });
    await page.getByRole("tab", { name: "Debugger" }).click();

    const step = async (name: string): Promise<number> => {
      // As a person reads each line before the next step.
      await page.waitForTimeout(200);
      return timeClick(page, `[aria-label="Step ${name}"]`, ".debugger-places");
    };
    const firstStepMs = await step("back over");
    const steps: number[] = [];
    const walk = [
      ...Array(8).fill("back over"),
      "over",
      ...Array(6).fill("into"),
      "out",
      ...Array(4).fill("over"),
      ...Array(4).fill("back into"),
      "back out",
    ];
    for (const name of walk) steps.push(await step(name));

    // This was set once, at start-up, so the search goes through the whole play.
    await page.getByRole("tab", { name: "Exports" }).click();
    const search = async (): Promise<number> => {
      await page.locator(".exports .value-row", { hasText: "best" }).hover();
      return timeClick(page, '.exports .value-row:hover [aria-label="Who changed this?"]', ".search-status");
    };
    const progressShownMs = await search();
    const cancelMs = await timeClick(page, ".search-status button", ".search-status");
    const [frames, startMs] = [Number(await page.evaluate(frame)), performance.now()];
    await search();
    await page.locator(".debugger-frame", { hasText: "Start-up" }).waitFor({ timeout: 90_000 });
    const searchMsPerFrame = (performance.now() - startMs) / frames;
    return { firstStepMs, stepMs: spreadOf(steps), progressShownMs, cancelMs, searchMsPerFrame };
  });
}
