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

  // The author can ask for a replay. One made while scrubbed back keeps the later frames.
  await author.replaceLine("rules.ts", 2, "  return 200;");
  await author.untilApplied("Patched");
  await author.click("Pause");
  await author.page.getByRole("button", { name: "Resume" }).waitFor();
  const timeline = author.page.getByRole("slider", { name: "Timeline" });
  const last = await author.frame();
  await timeline.fill(`${last - 5}`);
  await expect.poll(author.frame).toBe(last - 5);
  await author.click("Replay");
  await author.untilApplied("Replayed");
  await expect.poll(() => author.exported("score")).toBe(600);
  await author.replaceLine("main.ts", GAME_LINES.screen, "oops();");
  await expect.poll(author.problems).toMatch(/oops.* is not defined/);
  await author.replaceLine("main.ts", GAME_LINES.screen, "sm.smVidMode(80, 60, true);");
  await expect.poll(author.editStatus).toContain(`Replayed your ${last - 5} frames`);
  expect([await author.frame(), await timeline.getAttribute("max")]).toEqual([last - 5, `${last}`]);
  await author.click("Resume");

  // New state is set by code that has had its turn. The patched game would fail for lack of it, so it is replayed.
  await author.replaceLine("rules.ts", 2, "  return 100;");
  await author.untilApplied("Patched");
  await author.replaceLine("main.ts", GAME_LINES.spare, "  if (!state.score) sm.l = []; sm.l.pop();");
  await expect.poll(author.editStatus).toMatch(/Replayed.*had not set l/s);
  await author.untilRunning();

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
