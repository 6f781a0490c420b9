import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { dropUnreached } from "../../tools/build/libraries/unreached.ts";
import { BOXES, BUILT_IN } from "../support/inputs/fonts.ts";
import { useBrowser } from "../support/pages/browser.ts";

const browser = useBrowser();

const DRAW_GLYPHS = `
  import { SizedFont } from "./sized-font.ts";
  import { Typeface } from "./typeface.ts";
  export function drawGlyphs(bytes) {
    const face = Typeface.read(Uint8Array.from(bytes), "font");
    return [10, 48].flatMap((pt) => Array.from("ASg@é&→", (character) => {
      const { coverage, ...metrics } = new SizedFont(face, pt).draw(character.codePointAt(0));
      return { ...metrics, coverage: coverage.join() };
    }));
  }`;

async function scriptOf(plugins) {
  const resolveDir = fileURLToPath(new URL("../../runner/formats/font", import.meta.url));
  const stdin = { contents: DRAW_GLYPHS, resolveDir };
  const { outputFiles } = await build({ stdin, bundle: true, write: false, globalName: "bundle", plugins });
  return `${outputFiles[0].text} return ${JSON.stringify([[...BUILT_IN], [...BOXES]])}.flatMap(bundle.drawGlyphs);`;
}

test("Chromium, with the player's trimmed opentype.js, rasterises glyphs to the same pixels as Node", async () => {
  const [whole, trimmed] = [await scriptOf([]), await scriptOf([dropUnreached])];
  const inNode = new Function(whole)();
  expect(inNode[8].coverage).toContain("255,255");
  const page = await browser.newPage();
  expect(await page.evaluate(`(() => { ${trimmed} })()`)).toEqual(inNode);
});
