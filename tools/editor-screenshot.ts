// Usage: tsx tools/editor-screenshot.ts
// Retakes the pictures of the editor in docs/images.
import type { Page } from "playwright-core";
import { serveSite } from "../runner/node/serve/server.ts";
import { launchChromium } from "../runner/node/webgl/chromium.ts";
import { fromRoot } from "./build/target.ts";
import { buildTargets } from "./build/targets.ts";

/** Keys, and the frames to hold them for: up the first step, and into a leap for the coins. */
const MOVES: readonly (readonly [readonly string[], number])[] = [
  [["ArrowRight"], 32],
  [["ArrowRight", "Space"], 26],
  [["ArrowRight"], 22],
  [["ArrowRight", "Space"], 12],
];

function click(page: Page, name: string): Promise<void> {
  return page.getByRole("button", { name, exact: true }).click();
}

/** Steps the paused game, so that the picture does not depend on the machine's speed. */
async function play(page: Page): Promise<void> {
  await click(page, "Pause");
  await page.getByRole("button", { name: "Resume" }).waitFor();
  await page.keyboard.press("F6");
  const counter = page.locator(".timeline .frame-number");
  for (const [keys, frames] of MOVES) {
    const last = Number(await counter.innerText()) + frames;
    for (const key of keys) await page.keyboard.down(key);
    for (let frame = 0; frame < frames; frame++) await page.keyboard.press("F10");
    await counter.getByText(`${last}`, { exact: true }).waitFor();
    for (const key of keys) await page.keyboard.up(key);
  }
}

async function shoot(page: Page, name: string): Promise<void> {
  await page.getByText("Saved in this browser").waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: fromRoot(`docs/images/${name}.png`), animations: "disabled" });
}

await buildTargets(["editor"]);
const [browser, server] = await Promise.all([launchChromium(), serveSite({ port: 0 })]);
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 810 }, colorScheme: "dark" });
  page.setDefaultTimeout(120_000);
  await page.goto(server.url);
  await play(page);

  // Follow the first visit's hint, so that the picture shows what an edit does.
  await click(page, "Change it");
  await page.keyboard.insertText("150");
  await page.getByRole("status", { name: "Last edit" }).getByText("Patched", { exact: true }).waitFor();
  await page.locator(".problems[aria-busy=false]").waitFor({ state: "attached" });
  await shoot(page, "editor");

  for (const name of ["art", "art/sprites.anm"]) await page.getByRole("treeitem", { name, exact: true }).click();
  await page.getByRole("tab", { name: "Animations" }).click();
  await page.getByRole("listbox", { name: "Animations" }).selectOption("fox-run");
  await page.getByRole("option", { name: "Frame 2" }).click();
  await shoot(page, "sprite-sheet");

  await click(page, "Paint");
  await click(page, "Onion skin");
  await page.getByRole("radio", { name: "Pencil" }).click();
  for (let step = 0; step < 4; step++) await click(page, "Zoom in");
  await page.locator(".zoom-stage:visible").evaluate((stage) => stage.scrollTo(0, 0));
  await page.locator(".surface:visible").hover({ position: { x: 800, y: 385 } });
  await shoot(page, "pixel-editor");
} finally {
  await Promise.all([browser.close(), server.close()]);
}
