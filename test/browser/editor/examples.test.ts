import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../../runner/node/installation.ts";
import { SHELF_FOLDER, SHELF_INDEX } from "../../../runner/site/shelf.ts";
import { useBrowser } from "../../support/pages/browser.ts";
import { authorAt, DESKTOP } from "../../support/pages/editor.ts";

const browser = useBrowser({ checksTypes: true });

const readShelf = () => JSON.parse(readFileSync(packagePath(`dist/site/${SHELF_FOLDER}${SHELF_INDEX}`), "utf8"));

async function openEditor() {
  const author = authorAt(await browser.newPage(DESKTOP));
  await author.visitBlank(browser.url());
  return author;
}

async function startFrom(author, { title }) {
  await author.click("Examples");
  await author.page.locator(".templates button", { has: author.page.getByText(title, { exact: true }) }).click();
  await expect.poll(() => author.page.title()).toContain(title);
  await author.untilRunning();
}

test("an author plays the platformer to a score, then changes its speed and its update, and keeps the score", async () => {
  const author = await openEditor();
  const { keyboard } = author.page;
  const lines = readFileSync(packagePath("carts/platformer/main.ts"), "utf8").split("\n");
  async function patch(start, text) {
    await author.replaceLine("main.ts", lines.findIndex((line) => line.startsWith(start)) + 1, text);
    await author.untilApplied("Patched");
  }
  await startFrom(
    author,
    readShelf().find(({ name }) => name === "platformer"),
  );
  await keyboard.down("ArrowRight");
  await expect.poll(() => author.exported("score")).toBeGreaterThan(0);
  await keyboard.up("ArrowRight");

  await patch("const JUMP", "const JUMP = 400;");
  const score = await author.exported("score");
  expect(score).toBeGreaterThan(0);
  await patch("const SPEED", "const SPEED = 13;");
  await patch("  else game.seconds +=", "  else game.coins = 1000 + SPEED;");
  await expect.poll(() => author.exported("coins")).toBe(1013);
  expect(await author.exported("score")).toBe(score);
  await patch("const SPEED", "const SPEED = 21;");
  await expect.poll(() => author.exported("coins")).toBe(1021);
});

test("every example opens, runs and has no type errors", { timeout: 300_000 }, async () => {
  const author = await openEditor();
  for (const example of readShelf()) {
    await startFrom(author, example);
    await author.click("Pause");
    // An error of our own shows that checking happens at all.
    await author.command("New file…");
    await author.answer("last.ts");
    await author.page.getByRole("tab", { name: "last.ts", selected: true }).waitFor();
    await author.page.keyboard.insertText("planted;");
    await author.untilTypesChecked();
    expect(await author.problems(), example.name).toMatch(/^Cannot find name 'planted'\.\s*last\.ts:1:1$/);
  }
});
