import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openCart } from "../../../runner/formats/cart/cart.ts";
import { EditedFolder } from "../../../runner/node/serve/edited-folder.ts";
import { folderRoutes } from "../../../runner/node/serve/routes.ts";
import { downloadOf, dropFiles, useBrowser } from "../../support/pages/browser.ts";
import { authorAt, DESKTOP, GAME, GAME_FILES, GAME_LINES, RULES } from "../../support/pages/editor.ts";
import { serveThriftySite } from "../../support/pages/thrifty-workers.ts";

const browser = useBrowser();

async function newAuthor() {
  const page = await browser.newPage(DESKTOP);
  return authorAt(page);
}

async function downloadedFiles(author) {
  const { bytes } = await downloadOf(author.page, () => author.command("Download .dtp"));
  return openCart(bytes, "download").files;
}

const textOf = (bytes) => new TextDecoder().decode(bytes);

/** Writes a released database as it was then, with none of the editor's code. */
function plantDatabase({ name, version, stores }) {
  const revive = (value) =>
    value.bytes
      ? Uint8Array.from(atob(value.bytes), (char) => char.charCodeAt(0))
      : { ...value, revisions: new Map(value.revisions) };
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(name, version);
    request.onupgradeneeded = () => {
      for (const [storeName, { keyPath, records }] of Object.entries(stores)) {
        const store = request.result.createObjectStore(storeName, { keyPath });
        for (const { key, value } of records) store.put(revive(value), key);
      }
    };
    request.onsuccess = () => resolve(request.result.close());
    request.onerror = () => reject(request.error);
  });
}

test("a project of format 1 opens with its history, and two tabs on it follow each other", async () => {
  const first = await newAuthor();
  const released = JSON.parse(readFileSync(new URL("../../fixtures/released/editor-project-v1.json", import.meta.url)));
  await first.page.goto(browser.url("play/logo.svg"));
  await first.page.evaluate(plantDatabase, released);
  await first.visit(browser.url());
  await expect.poll(() => first.exported("level")).toBe(2);
  expect(await first.page.title()).toContain("Released project");

  const second = authorAt(await first.page.context().newPage());
  await second.visit(first.page.url());
  await second.replaceLine("main.ts", 1, "export const level = 3;");
  await expect.poll(first.code).toContain("level = 3");
  await expect.poll(() => first.exported("level")).toBe(3);

  await first.command("Version history");
  await first.page.getByRole("button", { name: /^First draft/ }).click();
  await first.page.locator(".difference").getByText("level").first().waitFor();
  await first.click("Restore this version");
  await expect.poll(second.code).toContain("level = 1");
  await first.command("Version history");
  await first.page.getByRole("button", { name: /^Before restoring/ }).waitFor();
  await first.page.keyboard.press("Escape");

  // A tab that crashes before its save leaves the edit to the next visit.
  await second.page.clock.install();
  await second.goTo("main.ts", 1);
  await second.page.clock.pauseAt(Date.now() + 60_000);
  await second.page.keyboard.insertText("// typed just before the crash\n");
  await expect.poll(() => first.page.evaluate(() => Object.values(localStorage).join())).toContain("the crash");
  const session = await second.page.context().newCDPSession(second.page);
  await first.page.close();
  await Promise.all([second.page.waitForEvent("crash"), void session.send("Page.crash").catch(() => {})]);
  await second.page.clock.resume().catch(() => {});
  const third = authorAt(await second.page.context().newPage());
  await third.visit(browser.url());
  await expect.poll(third.code).toContain("typed just before the crash");
});

