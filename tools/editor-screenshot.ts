// Usage: tsx tools/editor-screenshot.ts
// Retakes docs/images/editor.png.
import { launchChromium } from "../runner/node/chromium.ts";
import { serveSite } from "../runner/node/serve/server.ts";
import { fromRoot } from "./build/target.ts";
import { buildTargets } from "./build/targets.ts";

const PLAYED_FRAMES = 150;

await buildTargets(["editor"]);
const [browser, server] = await Promise.all([launchChromium(), serveSite({ port: 0 })]);
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 810 }, colorScheme: "dark" });
  page.setDefaultTimeout(120_000);
  await page.goto(server.url);
  await page.getByRole("button", { name: "Pause" }).waitFor();
  await page.keyboard.press("Enter", { delay: 100 });
  await page.waitForFunction(
    (frames) => Number(document.querySelector(".timeline .frame-number")?.textContent) > frames,
    PLAYED_FRAMES,
  );

  // Follow the first visit's hint, so that the picture shows what an edit does.
  await page.getByRole("button", { name: "Change it" }).click();
  await page.keyboard.type("300");
  await page.getByRole("status", { name: "Last edit" }).getByText("Patched", { exact: true }).waitFor();
  await page.getByText("Saved in this browser").waitFor();
  await page.screenshot({ path: fromRoot("docs/images/editor.png"), animations: "disabled" });
} finally {
  await Promise.all([browser.close(), server.close()]);
}
