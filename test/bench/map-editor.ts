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

const MAPS = { small: [100, 1], large: [1000, 1], largest: [1000, 4] };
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

export async function benchMapEditor(): Promise<Figures> {
  const browser = await launchChromium(FLAGS);
  const figures: Figures = {};
  try {
    for (const [name, [side, layers]] of Object.entries(MAPS)) {
      const folder = mkdtempSync(join(tmpdir(), "smelt-strokes-"));
      const files = [...tilesetFiles(), ["main.ts", MAIN], ["map.tmx", mapOf(side, "csv", layers)]] as const;
      for (const [path, data] of files) writeFileSync(join(folder, path), data);
      const server = await serveSite({ port: 0, handle: folderRoutes(new EditedFolder(folder, () => {})) });
      const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, serviceWorkers: "block" });
      try {
        // Strokes are not type-checked, and the checker's start would take a core from the first of them.
        await page
          .context()
          .route("**/typescript.worker.js", (route) => route.fulfill({ contentType: "text/javascript" }));
        await page.addInitScript(timerFrom("pointerup") + MOVE_TIMER);
        await page.goto(server.url);
        const { toFrame, moves } = await paint(page);
        figures[`${name}StrokeToFrameMs`] = spreadOf(toFrame);
        figures[`${name}MoveToPictureMs`] = spreadOf(moves);
      } finally {
        await page.close();
        await server.close();
        rmSync(folder, { recursive: true });
      }
    }
    return figures;
  } finally {
    await browser.close();
  }
}