test("a full quota is announced, the work can be downloaded, and saving resumes by itself", async () => {
  const author = await newAuthor();
  const { page } = author;
  const session = await page.context().newCDPSession(page);
  const setQuota = (quotaSize) =>
    session.send("Storage.overrideQuotaForOrigin", { origin: browser.url().slice(0, -1), quotaSize });
  await setQuota(400_000);
  await author.visitBlank(browser.url());
  const odd = {
    "wide.txt": Buffer.from("\ufeffwide\r\ntext", "utf16le"),
    "legacy.txt": Buffer.from("caf\xe9\r\nmixed\nends", "latin1"),
  };
  await author.dropGame(odd);
  await author.open("wide.txt");
  await expect.poll(author.code).toBe("wide\ntext");
  await author.open("legacy.txt");
  await expect.poll(author.code).toBe("café\nmixed\nends");
  await author.untilSaved();

  const noise = Buffer.concat(Array.from({ length: 20 }, () => crypto.getRandomValues(new Uint8Array(60_000))));
  await dropFiles(page, { "noise.bin": noise });
  await page.getByRole("alert").getByText("storage is full").waitFor();
  await author.replaceLine("rules.ts", 2, "  return 7;");
  const files = await downloadedFiles(author);
  expect(textOf(files.get("rules.ts"))).toContain("return 7;");
  for (const [path, bytes] of Object.entries({ ...odd, "noise.bin": noise }))
    expect(bytes.equals(files.get(path))).toBe(true);
  await author.command("Duplicate project");
  await page.getByRole("dialog", { name: "Leave unsaved work?" }).getByRole("button", { name: "Cancel" }).click();

  await setQuota(undefined);
  await author.untilSaved();
  await page.reload();
  await expect.poll(author.code).toContain("return 7;");
  expect(await author.files()).toContain("noise.bin");

  await author.command("My projects");
  await author.click("Delete Tally");
  await author.click("Delete");
  await expect.poll(() => page.locator(".list-row").count()).toBe(1);
  await expect.poll(() => page.title()).not.toContain("Tally");
});

test("with storage blocked the game runs, and nothing is left without a warning", async () => {
  const author = await newAuthor();
  const { page } = author;
  await page.addInitScript(() => {
    const refuse = () => {
      throw new DOMException("Access is denied", "SecurityError");
    };
    for (const name of ["indexedDB", "localStorage"]) Object.defineProperty(window, name, { get: refuse });
  });
  await author.visitBlank(browser.url());
  await author.dropGame();
  await page
    .getByRole("alert")
    .getByText(/not being saved: this browser blocks storage/)
    .waitFor();
  await author.replaceLine("main.ts", GAME_LINES.speed, "const SPEED = 4;");
  await expect.poll(() => author.exported("speed")).toBe(4);
  const [warning] = await Promise.all([page.waitForEvent("dialog"), page.close({ runBeforeUnload: true })]);
  expect(warning.type()).toBe("beforeunload");
  await warning.dismiss();
  expect(textOf((await downloadedFiles(author)).get("main.ts"))).toContain("SPEED = 4");
});

test("a folder is edited on disk, and another editor's changes are followed with neither side lost", async () => {
  const folder = mkdtempSync(join(tmpdir(), "smelt-edit-"));
  const [read, write] = [
    (path) => readFileSync(join(folder, path), "utf8"),
    (path, text) => writeFileSync(join(folder, path), text),
  ];
  for (const [path, text] of Object.entries(GAME_FILES)) write(path, text.replaceAll("\n", "\r\n"));
  const serve = (port) => serveThriftySite({ port, handle: folderRoutes(new EditedFolder(folder, () => {})) });
  let server = await serve(0);
  onTestFinished(() => server.close().finally(() => rmSync(folder, { recursive: true })));
  const author = await newAuthor();
  await author.visit(server.url);

  await author.replaceLine("main.ts", GAME_LINES.speed, "const SPEED = 2;");
  await expect.poll(() => read("main.ts")).toBe(GAME.replace("SPEED = 1", "SPEED = 2").replaceAll("\n", "\r\n"));
  await expect.poll(author.saveState).toBe("Saved on disk");
  write("main.ts", GAME.replace("SPEED = 1", "SPEED = 3"));
  write("new.txt", "from outside");
  await expect.poll(() => author.exported("speed")).toBe(3);
  expect(await author.code()).toContain("SPEED = 3");
  await expect.poll(author.files).toContain("new.txt");

  // While the server is away, both sides change one file.
  await server.close();
  await author.replaceLine("rules.ts", 2, "  return 20;");
  await author.page.getByText("smelt edit is not running").waitFor();
  write("rules.ts", RULES.replace("1", "30"));
  rmSync(join(folder, "new.txt"));
  server = await serve(Number(new URL(server.url).port));
  await author.untilSaved();
  expect(await author.notices()).toContain("rules.theirs.ts");
  expect([read("rules.ts"), read("rules.theirs.ts")]).toEqual([
    expect.stringContaining("20"),
    expect.stringContaining("30"),
  ]);
  expect(await author.files()).not.toContain("new.txt");
  await author.command("Version history…");
  await author.page.getByRole("dialog").getByText("Before files were deleted elsewhere").waitFor();
});
