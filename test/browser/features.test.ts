import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { readSound } from "../../runner/formats/sound/read.ts";
import { decodeWhole } from "../../runner/formats/sound/sound.ts";
import { packagePath } from "../../runner/node/installation.ts";
import { folderWith } from "../support/carts/test-cart.ts";
import { ALL_FEATURES, WOFF2_FONT } from "../support/features.ts";
import { artistWith, probingGame } from "../support/graphics/artist.ts";
import { caseFiles } from "../support/inputs/case-files.ts";
import { downloadOf, dropFiles, useBrowser } from "../support/pages/browser.ts";
import { dropCart, gameOf, openPlayer, playCart, stateOf, statusOf, TURNS_GREEN } from "../support/pages/player.ts";

/** As the server sees them: Playwright sometimes misses a worker's request for a script. */
const fetchedFeatures = [];
const browser = useBrowser({
  server: {
    async handle(_request, _response, { pathname }) {
      fetchedFeatures.push(...(/features\/(.*)/.exec(pathname)?.slice(1) ?? []));
      return false;
    },
  },
});

const LOADS_FONT = `Number(new smTTFont().loadTTF("a.woff2", 12))`;

test("the player fetches a feature only for a cart that needs it, and does not start one without it", async () => {
  const page = await openPlayer(browser);
  await playCart(page, TURNS_GREEN);
  expect(fetchedFeatures).toEqual([]);

  const game = { "main.ts": gameOf("", `const { smTTFont } = S; state.font = ${LOADS_FONT};`), "a.woff2": WOFF2_FONT };
  await page.route("**/brotli.wasm", (route) => route.abort(), { times: 1 });
  await dropCart(page, game);
  await expect.poll(() => statusOf(page)).toBe("failed");
  await page.getByText('The feature "woff2" is needed, and could not be loaded').waitFor();

  await playCart(page, game);
  expect(await stateOf(page)).toMatchObject({ font: 1 });
  expect(new Set(fetchedFeatures)).toEqual(new Set(["woff2/host.js", "woff2/brotli.wasm"]));
});

const DECODE_IN_PAGE = `
  import { FeatureLoader } from "./console/features/feature-loader.ts";
  import { FEATURES } from "./formats/cart/feature-table.ts";
  import { readSound } from "./formats/sound/read.ts";
  import { decodeWhole } from "./formats/sound/sound.ts";
  const url = (path) => new URL("../firmware/" + path, location.href).href;
  const read = async (path) => new Uint8Array(await (await fetch(url(path))).arrayBuffer());
  const features = new FeatureLoader({ read, run: (path) => import(url(path)) }).load(FEATURES);
  globalThis.bitsOf = async (bytes) =>
    decodeWhole(readSound(Uint8Array.from(bytes), "a", await features)).map((each) => new Int32Array(each.buffer).join());`;

test("every compressed sound has the same samples in Chromium as in Node, to the bit", async () => {
  const page = await browser.newPage();
  await page.goto(browser.url("play/logo.svg"));
  const stdin = { contents: DECODE_IN_PAGE, resolveDir: packagePath("runner") };
  await page.evaluate(buildSync({ stdin, bundle: true, write: false }).outputFiles[0].text);
  for (const [name, bytes] of Object.entries(caseFiles("files/wav-compressed"))) {
    const expected = decodeWhole(readSound(bytes, name, ALL_FEATURES)).map((each) =>
      new Int32Array(each.buffer).join(),
    );
    expect(await page.evaluate((list) => globalThis.bitsOf(list), [...bytes]), name).toEqual(expected);
  }
});

test("the editor fetches a feature when an edit first needs it, shows the file, and exports both", async () => {
  const main = `import { smTTFont } from "smelt"; ${probingGame(`state.a > 0 ? 1 : ${LOADS_FONT}`, "sm.smWinTitle('font ' + state.a)")}`;
  const author = await artistWith(browser, { "main.ts": main });
  await author.until("a", 0);
  await author.scoreTo(1);
  await dropFiles(author.page, { "a.woff2": WOFF2_FONT }, ".code-view");
  // A replay changes the game's state here, so it is only offered.
  await expect.poll(author.editStatus).toContain('needs the feature "woff2"');
  await author.click("Replay");
  await author.until("a", 1);
  expect(await author.exported("score")).toBe(1);
  await author.open("a.woff2");
  await expect.poll(author.facts).toContain("Font");

  const path = join(folderWith({}), "game.html");
  writeFileSync(path, (await downloadOf(author.page, () => author.command("Export as one HTML file"))).bytes);
  await author.page.close();
  const page = await browser.newPage({ offline: true });
  await page.goto(pathToFileURL(path).href);
  await expect.poll(() => page.title()).toBe("font 1");
  expect(await page.locator("#licences").textContent()).toContain("brotli-dec-wasm");
});
