// Painting in the real editor, beside a game that draws the map.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { EditedFolder } from "../../runner/node/serve/edited-folder.ts";
import { folderRoutes } from "../../runner/node/serve/routes.ts";
import { serveSite } from "../../runner/node/serve/server.ts";
import { launchChromium } from "../../runner/node/webgl/chromium.ts";
import { FLAGS, timerFrom } from "./live-edit.ts";
import { mapOf, tilesetFiles } from "./maps.ts";
import { type Figures, spreadOf } from "./sampling.ts";

const SIDE = 1000;
const [CLICKS, MOVES, REST_MS] = [5, 60, 700];

/** It logs the first cell's tile whenever that changes. */
const MAIN = `import { loadMap, smGetInterface } from "smelt";
const sm = smGetInterface(3);
sm.smVidMode(160, 120, true);
sm.smInit();
const map = loadMap("map.tmx");
let shown;
sm.smUpdateFunc(() => {
  sm.smRenderBegin2D(); map.render(); sm.smRenderEnd();
  const tile = map.layers[0].get(0, 0);
  if (tile !== shown) console.log("tile", tile);
  shown = tile;
});
await sm.smMainLoop();`;

/** Notes how long each move of the pointer takes to be drawn. */
const MOVE_TIMER = `
  window.moveTimes = [];
  addEventListener("pointermove", ({ buttons, timeStamp }) => {
    if (buttons) requestAnimationFrame(() => setTimeout(() => moveTimes.push(performance.now() - timeStamp)));
  });`;

async function paint(page: Page): Promise<{ toFrame: number[]; moves: number[] }> {
  const { mouse, keyboard } = page;
  await page.getByText(/^tile \d/).waitFor({ state: "attached", timeout: 90_000 });
  await page.getByRole("treeitem", { name: "map.tmx", exact: true }).click();
  const [view, palette] = ["Map.", "Tileset."].map((name) => page.getByRole("application", { name }));
  const { x, y } = (await view.boundingBox()) ?? { x: 0, y: 0 };
  for (let click = 1; click <= CLICKS; click++) {
    await palette.focus();
    await keyboard.press("ArrowRight");
    await page.waitForTimeout(REST_MS);
    await page.evaluate(`window.awaited = "tile ${click + 1}"`);
    await mouse.click(x + 26, y + 26);
    await page.evaluate(`editTimes.length === ${click} || new Promise((resolve) => (window.onTimed = resolve))`);
  }
  await page.waitForTimeout(REST_MS);
  await mouse.down();
  await mouse.move(x + 326, y + 326, { steps: MOVES });
  await mouse.up();
  return page.evaluate("({ toFrame: editTimes, moves: moveTimes })");
}

/** On a map of 1000 x 1000 cells in CSV, with this many full layers. */
export async function benchMapEditor(layers: number): Promise<Figures> {
  const folder = mkdtempSync(join(tmpdir(), "smelt-strokes-"));
  const files = [...tilesetFiles(), ["main.ts", MAIN], ["map.tmx", mapOf(SIDE, "csv", layers)]] as const;
  for (const [path, data] of files) writeFileSync(join(folder, path), data);
  const handle = folderRoutes(new EditedFolder(folder, () => {}));
  const [browser, server] = await Promise.all([launchChromium(FLAGS), serveSite({ port: 0, handle })]);
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, serviceWorkers: "block" });
    // Strokes are not type-checked, and the checker's start would take a core from the first of them.
    await page.context().route("**/typescript.worker.js", (route) => route.fulfill({ contentType: "text/javascript" }));
    await page.addInitScript(timerFrom("pointerup") + MOVE_TIMER);
    await page.goto(server.url);
    const { toFrame, moves } = await paint(page);
    await page.locator(".save-state", { hasText: /^Saved/ }).waitFor();
    return { [`strokeToFrameMs${layers}`]: spreadOf(toFrame), [`moveToPictureMs${layers}`]: spreadOf(moves) };
  } finally {
    await Promise.all([browser.close(), server.close()]);
    rmSync(folder, { recursive: true });
  }
}
