import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import type { SiteServer } from "../../../runner/node/serve/server.ts";
import { launchChromium } from "../../../runner/node/webgl/chromium.ts";
import { serveThriftySite } from "./thrifty-workers.ts";

/** Options for `newPage`. */
export const PHONE = { viewport: { width: 390, height: 780 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };

/** The editor's service worker would copy the whole site for each test, and hide requests from `page.route`. */
const USUAL_CONTEXT = { viewport: { width: 800, height: 600 }, serviceWorkers: "block" };

const FLAGS = [
  // WebGL stays, but composing the page on a software GPU would take more time than all else.
  "--disable-gpu-compositing",
  // No page lives long enough to gain from optimised wasm, and making it takes a quarter of the tests' time.
  "--js-flags=--liftoff-only",
];

/** One Chromium, and a server of the built site, for all the tests of a file. `server` and `needs` are `serveThriftySite`'s. */
export function useBrowser({ flags = [], server: serverOptions = {}, ...needs } = {}) {
  let browser: Browser;
  let server: SiteServer;
  beforeAll(async () => {
    [browser, server] = await Promise.all([
      launchChromium([...FLAGS, ...flags]),
      serveThriftySite(serverOptions, needs),
    ]);
  });
  afterAll(() => Promise.all([browser?.close(), server?.close()]));

  return {
    url: (path = "") => server.url + path,
    /** A blank page with storage of its own, until the test ends. An uncaught error in it fails the test. */
    async newPage(contextOptions = {}) {
      const context = await browser.newContext({ ...USUAL_CONTEXT, ...contextOptions });
      const errors = [];
      context.on("weberror", (error) => errors.push(error.error().stack));
      onTestFinished(async () => {
        await context.close();
        expect(errors).toEqual([]);
      });
      return context.newPage();
    },
  };
}

/** Drops files, given as { name: bytes or text }, on an element. */
export async function dropFiles(page, files, selector = "body") {
  const encoded = Object.entries(files).map(([name, data]) => [name, Buffer.from(data).toString("base64")]);
  await page.locator(selector).evaluate((target, entries) => {
    const dataTransfer = new DataTransfer();
    for (const [name, base64] of entries) {
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))], name));
    }
    for (const type of ["dragenter", "dragover", "drop"]) {
      target.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true, composed: true }));
    }
  }, encoded);
}

/** The name and bytes of the file that `action` downloads. */
export async function downloadOf(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  const chunks = await (await download.createReadStream()).toArray();
  return { name: download.suggestedFilename(), bytes: new Uint8Array(Buffer.concat(chunks)) };
}
