import { expect } from "vitest";
import { cartFromFiles, packCart } from "../../../runner/formats/cart/cart.ts";
import { SHELF_FOLDER, SHELF_INDEX } from "../../../runner/site/shelf.ts";
import { filesOf } from "../machine.ts";
import { dropFiles } from "./browser.ts";

/** A game in which each press of Space scores, and the right arrow moves. */
export const GAME = `import { SMELT_APILEVEL, SMK_RIGHT, SMK_SPACE, SMKST_HIT, smGetInterface } from "smelt";
import { points } from "./rules.ts";
const sm = smGetInterface(SMELT_APILEVEL);
sm.smVidMode(64, 48, true);
sm.smInit();
const SPEED = 1;
export const state = { score: 0, x: 0, speed: 0 };
sm.smUpdateFunc(() => {
  state.speed = SPEED;
  if (sm.smGetKeyState(SMK_SPACE) === SMKST_HIT) state.score += points();
  if (sm.smGetKeyState(SMK_RIGHT)) state.x += SPEED;
  // spare line
  sm.smRenderBegin2D();
  sm.smClrscr(0xff204060);
  sm.smRenderEnd();
});
await sm.smMainLoop();
`;
export const GAME_LINES = { screen: 4, speed: 6, spare: 12 };
export const RULES = "export function points(): number {\n  return 1;\n}\n";
export const GAME_FILES = { "main.ts": GAME, "rules.ts": RULES, "cart.json": '{ "title": "Tally" }' };

export const DESKTOP = { viewport: { width: 1280, height: 720 } };

export function packOf(sources) {
  return packCart(cartFromFiles(filesOf(sources), "test-cart"));
}

/** What an author does in, and reads from, the editor on a page. */
export function authorAt(page) {
  const textOf = (selector) => page.locator(selector).first().innerText();
  const author = {
    page,
    frame: async () => Number(await textOf(".timeline .frame-number")),
    editStatus: () => textOf(".edit-status"),
    saveState: () => textOf(".save-state"),
    /** The lines in view. */
    code: async () =>
      (await page.locator(".code-view .view-line").allInnerTexts()).join("\n").replaceAll("\u00a0", " "),
    files: () => page.getByRole("treeitem").evaluateAll((items) => items.map((item) => item.ariaLabel)),
    problems: () => page.locator(".problems").textContent(),
    notices: () => page.locator(".notices").innerText(),
    /** A number in the view of the cart's exports. */
    exported: (key) =>
      page.locator(".value-row").evaluateAll((rows, key) => {
        const row = rows.find((row) => row.querySelector(".key").textContent === key);
        return row && Number(row.querySelector(".value").textContent);
      }, key),
    click: (name) => page.getByRole("button", { name, exact: true }).click(),
    open: (path) => page.getByRole("treeitem", { name: path, exact: true }).click(),

    async untilRunning() {
      await page.getByRole("button", { name: "Pause", exact: true }).waitFor();
      const from = await author.frame();
      const state = async () => ((await author.frame()) > from ? "running" : `stuck: ${await author.problems()}`);
      await expect.poll(state).toBe("running");
    },
    untilApplied: (outcome) =>
      expect.poll(() => page.locator(".edit-status:not([aria-busy]) strong").allInnerTexts()).toEqual([outcome]),
    untilTypesChecked: () => page.locator(".problems[aria-busy=false]").waitFor({ state: "attached", timeout: 90_000 }),
    untilSaved: () => expect.poll(author.saveState).toMatch(/^Saved/),

    async visit(url) {
      await page.goto(url);
      await page.getByRole("treeitem").first().waitFor();
    },
    /** A first visit without examples opens a blank cart, which is quicker than any of them. */
    async visitBlank(url) {
      await page.route(`**/${SHELF_FOLDER}${SHELF_INDEX}`, (route) => route.fulfill({ json: [] }), { times: 1 });
      await author.visit(url);
    },
    async dropGame(extraFiles = {}) {
      await dropFiles(page, { "tally.dtp": packOf({ ...GAME_FILES, ...extraFiles }) }, ".code-view");
      await expect.poll(() => author.exported("speed")).toBe(1);
    },
    async command(label) {
      await page.keyboard.press("Control+P");
      await page.keyboard.insertText(label);
      await page.keyboard.press("Enter");
    },
    /** Answers the dialog that asks for a name. */
    async answer(text) {
      await page.getByRole("dialog").getByRole("textbox").fill(text);
      await page.keyboard.press("Enter");
    },
    async goTo(path, line, column = 1) {
      await author.open(path);
      await page.keyboard.press("Control+G");
      await page.locator(".quick-input-box input").fill(`:${line}:${column}`);
      await page.keyboard.press("Enter");
    },
    async replaceLine(path, line, text) {
      await author.goTo(path, line);
      await page.keyboard.press("Shift+End");
      await page.keyboard.insertText(text);
    },
    /** Presses Space in the game, and waits for the score that this should give. */
    async scoreTo(score) {
      await page.locator(".game-screen").click();
      await page.keyboard.press("Space", { delay: 40 });
      await expect.poll(() => author.exported("score")).toBe(score);
    },
  };
  return author;
}
