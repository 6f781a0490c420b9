import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { writePack } from "../../../runner/formats/archive/dtp.ts";
import { openCart } from "../../../runner/formats/cart/cart.ts";
import { packagePath } from "../../../runner/node/installation.ts";
import { filesOf } from "../../support/machine.ts";
import { downloadOf, dropFiles, useBrowser } from "../../support/pages/browser.ts";
import { authorAt, DESKTOP, GAME_LINES, RULES } from "../../support/pages/editor.ts";

// The site is reached under a sub-path, and anything asked for outside it is not found.
const SUB_PATH = "some/where/";
const browser = useBrowser({
  checksTypes: true,
  server: {
    async handle(_request, _response, url) {
      url.pathname = url.pathname.startsWith(`/${SUB_PATH}`) ? url.pathname.slice(SUB_PATH.length) : "/nothing";
      return false;
    },
  },
});

async function openEditor({ hasExamples = false } = {}) {
  const author = authorAt(await browser.newPage(DESKTOP));
  const strays = [];
  author.page.context().on("request", (request) => {
    if (/^http/.test(request.url()) && !request.url().startsWith(browser.url(SUB_PATH))) strays.push(request.url());
  });
  onTestFinished(() => expect(strays).toEqual([]));
  await (hasExamples ? author.visit : author.visitBlank)(browser.url(SUB_PATH));
  return author;
}

async function downloadCart(author) {
  return downloadOf(author.page, () => author.command("Download .dtp"));
}

