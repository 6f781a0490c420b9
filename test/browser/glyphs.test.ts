import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { useBrowser } from "../support/browser.ts";
import { BUILT_IN } from "../support/fonts.ts";

const browser = useBrowser();

const DRAW_GLYPHS = `
  import { SizedFont } from "./sized-font.ts";
  import { Typeface } from "./typeface.ts";
  export function drawGlyphs(bytes) {
    const face = Typeface.read(Uint8Array.from(bytes), "font");
    return [10, 48].flatMap((pt) => Array.from("Sg@é&→", (character) => {
      const { coverage, ...metrics } = new SizedFont(face, pt).draw(character.codePointAt(0));
      return { ...metrics, coverage: coverage.join() };
    }));
  }`;

test("Chromium rasterises glyphs to the same pixels as Node", async () => {
  const resolveDir = fileURLToPath(new URL("../../runner/formats/font", import.meta.url));
  const stdin = { contents: DRAW_GLYPHS, resolveDir };
  const { outputFiles } = await build({ stdin, bundle: true, write: false, globalName: "bundle" });
  const body = `${outputFiles[0].text} return bundle.drawGlyphs(${JSON.stringify([...BUILT_IN])});`;
  const inNode = new Function(body)();
  expect(inNode[6].coverage).toContain("255,255");
  const page = await browser.newPage();
  expect(await page.evaluate(`(() => { ${body} })()`)).toEqual(inNode);
});
