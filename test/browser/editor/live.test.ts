import { expect, test } from "vitest";
import { useBrowser } from "../../support/pages/browser.ts";
import { authorAt, DESKTOP, GAME_LINES } from "../../support/pages/editor.ts";

const browser = useBrowser();

test("edits take effect in the running game with its score kept, and the editor says how", async () => {
  const author = authorAt(await browser.newPage(DESKTOP));
  await author.visitBlank(browser.url());
  await author.dropGame();
  await author.scoreTo(1);
  await author.scoreTo(2);

  await author.replaceLine("main.ts", GAME_LINES.speed, "const SPEED = 7;");
  await expect.poll(() => author.exported("speed")).toBe(7);
  await author.untilApplied("Patched");
  expect(await author.exported("score")).toBe(2);

  await author.replaceLine("rules.ts", 2, "  return 100;");
  await author.untilApplied("Patched");
  await author.scoreTo(102);

  // Start-up code cannot be patched. The game goes on until the author asks for a replay, and that can be undone.
  await author.replaceLine("main.ts", GAME_LINES.screen, "sm.smVidMode(80, 60, true);");
  await author.untilApplied("Needs a replay");
  await author.untilRunning();
  await author.click("Replay");
  await author.untilApplied("Replayed");
  await expect.poll(() => author.exported("score")).toBe(300);
  await author.click("Undo replay");
  await author.untilApplied("Needs a replay");
  await expect.poll(() => author.exported("score")).toBe(102);
  await author.click("Save as test");
  await expect.poll(author.notices).toContain("differs from the patched game in the export “state”");

  // A replay made while scrubbed back keeps the later frames.
  await author.click("Pause");
  await author.page.getByRole("button", { name: "Resume" }).waitFor();
  const timeline = author.page.getByRole("slider", { name: "Timeline" });
  const last = await author.frame();
  await timeline.fill(`${last - 5}`);
  await expect.poll(author.frame).toBe(last - 5);
  await author.click("Replay");
  await expect.poll(author.editStatus).toContain(`Replayed your ${last - 5} frames`);
  expect([await author.frame(), await timeline.getAttribute("max")]).toEqual([last - 5, `${last}`]);
  await author.click("Resume");

  // An edit that fails is taken out again, and the game goes on.
  await author.replaceLine("main.ts", GAME_LINES.spare, "  sm.list.pop();");
  await author.untilApplied("Not applied");
  await expect.poll(author.problems).toMatch(/TypeError/);
  await author.untilRunning();

  // Every frame is now slow, and so is a replay. Cancelling it loses nothing.
  await author.replaceLine("main.ts", GAME_LINES.spare, "  for (let i = 0; i < 2e6; i++);");
  await author.untilApplied("Patched");
  const frame = await author.frame();
  await author.click("Replay");
  await author.page.getByRole("progressbar", { name: "Replay" }).waitFor();
  await author.click("Cancel");
  await expect.poll(author.editStatus).toContain("the game is as it was");
  expect(await author.frame()).toBeGreaterThanOrEqual(frame);
  expect(await author.exported("score")).toBe(300);
});

test("the game follows a number and a colour while they are dragged", async () => {
  const author = authorAt(await browser.newPage(DESKTOP));
  const { page } = author;
  await author.visitBlank(browser.url());
  await author.dropGame();
  await author.open("main.ts");
  const pressOn = async (locator) => {
    const { x, y, width, height } = await locator.boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    return { x: x + width / 2, y: y + height / 2 };
  };

  await page
    .locator(".view-line", { hasText: /const\sSPEED/ })
    .getByText("1", { exact: true })
    .click();
  const handle = await pressOn(page.locator(".number-handle"));
  await page.mouse.move(handle.x + 22, handle.y, { steps: 3 });
  await expect.poll(() => author.exported("speed")).toBe(6);
  await page.mouse.up();
  await page.keyboard.press("Control+Z");
  await expect.poll(() => author.exported("speed")).toBe(1);

  await author.replaceLine("main.ts", GAME_LINES.speed, "const SPEED = 0xff000000;");
  await page
    .locator(".colour-swatch.colour-4278190080")
    .first()
    .click({ position: { x: 5, y: 8 } });
  const field = await pressOn(page.locator(".colour-field"));
  await page.mouse.move(field.x + 200, field.y - 100, { steps: 3 });
  await expect.poll(() => author.exported("speed")).toBe(0xffff0000);
  await page.mouse.up();
});