async function runVitestIn(files) {
  const folder = mkdtempSync(join(tmpdir(), "smelt-saved-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [path, bytes] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(packagePath(), join(folder, "node_modules/smelt-console"));
  symlinkSync(packagePath("node_modules/vitest"), join(folder, "node_modules/vitest"));
  const vitest = [packagePath("node_modules/vitest/vitest.mjs"), "run"];
  return (await promisify(execFile)(process.execPath, vitest, { cwd: folder, env: { NO_COLOR: "1" } })).stdout;
}

test("an author makes mistakes, recovers, reloads, and plays the download", async () => {
  const author = await openEditor({ hasExamples: true });
  const { page } = author;

  // A first visit runs an example, and points at something to change.
  await author.untilRunning();
  await author.click("Change it");
  await page.keyboard.type("77");
  await expect.poll(author.code).toMatch(/const \w+ = 77;/);
  await author.untilApplied("Patched");
  await author.untilTypesChecked();
  expect(await author.notices()).toBe("");

  // A dropped cart has the keys at once, and neither side's keys reach the other.
  await author.dropGame();
  const code = await author.code();
  await page.keyboard.press("Space", { delay: 40 });
  await expect.poll(() => author.exported("score")).toBe(1);
  expect(await author.code()).toBe(code);

  await author.replaceLine("main.ts", GAME_LINES.spare, "  state.x = ;");
  await page.keyboard.press("Space", { delay: 40 });
  await expect.poll(author.editStatus).toContain("Not applied");
  await expect.poll(author.problems).toContain(`main.ts:${GAME_LINES.spare}:13`);
  await page.locator(".code-view .squiggly-error").first().waitFor();
  await author.untilRunning();
  expect(await author.exported("score")).toBe(1);

  await author.replaceLine("main.ts", GAME_LINES.spare, '  console.log("<b>hi</b>"); points();');
  await expect.poll(() => page.locator(".log-rows").textContent()).toContain("<b>hi</b>");
  await author.replaceLine("rules.ts", 2, '  throw new Error("<i>no</i> points");');
  // The game goes on without an edit that fails. A fresh start shows the fault itself.
  await author.untilApplied("Not applied");
  await author.click("Restart");
  await expect.poll(author.problems).toMatch(/<i>no<\/i> points.*at points.*rules\.ts:2:.*main\.ts:1[02]:/s);
  await expect.poll(author.code).toMatch(/throw.*Error: <i>no<\/i> points/s);
  await page
    .locator(".fault")
    .getByRole("button", { name: /main\.ts/ })
    .first()
    .click();
  await expect.poll(() => page.locator(".status-bar").innerText()).toMatch(/Line 1[02],/);

  await author.replaceLine("rules.ts", 2, "  while (true);");
  await expect.poll(author.problems).toMatch(/took (longer|more) than|too long|endless/i);
  await author.replaceLine("rules.ts", 2, "  return 5;");
  await expect.poll(author.problems).toBe("No problems.");
  await author.untilRunning();

  // No time is left for a save between the last key and the reload.
  await author.replaceLine("main.ts", GAME_LINES.speed, "const SPEED = 9;");
  await page.reload();
  await expect.poll(() => author.exported("speed")).toBe(9);
  expect(await author.files()).toEqual(["cart.json", "main.ts", "rules.ts"]);

  const { name, bytes } = await downloadCart(author);
  expect(name).toBe("tally.dtp");
  const [player] = await Promise.all([page.waitForEvent("popup"), page.getByRole("link", { name: "Player" }).click()]);
  await page.close();
  await player.waitForLoadState();
  await dropFiles(player, { [name]: bytes });
  await expect.poll(() => player.title()).toContain("Tally");
  await player.getByRole("button", { name: /^Pause/ }).waitFor();
  expect(new TextDecoder().decode(openCart(bytes, name).files.get("main.ts"))).toContain("const SPEED = 9;");
});

test("the code knows the SDK and the cart's other files, and files can be managed", async () => {
  const author = await openEditor();
  const { page } = author;
  await author.dropGame({ "levels.json": '{ "count": 3 }' });

  await author.replaceLine("main.ts", GAME_LINES.spare, "  sm.smTextureL");
  await page.keyboard.press("Control+Space");
  await page.locator(".suggest-widget").getByText("smTextureLoad").first().waitFor();
  await page.keyboard.press("Escape");
  await author.replaceLine("main.ts", GAME_LINES.spare, "  if (!sm) document.title = points();");
  await expect.poll(author.problems).toContain("A cart has no page or DOM");
  await author.replaceLine("main.ts", GAME_LINES.spare, "  type Page = typeof document;");
  await expect.poll(author.problems).toContain("Cannot find name 'document'");
  await author.replaceLine("main.ts", GAME_LINES.spare, "  if (!sm) new smTTFont(SMK_UP);");
  await expect.poll(author.problems).toContain("SMK_UP");
  await author.goTo("main.ts", GAME_LINES.spare, 18);
  await page.keyboard.press("Control+.");
  await page.getByText('Import smTTFont, SMK_UP from "smelt"').first().waitFor();
  await page.keyboard.press("Enter");
  await expect.poll(author.problems).toBe("No problems.");
  await author.replaceLine("main.ts", GAME_LINES.spare, "  // spare");

  // A change to one file is checked against the files that use it.
  await author.replaceLine(
    "rules.ts",
    1,
    'import levels from "./levels.json"; export function points(_: string) { // changed',
  );
  await author.replaceLine("rules.ts", 2, "  return levels.count + levels.size;");
  await expect.poll(author.problems).toMatch(/Expected 1 arguments.*main\.ts:10:/);
  await expect.poll(author.problems).toMatch(/Property 'size' does not exist on type '{ count: number; }'/);

  await author.goTo("main.ts", 10, 67);
  await page.keyboard.press("F12");
  await page.getByRole("tab", { name: "rules.ts", selected: true }).waitFor();
  await author.goTo("main.ts", 4, 6);
  await page.keyboard.press("Control+K");
  await page.keyboard.press("Control+I");
  await page.locator(".monaco-hover").getByText("smVidMode").first().waitFor();
  await page.keyboard.press("Shift+F1");
  await expect.poll(() => page.locator(".help-results details[open]").innerText()).toMatch(/smVidMode\(/);
  await author.goTo("main.ts", 4, 6);
  await page.keyboard.press("F12");
  await page.getByRole("tab", { name: /\.d\.ts$/, selected: true }).waitFor();
  await expect.poll(author.code).toContain("smVidMode(");

  await author.command("New file…");
  await author.answer("Main.ts");
  await page.getByText("main.ts is already there.").waitFor();
  await author.answer("parts/<b>.ts");
  await page.getByText("A name cannot hold").waitFor();
  await author.answer("parts/ś.ts");
  await page.getByRole("tab", { name: "parts/ś.ts", selected: true }).waitFor();
  // AltGr+S, as Windows reports it, is a letter and not Ctrl+S.
  const altGrS = { key: "ś", code: "KeyS", ctrlKey: true, altKey: true, bubbles: true, cancelable: true };
  expect(
    await page.evaluate((init) => document.activeElement.dispatchEvent(new KeyboardEvent("keydown", init)), altGrS),
  ).toBe(true);

  const row = (name) => page.getByRole("treeitem", { name, exact: true });
  await row("levels.json").dragTo(row("parts"));
  await row("parts").press("F2");
  await author.answer("data");
  await expect.poll(() => page.evaluate(() => document.activeElement.ariaLabel)).toBe("data");
  await page.getByRole("tab", { name: "data/ś.ts", selected: true }).waitFor();
  await row("data/ś.ts").press("Delete");
  await author.click("Delete");
  await page.getByRole("tab", { name: "data/ś.ts" }).waitFor({ state: "detached" });
  await dropFiles(page, { "notes.txt": "hello" }, '[role=treeitem][aria-label="data"]');
  await expect.poll(author.code).toBe("hello");
  await dropFiles(page, { "art.dtp": writePack(filesOf({ "a.txt": "a" }), { gzip: true, name: "art.dtp" }) });
  await page.getByText(/art\.dtp: this is not a cart.*a\.txt/).waitFor();
  await author.click("Add as an asset");
  await dropFiles(page, { "broken.dtp": "not a pack at all" });
  await expect.poll(author.notices).toContain("broken.dtp:");
  const files = ["data", "data/levels.json", "data/notes.txt", "art.dtp", "cart.json", "main.ts", "rules.ts"];
  expect(await author.files()).toEqual(files);

  const bar = page.getByRole("separator", { name: "Resize the game" });
  const { x } = await bar.boundingBox();
  await bar.press("ArrowLeft");
  expect((await bar.boundingBox()).x).toBeLessThan(x);
  await author.open("main.ts");
  const background = () =>
    page.locator(".code-view .monaco-editor").evaluate((it) => getComputedStyle(it).backgroundColor);
  const before = await background();
  await author.click("Switch light and dark");
  await expect.poll(background).not.toBe(before);
});

test("the timeline steps and scrubs, and saves the play as a test that passes", async () => {
  const author = await openEditor();
  const { page } = author;
  // It has saves, about which no question may hold up the unseen play that makes the test.
  await author.dropGame({ "rules.ts": `${RULES}import { writeSave } from "smelt";\nwriteSave("visited", true);\n` });
  await author.scoreTo(1);
  await author.click("Pause");
  await page.getByRole("button", { name: "Resume" }).waitFor();
  const paused = await author.frame();
  await author.click("Step forward");
  await expect.poll(author.frame).toBe(paused + 1);
  await author.click("Step back");
  await expect.poll(author.frame).toBe(paused);
  await expect.poll(() => page.locator(".stats").innerText()).toMatch(/ms a frame.*draw call.*MiB of 64/s);

  await page.getByRole("slider", { name: "Timeline" }).fill("1");
  await expect.poll(() => author.exported("score")).toBe(0);
  await author.click("Resume");
  await author.scoreTo(1);
  await author.replaceLine("rules.ts", 2, "  return 10;");
  await author.untilApplied("Patched");
  await author.scoreTo(11);

  // The test expects what the present code makes of both presses, not the 11 on screen.
  await author.click("Save as test");
  await expect.poll(author.code).toContain("score: 20,");
  await page.getByRole("treeitem", { name: /\.smreplay$/ }).click({ button: "right" });
  await page.getByRole("menuitem", { name: "Play" }).click();
  await expect.poll(() => author.exported("score")).toBe(20);
  await author.command("Rename project…");
  await author.answer("Moon Miner");
  await expect.poll(() => page.title()).toContain("Moon Miner");
  await author.command("Duplicate project");
  await expect.poll(() => page.title()).toContain("Moon Miner copy");
  const { files, manifest } = openCart((await downloadCart(author)).bytes, "tally.dtp");
  expect(manifest).toMatchObject({ title: "Moon Miner", id: expect.not.stringMatching(/tally|moon/i) });
  await page.close();
  expect(await runVitestIn(files)).toMatch(/Tests +1 passed/);
});
