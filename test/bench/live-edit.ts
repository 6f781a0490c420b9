import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { serveSite } from "../../runner/node/serve/server.ts";
import { launchChromium } from "../../runner/node/webgl/chromium.ts";

const EDITS = 21;

/** For each edit of a constant and a function body in a 1,000-line cart, the milliseconds from compile to frame. */
export async function benchLiveEdit(): Promise<number[]> {
  const entry = fileURLToPath(new URL("live-edit-page.ts", import.meta.url));
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, globalName: "bench", write: false });
  const [browser, server] = await Promise.all([launchChromium(), serveSite({ port: 0 })]);
  try {
    const page = await browser.newPage({ viewport: { width: 640, height: 480 } });
    await page.route(server.url, (route) => route.fulfill({ contentType: "text/html", body: "<!doctype html><body>" }));
    await page.goto(server.url);
    await page.addScriptTag({ content: outputFiles[0].text });
    return await page.evaluate(`bench.timeEdits(${EDITS})`);
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}
