import { expect } from "vitest";
import { openCart } from "../../../runner/formats/cart/cart.ts";
import { downloadOf } from "../pages/browser.ts";
import { authorAt, DESKTOP } from "../pages/editor.ts";

/** A game whose `speed` is 1, `score` counts presses of Space, and `a` and `b` are two expressions' latest values. */
export function probingGame(a, b) {
  return `import { readFile, SMK_SPACE, SMKST_HIT, smAnimation2D, smAnmFile, smGetInterface } from "smelt";
const sm = smGetInterface(3); sm.smVidMode(64, 48, true); sm.smInit();
// assets are loaded here
export const state = { speed: 1, score: 0, a: -1, b: -1 };
function firstPixel(tex) { const [pixel] = sm.smTextureLock(tex, 0, 0, 1, 1); sm.smTextureUnlock(tex); return pixel; }
sm.smUpdateFunc(() => {
  if (sm.smGetKeyState(SMK_SPACE) === SMKST_HIT) state.score++;
  try { state.a = ${a}; state.b = ${b}; } catch {}
});
await sm.smMainLoop();
`;
}
const LOADING_LINE = 3;

/** An author who also uses the asset tools, in a new project with these files. */
export async function artistWith(browser, files) {
  const author = authorAt(await browser.newPage({ ...DESKTOP, permissions: ["clipboard-read", "clipboard-write"] }));
  const { page } = author;
  await author.visitBlank(browser.url());
  await author.dropGame(files);
  const shown = (selector) => page.locator(selector).filter({ visible: true });
  return {
    ...author,
    shown,
    facts: () => shown(".facts").innerText(),
    choose: (role, name) => page.getByRole(role, { name, exact: true }).click(),
    colour: (name) => page.getByRole("toolbar", { name: "Palette" }).getByRole("button", { name }).click(),
    async type(label, text) {
      await page.getByLabel(label, { exact: true }).filter({ visible: true }).fill(text);
      await page.keyboard.press("Enter");
    },
    /** Presses on the first of these pixels of the image, and releases on the last. A function among them is awaited. */
    async drag(...steps) {
      const canvas = shown(".surface > canvas");
      await shown(".surface").hover();
      const box = await canvas.boundingBox();
      const zoom = box.width / Number(await canvas.getAttribute("width"));
      for (const [index, step] of steps.entries()) {
        if (typeof step === "function") await step();
        else await page.mouse.move(box.x + (step[0] + 0.5) * zoom, box.y + (step[1] + 0.5) * zoom);
        if (index === 0) await page.mouse.down();
      }
      await page.mouse.up();
    },
    async copyCode(verb) {
      await page.evaluate(() => navigator.clipboard.writeText(""));
      await author.click(`Copy the code to ${verb} it`);
      const copied = () => page.evaluate(() => navigator.clipboard.readText());
      await expect.poll(copied).not.toBe("");
      return (await copied()).replaceAll("\n", " ");
    },
    pasteCode: (code) => author.replaceLine("main.ts", LOADING_LINE, code),
    until: (key, value) => expect.poll(() => author.exported(key)).toBe(value),
    savedFiles: async () => openCart((await downloadOf(page, () => author.command("Download .dtp"))).bytes, "a").files,
  };
}

/** The pixels of a canvas, as 0xAABBGGRR. */
export function pixelsOn(canvas) {
  return canvas.evaluate((it) => [
    ...new Uint32Array(it.getContext("2d").getImageData(0, 0, it.width, it.height).data.buffer),
  ]);
}
