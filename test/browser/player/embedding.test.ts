import { build } from "esbuild";
import { expect, test } from "vitest";
import { openCart } from "../../../runner/formats/cart/cart.ts";
import { decodeImage } from "../../../runner/formats/image/decode.ts";
import { packagePath } from "../../../runner/node/installation.ts";
import { useBrowser } from "../../support/pages/browser.ts";
import { colourOf, GREEN, gameOf, RED, statusOf, TURNS_GREEN } from "../../support/pages/player.ts";

// Without a GPU process, workers have no WebGL2.
const browser = useBrowser({
  flags: ["--disable-gpu", "--disable-software-rasterizer", "--use-gl=disabled"],
  server: {
    async handle(_request, response, { pathname }) {
      const html = '<input><div style="height: 300px"></div>';
      if (pathname === "/host.html") response.writeHead(200, { "Content-Type": "text/html" }).end(html);
      return response.headersSent;
    },
  },
});

/** A page with `player` mounted as an editor would, `heard` holding its latest events, and `files(mainSource)`. */
async function mountPlayer() {
  const entryPoints = [packagePath("runner/player/index.ts")];
  const { outputFiles } = await build({ entryPoints, bundle: true, globalName: "smelt", write: false });
  const page = await browser.newPage();
  await page.goto(browser.url("host.html"));
  await page.addScriptTag({ content: outputFiles[0].text });
  await page.evaluate(() => {
    window.player = new smelt.Player(document.querySelector("div"), { site: "./", controls: false, keepRunning: true });
    window.files = (source) => new Map([["main.ts", new TextEncoder().encode(source)]]);
    window.heard = {};
    for (const name of ["stats", "problems", "log"])
      player.on(name, (value) => Object.assign(heard, { [name]: value }));
  });
  return page;
}

test("an embedded player draws without WebGL2, leaves the focus alone, and follows edits", async () => {
  const page = await mountPlayer();
  const frame = () => page.evaluate(() => player.position.frame);
  await page.focus("input");
  expect(await page.evaluate((source) => player.load(files(source), { fromSource: true }), TURNS_GREEN)).toBe(true);
  await expect.poll(() => colourOf(page)).toEqual(RED);
  expect(await page.evaluate(() => [heard.stats.backend, document.activeElement.tagName])).toEqual([
    expect.stringMatching(/software/i),
    "INPUT",
  ]);

  await page.locator(".screen").click();
  await page.keyboard.press("ArrowRight");
  await page.focus("input");
  await expect.poll(() => colourOf(page)).toEqual(GREEN);

  const update = (source) => page.evaluate((text) => player.update(files(text)), source);
  expect(await update(TURNS_GREEN)).toMatchObject({ outcome: "unchanged" });
  expect(await update("\nlet = = 1")).toMatchObject({ outcome: "failed", problems: [{ file: "main.ts", line: 2 }] });
  await expect.poll(frame).toBeGreaterThan(await frame());
  expect(await page.evaluate(() => player.readExports())).toMatchObject({ state: { colour: 0xff00ff00 } });

  const edited = gameOf('state.colour = 0xff0000ff; console.log("blue");');
  expect(await update(edited)).toMatchObject({ problems: [] });
  await expect.poll(() => page.evaluate(() => heard.log?.[0].text)).toBe("blue");
  const png = await page.evaluate(async () => [...(await player.screenshot())]);
  expect([...decodeImage(Uint8Array.from(png), "screenshot").data.subarray(0, 4)]).toEqual([0, 0, 255, 255]);
  const pack = await page.evaluate(async (source) => [...(await player.pack(files(source)))], edited);
  expect(openCart(Uint8Array.from(pack), "game.dtp").program.code).toContain("blue");
  expect(await statusOf(page)).toBe("running");

  await page.evaluate(() => player.dispose());
  await expect.poll(() => page.workers().length).toBe(0);
  expect(await page.locator(".smelt-player").count()).toBe(0);
});
