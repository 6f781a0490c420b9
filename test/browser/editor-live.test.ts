import { expect, test } from "vitest";
import { useBrowser } from "../support/browser.ts";
import { authorAt, DESKTOP, GAME_LINES } from "../support/editor.ts";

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

  // Start-up code cannot be patched, so the three presses are played again, under the new rules.
  await author.replaceLine("main.ts", GAME_LINES.screen, "sm.smVidMode(80, 60, true);");
  await author.untilApplied("Replayed");
  await expect.poll(() => author.exported("score")).toBe(300);

  // An endless loop costs neither the text nor the play so far.
  await author.replaceLine("main.ts", GAME_LINES.spare, "  while (true);");
  await author.page.locator(".fault").waitFor();
  await author.replaceLine("main.ts", GAME_LINES.spare, "  // mended");
  await author.untilRunning();
  await expect.poll(() => author.exported("score")).toBe(300);

  // Every frame is now slow, and so is the next replay.
  await author.replaceLine("main.ts", GAME_LINES.spare, "  for (let i = 0; i < 3e6; i++);");
  await author.untilApplied("Patched");
  const frame = await author.frame();
  await author.replaceLine("main.ts", GAME_LINES.screen, "sm.smVidMode(32, 24, true);");
  await author.page.locator(".edit-status").getByRole("button", { name: "Cancel" }).click();
  await author.untilApplied("Replayed");
  expect(await author.frame()).toBeLessThan(frame);
});
