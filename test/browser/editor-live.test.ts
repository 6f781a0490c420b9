import { expect, test } from "vitest";
import { useBrowser } from "../support/browser.ts";
import { authorAt, DESKTOP, GAME_LINES } from "../support/editor.ts";

const browser = useBrowser();

test("edits take effect in the running game with its score kept, and the editor says how", async () => {
  const author = authorAt(await browser.newPage(DESKTOP));
  await author.visit(browser.url());
  await author.dropGame();
  await author.scoreTo(1);
  await author.scoreTo(2);

  await author.replaceLine("main.ts", GAME_LINES.speed, "const SPEED = 7;");
  await expect.poll(() => author.exported("speed")).toBe(7);
  await expect.poll(author.editStatus).toContain("Patched");
  expect(await author.exported("score")).toBe(2);

  await author.replaceLine("rules.ts", 2, '  return 100;');
  await author.untilApplied();
  await author.scoreTo(102);

  // Start-up code cannot be patched, so the three presses are played again, under the new rules.
  await author.replaceLine("main.ts", GAME_LINES.screen, "sm.smVidMode(80, 60, true);");
  await expect.poll(author.editStatus).toContain("Replayed");
  await expect.poll(() => author.exported("score")).toBe(300);

  // An endless loop costs neither the text nor the play so far.
  await author.replaceLine("main.ts", GAME_LINES.spare, "  while (true);");
  await author.page.locator(".fault").waitFor();
  await author.replaceLine("main.ts", GAME_LINES.spare, "  // mended");
  await author.untilRunning();
  await expect.poll(() => author.exported("score")).toBe(300);

  // Every frame is now slow, and so is the replay.
  const slow = "sm.smVidMode(64, 48, true); function slow() { for (let i = 0; i < 3e6; i++); }";
  await author.replaceLine("main.ts", GAME_LINES.screen, slow);
  await author.untilApplied();
  await author.replaceLine("main.ts", GAME_LINES.spare, "  slow();");
  await author.untilApplied();
  await author.replaceLine("main.ts", GAME_LINES.screen, slow.replace("64", "32"));
  await author.page.locator(".edit-status").getByRole("button", { name: "Cancel" }).click();
  await expect.poll(author.editStatus).toContain("Restarted");
  await expect.poll(() => author.exported("score")).toBe(0);
});
