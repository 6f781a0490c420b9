import type { ServerResponse } from "node:http";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import type { Page } from "playwright-core";
import { type ServerOptions, serveSite } from "../../runner/node/serve/server.ts";
import { launchChromium } from "../../runner/node/webgl/chromium.ts";

/** Runs `work` on a blank page of a new Chromium, beside a server of the built site. */
export async function inBrowser<T>(
  work: (page: Page, siteUrl: string) => Promise<T>,
  handle?: ServerOptions["handle"],
): Promise<T> {
  const server = await serveSite({ port: 0, handle });
  try {
    const browser = await launchChromium();
    return await work(await browser.newPage(), server.url).finally(() => browser.close());
  } finally {
    await server.close();
  }
}

async function bundlePage(): Promise<Uint8Array> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL("page/main.ts", import.meta.url))],
    bundle: true,
    write: false,
    target: "es2022",
    conditions: ["production"],
    define: { "import.meta.url": '"file:///"' },
  });
  return outputFiles[0].contents;
}

/** Runs `work` on a page that has `smeltBench`, and can fetch `image` as /ball.png. */
export async function inBenchPage<T>(image: Uint8Array, work: (page: Page) => Promise<T>): Promise<T> {
  const files: Record<string, [type: string, content: string | Uint8Array]> = {
    "/bench.html": ["text/html", '<!doctype html><body><script src="bench.js"></script>'],
    "/bench.js": ["text/javascript", await bundlePage()],
    "/ball.png": ["image/png", image],
  };
  async function handle(_request: unknown, response: ServerResponse, { pathname }: URL): Promise<boolean> {
    if (!Object.hasOwn(files, pathname)) return false;
    const [type, content] = files[pathname];
    // An isolated page gets a finer clock.
    const isolation = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };
    response.writeHead(200, { ...isolation, "Content-Type": type }).end(content);
    return true;
  }
  return inBrowser(async (page, siteUrl) => {
    await page.goto(`${siteUrl}bench.html`);
    return work(page);
  }, handle);
}
