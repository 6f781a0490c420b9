import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { decodeImage } from "../../../runner/formats/image/decode.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { blankImage } from "../../../runner/formats/image/rgba-image.ts";
import { packagePath } from "../../../runner/node/installation.ts";
import { EditedFolder } from "../../../runner/node/serve/edited-folder.ts";
import { folderRoutes } from "../../../runner/node/serve/routes.ts";
import { useBrowser } from "../../support/pages/browser.ts";
import { authorAt, DESKTOP, GAME, RULES } from "../../support/pages/editor.ts";
import { serveThriftySite } from "../../support/pages/thrifty-workers.ts";

const browser = useBrowser();

const FILES = {
  "main.ts": `${GAME.replace("64, 48", "640, 360")}export const picture = "hero.png";\n`,
  "rules.ts": RULES,
  "hero.png": encodePng(blankImage(6, 3)),
  "test/rules.test.ts": `import { expect, test } from "vitest";
import { points } from "../rules.ts";
test("<b>scores</b>", () => expect(points()).toBe(2));
`,
};

// One test, as starting the editor takes longer than all of these steps.
test("layouts, tabs, search, moves, the formatter, the pixel editor and tests work on a folder", async () => {
  const folder = mkdtempSync(join(tmpdir(), "smelt-room-"));
  for (const [path, data] of Object.entries(FILES)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), data);
  }
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(packagePath("node_modules/vitest"), join(folder, "node_modules/vitest"));
  const server = await serveThriftySite({ handle: folderRoutes(new EditedFolder(folder, () => {})) });
  onTestFinished(() => server.close().finally(() => rmSync(folder, { recursive: true })));
  const page = await browser.newPage({ ...DESKTOP, permissions: ["clipboard-read", "clipboard-write"] });
  const fetched = [];
  page.on("request", (request) => fetched.push(request.url()));
  const author = authorAt(page);
  const onDisk = (path) => expect.poll(() => readFileSync(join(folder, path), "utf8"));
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const pictureWidth = () => expect.poll(async () => (await page.locator("canvas.shown").boundingBox()).width);
  await author.visit(server.url);
  await expect.poll(() => author.exported("speed")).toBe(1);
  await press("F9");

  // The pane is the picture, at a whole scale.
  expect(await page.locator(".game-well").boundingBox()).toMatchObject({ width: 640, height: 360 });
  await press("Shift+F6");
  await pictureWidth().toBe(1280);
  await press("Shift+F6");
  await pictureWidth().toBe(640);
  await page.locator(".middle").getByRole("tab", { name: "Debugger" }).waitFor();
  await press("Shift+F6");

  await press("Control+Shift+F");
  await page.keyboard.insertText("points");
  await page.getByText("5 results in 3 files").waitFor();
  await page.getByLabel("Replace with").fill("worth");
  await author.click("Replace all");
  await author.click("Undo");
  await page.getByText("5 results in 3 files").waitFor();
  await author.click("Regular expression");
  await page.getByLabel("Find", { exact: true }).fill("(return) 1;");
  await page.getByLabel("Replace with").fill("$1   1+0");
  await author.click("Replace all");
  await onDisk("rules.ts").toContain("return   1+0\n");

  await author.open("rules.ts");
  expect(fetched.join()).not.toContain("prettier");
  await press("Shift+Alt+F");
  await onDisk("rules.ts").toContain("  return 1 + 0;\n");
  expect(fetched.join()).toContain("prettier");

  for (const [from, to] of [
    ["rules.ts", "logic/score.ts"],
    ["hero.png", "art/hero.png"],
  ]) {
    await page.getByRole("treeitem", { name: from, exact: true }).press("F2");
    await author.answer(to);
  }
  await author.click("Review");
  await author.click("Replace all");
  await onDisk("main.ts").toMatch(/from "\.\/logic\/score\.ts".*"art\/hero\.png"/s);

  // The test finds the moved file, and fails on its value. Its name stays text.
  await author.command("Run the tests");
  await author.click("Run them");
  await page.locator(".test-status", { hasText: "1 failed (1)" }).waitFor();
  expect(await page.locator(".test-output").innerText()).toMatch(/<b>scores<\/b>.*expected 1 to be 2/s);
  await page.locator(".test-output").getByRole("button", { name: "test/rules.test.ts:3" }).click();
  await page.getByRole("tab", { name: "test/rules.test.ts", selected: true }).waitFor();

  await author.open("art/hero.png");
  await pictureWidth().toBe(320);
  await page.locator(".surface").waitFor();
  // Paint two pixels and their mirror images; copy the left ones, turn them, and move them down.
  await press("v", "Space+ArrowDown", "v", "m", "Space+ArrowUp", "Control+c", "Escape", "Control+v");
  await page.locator(".marquee").waitFor();
  await press("z", "ArrowRight", "ArrowRight", "ArrowDown", "ArrowDown");
  await author.click("Image");
  await page.getByRole("menuitem", { name: "Resize the canvas…" }).click();
  await page.keyboard.insertText("7");
  await press("Enter");
  const pixels = () => new Uint32Array(decodeImage(readFileSync(join(folder, "art/hero.png")), "a").data.buffer);
  const rows = () =>
    [...pixels()]
      .map((pixel) => (pixel ? "#" : "."))
      .join("")
      .match(/.{7}/g);
  await expect.poll(rows).toEqual(["#....#.", "#....#.", "..##..."]);

  await author.open("main.ts");
  await page.setViewportSize({ width: 780, height: 720 });
  await page
    .getByRole("button", { name: "All open files" })
    .getByText(/^\+\d$/)
    .click();
  await page.getByRole("menuitem", { name: "Close the others" }).click();
  expect(await page.locator(".tab-strip [role=tab]").allInnerTexts()).toEqual(["main.ts"]);
});
