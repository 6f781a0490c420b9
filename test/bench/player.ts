import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { KIB } from "../../runner/base/limits.ts";
import { packagePath } from "../../runner/node/installation.ts";
import { inBrowser } from "./browser.ts";
import { type Figures, spreadOf } from "./sampling.ts";
import { ballLoop, packOf, sceneOf, spriteSetUp } from "./scenes.ts";

const DROPS = 7;
/** About the least time that a person takes to pick a file up. */
const PICKING_MS = 1000;
const FIRST_FRAME = "first frame";

/** The player shows a cart's title after it has presented the frame that set it. */
function timeDrop(page: Page, pack: Uint8Array): Promise<number> {
  return page.evaluate(
    ({ bytes, title }) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], "game.dtp"));
      const start = performance.now();
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      return new Promise<number>((resolve) => {
        new MutationObserver(() => {
          if (document.querySelector("#title")?.textContent === title) resolve(performance.now() - start);
        }).observe(document.body, { subtree: true, childList: true, characterData: true });
      });
    },
    { bytes: [...pack], title: FIRST_FRAME },
  );
}

function gzippedKb(paths: Iterable<string>): number {
  const files = [...paths].map((path) => readFileSync(packagePath("dist/site", path.replace(/\/$/, "/index.html"))));
  return files.reduce((sum, bytes) => sum + gzipSync(bytes).length, 0) / KIB;
}

/** Opens the player anew for each drop of a packed cart. Its size is that of all that the server was asked for. */
export async function benchPlayer(): Promise<Figures> {
  const setUp = `${spriteSetUp(16)} ${ballLoop(200)} const font = new smTTFont(16);`;
  const draw = `frame(); font.printf(8, 8, 0xffffffff, 0, "Score"); sm.smWinTitle("${FIRST_FRAME}");`;
  const pack = await packOf(sceneOf(16, setUp, draw));
  const fetched = new Set<string>();
  const drops: number[] = [];
  await inBrowser(
    async (page, siteUrl) => {
      for (let drop = 0; drop < DROPS; drop++) {
        await page.goto(`${siteUrl}play/`);
        await page.waitForTimeout(PICKING_MS);
        drops.push(await timeDrop(page, pack));
      }
    },
    async (_request, response, { pathname }) => {
      response.on("finish", () => response.statusCode === 200 && fetched.add(pathname));
      return false;
    },
  );
  // The home page's shelf shows other carts. Playing one by its link never fetches that.
  const forPlaying = [...fetched].filter((path) => /^\/(play|firmware)\//.test(path));
  return {
    playerKb: gzippedKb(forPlaying),
    playerWithOggKb: gzippedKb(new Set([...forPlaying, "/firmware/vorbis.wasm"])),
    dropToFirstFrameMs: spreadOf(drops),
  };
}
