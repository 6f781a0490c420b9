import { expect, onTestFinished, test } from "vitest";
import { openCart } from "../../../runner/formats/cart/cart.ts";
import { downloadOf, dropFiles, useBrowser } from "../../support/pages/browser.ts";
import { authorAt, DESKTOP, GAME_FILES, GAME_LINES } from "../../support/pages/editor.ts";
import { serveThriftySite } from "../../support/pages/thrifty-workers.ts";

const browser = useBrowser();

const SAVE = ["smelt-console/saves/tally", '{"format":"smelt-saves","version":1,"entries":[["best","7"]]}'];

test("the hosted editor works with its server gone, and a backup brings back what the browser has cleared", async () => {
  let server = await serveThriftySite();
  onTestFinished(() => server?.close());
  const { url } = server;
  const page = await browser.newPage({ ...DESKTOP, serviceWorkers: "allow" });
  await page.addInitScript(() => {
    navigator.storage.persist = async () => {
      window.hasAskedToPersist = true;
      return false;
    };
  });
  const author = authorAt(page);
  await author.visitBlank(url);
  await author.dropGame();
  await page.waitForFunction(() => navigator.serviceWorker.controller, undefined, { timeout: 90_000 });
  await server.close();
  server = undefined;

  await author.visit(url);
  await author.untilRunning();
  await author.replaceLine("main.ts", GAME_LINES.speed, "const SPEED = 2;");
  await expect.poll(() => author.exported("speed")).toBe(2);
  await expect.poll(() => page.evaluate(() => window.hasAskedToPersist)).toBe(true);
  const app = await downloadOf(page, () => author.command("Export as a web app"));
  expect(() => openCart(app.bytes, app.name)).toThrow("tally.zip: this is an exported game");
  const picture = await downloadOf(page, () => author.command("Export as a picture"));
  expect(openCart(picture.bytes, picture.name).program.code).toContain("SPEED = 2");

  await page.evaluate(([key, text]) => localStorage.setItem(key, text), SAVE);
  await author.click("The browser may clear it. Back up…");
  const backup = await downloadOf(page, () => author.click("Back up"));
  const restore = () => dropFiles(page, { [backup.name]: backup.bytes }, ".code-view");
  await restore();
  await expect.poll(author.notices).toContain("Restored 0 projects and 0 saves. Already here: 2 projects.");

  // As a browser would. The open project is saved again, so that one is changed.
  await page.evaluate(async () => {
    localStorage.clear();
    await new Promise((onsuccess) => Object.assign(indexedDB.deleteDatabase("smelt-editor"), { onsuccess }));
  });
  await author.replaceLine("main.ts", GAME_LINES.speed, "const SPEED = 3;");
  await expect.poll(() => author.exported("speed")).toBe(3);
  await restore();
  await expect.poll(author.notices).toContain("Restored 2 projects and 1 save. 1 had changed here");
  expect(await page.evaluate(([key]) => localStorage.getItem(key), SAVE)).toBe(SAVE[1]);
  await author.command("My projects");
  await page.getByRole("button", { name: /^Tally \(from a backup\)/ }).click();
  await expect.poll(() => author.exported("speed")).toBe(2);
});

// No test can work the system's folder dialog, so it is answered with a folder of the browser's private file system.
test("the hosted editor works on a folder, with its packages, in both directions", async () => {
  const page = await browser.newPage(DESKTOP);
  await page.addInitScript(() => {
    const locate = async (path) => {
      let folder = await navigator.storage.getDirectory();
      for (const name of path.split("/").slice(0, -1)) folder = await folder.getDirectoryHandle(name, { create: true });
      return [folder, path.split("/").at(-1)];
    };
    window.showDirectoryPicker = async () => (await locate(`${window.picked}/`))[0];
    window.readFile = async (path) => {
      const [folder, name] = await locate(path);
      return (await (await folder.getFileHandle(name)).getFile()).text();
    };
    window.writeFiles = async (files) => {
      for (const [path, text] of Object.entries(files)) {
        const [folder, name] = await locate(`tally/${path}`);
        const stream = await (await folder.getFileHandle(name, { create: true })).createWritable();
        await stream.write(text);
        await stream.close();
      }
    };
  });
  const author = authorAt(page);
  const pick = async (name) => {
    await page.evaluate((picked) => Object.assign(window, { picked }).picked, name);
    await author.command("Work in a folder");
  };
  await author.visitBlank(browser.url());
  await page.evaluate((files) => writeFiles(files), {
    ...GAME_FILES,
    "rules.ts": 'export { points } from "points";',
    "node_modules/points/package.json": '{ "main": "index.js" }',
    "node_modules/points/index.js": "export const points = () => 5;",
    "node_modules/unused/package.json": "{}",
    ".git/config": "",
  });
  await pick("tally");
  await expect.poll(author.saveState).toBe("Saved in the folder tally");
  expect(await page.locator(".storage-warning").isVisible()).toBe(false);
  await expect.poll(() => author.exported("speed")).toBe(1);
  await author.scoreTo(5);

  await author.replaceLine("main.ts", GAME_LINES.speed, "const SPEED = 2;");
  await expect.poll(() => page.evaluate(() => readFile("tally/main.ts").catch(() => ""))).toContain("SPEED = 2");
  await page.evaluate(async () => writeFiles({ "main.ts": (await readFile("tally/main.ts")).replace("= 2", "= 4") }));
  await expect.poll(() => author.exported("speed")).toBe(4);

  await pick("empty");
  await author.click("Copy it there");
  await expect.poll(author.saveState).toBe("Saved in the folder empty");
  expect(await page.evaluate(() => readFile("empty/main.ts"))).toContain("SPEED = 4");
  await page.reload();
  await expect.poll(author.saveState).toBe("Saved in the folder empty");
});
