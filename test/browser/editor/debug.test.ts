// With SMELT_PICTURES set to a folder, these also save the pictures of docs/debugging.md, in both themes.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packFiles, readPack } from "../../../runner/formats/archive/dtp.ts";
import { EXPORT_TEMPLATE } from "../../../runner/formats/cart/exported-page.ts";
import { readCart } from "../../../runner/node/cart-source/read-cart.ts";
import { packagePath } from "../../../runner/node/installation.ts";
import { dropFiles, useBrowser } from "../../support/pages/browser.ts";
import { authorAt, DESKTOP, GAME_FILES, packOf } from "../../support/pages/editor.ts";

const browser = useBrowser({ fullRate: true });

/** Opens a cart in the editor, and gives what a person does and sees there to debug it. */
async function debugging(files) {
  const page = await browser.newPage({ ...DESKTOP, colorScheme: "dark" });
  const author = authorAt(page);
  await author.visitBlank(browser.url());
  // This layout has no file tree.
  await page.getByRole("radio", { name: "Debug" }).click();
  author.open = author.command;
  await dropFiles(page, { "game.dtp": packOf(files) }, ".code-view");
  const panel = (name) => page.getByRole("tabpanel", { name, exact: true });
  const lineOf = (file, text) => files[file].split("\n").findIndex((line) => line.includes(text)) + 1;
  const person = {
    ...author,
    panel,
    tab: (name) => page.getByRole("tab", { name }).click(),
    row: (name, key) =>
      panel(name)
        .locator(".value-row", { has: page.locator(".key").getByText(key, { exact: true }) })
        .first(),
    value: (key) => person.row("Debugger", key).locator(".value").innerText(),
    async act(name, key, action) {
      await person.row(name, key).hover();
      await person.row(name, key).getByRole("button", { name: action }).click();
    },
    /** Waits until the debugger shows the line with that text, and gives the frame. */
    async untilAt(file, text) {
      const top = page.getByRole("group", { name: "Call stack" }).locator("small");
      await expect
        .poll(async () => (await top.allInnerTexts())[0] ?? (await author.notices()), { timeout: 60_000 })
        .toBe(`${file}:${lineOf(file, text)}`);
      return Number((await page.locator(".debugger-frame").innerText()).replace("Frame ", ""));
    },
    async clickMargin(file, text, button = "left") {
      await author.goTo(file, lineOf(file, text));
      const number = page.locator(".line-numbers").getByText(`${lineOf(file, text)}`, { exact: true });
      const { x, y } = await number.boundingBox();
      await page.mouse.click(x - 9, y + 9, { button });
    },
    async picture(name) {
      for (const colorScheme of process.env.SMELT_PICTURES ? ["light", "dark"] : []) {
        await page.emulateMedia({ colorScheme });
        await page.waitForTimeout(300);
        await page.screenshot({ path: join(process.env.SMELT_PICTURES, `debug-${name}-${colorScheme}.png`) });
      }
    },
  };
  return person;
}

/** Survivors, in play from its first frame, with a small crowd and no menus, and with faults planted in it. */
async function survivorsWith(...faults) {
  const { files: bytes } = await readCart(packagePath("test/fixtures/workloads/survivors"));
  const files = Object.fromEntries(
    [...bytes].map(([path, data]) => [path, path.endsWith(".ts") ? new TextDecoder().decode(data) : data]),
  );
  const common = [
    ["main.ts", 'go("title");', 'go("play");'],
    ["config.ts", "ENEMY_COUNT = 500", "ENEMY_COUNT = 12"],
    ["entities.ts", "5 + this.level * 10", "5000"],
  ];
  for (const [file, from, to] of [...common, ...faults]) {
    expect(files[file]).toContain(from);
    files[file] = files[file].replace(from, to);
  }
  return debugging(files);
}

test("a NaN is traced back to where it was born, 300 frames before it showed", async () => {
  const person = await survivorsWith(
    // The frames are played in real time, and showing each would take longer than running it.
    ["screen.ts", "sm.smInit();", "sm.smInit();\nsm.smSetFPS(180);"],
    ["entities.ts", "  invulnerable = 0;\n", "  invulnerable = 0;\n  age = 0;\n  blessing = 0;\n"],
    [
      "entities.ts",
      "    this.heal(dt);\n",
      "    this.heal(dt);\n    if (++this.age === 30) this.blessing = 50 * (this.xp / world.kills);\n    if (this.age === 330) this.heal(this.blessing);\n",
    ],
  );
  const { page } = person;
  await person.panel("Exports").getByRole("searchbox").fill("NaN");
  await person.row("Exports", "state.world.player.hp").waitFor({ timeout: 90_000 });
  await person.act("Exports", "state.world.player.hp", "Where did this become NaN?");
  expect(await person.untilAt("entities.ts", "heal(n: number)")).toBe(330);
  await person.act("Debugger", "n", "Where did this become NaN?");
  await person.untilAt("entities.ts", "this.heal(this.blessing)");
  await person.row("Debugger", "this").click();
  await person.act("Debugger", "blessing", "Where did this become NaN?");
  expect(await person.untilAt("entities.ts", "this.xp / world.kills")).toBe(30);
  expect([await person.frame(), await person.value("blessing")]).toEqual([30, "0"]);
  await person.panel("Debugger").getByRole("textbox").fill("[this.xp, world.kills]");
  await page.keyboard.press("Enter");
  expect(await person.value("[this.xp, world.kills]")).toBe("[ 0, 0 ]");
  await person.picture("nan");

  await person.clickMargin("entities.ts", "this.reload -= dt", "right");
  await page.getByRole("menuitem", { name: "Print an expression here…" }).click();
  await person.answer("this.hp");
  await person.click("First NaN");
  expect(await person.untilAt("entities.ts", "this.reload -= dt")).toBe(330);
  expect((await page.locator(".print-row").allInnerTexts()).slice(0, 2).join().replace(/\s+/g, " ")).toMatch(
    /^329 [\d.]+,330 NaN$/,
  );
  await person.picture("print");
});

test("a click on a sprite in the wrong place leads to the line that drew it", async () => {
  const person = await survivorsWith([
    "entities.ts",
    "hero.render(this.x, this.y,",
    "hero.render(this.x + this.magnet, this.y,",
  ]);
  const { page } = person;
  await expect.poll(() => page.title()).toContain("Survivors");
  await person.untilRunning();
  await person.click("Pause");
  await page.locator(".game-pane.paused").waitFor();
  const { x, y, width, height } = await page.locator("canvas.shown").boundingBox();
  await page.mouse.click(x + (width * (320 + 90)) / 640, y + height / 2);
  await person.untilAt("entities.ts", "hero.render");
  // The lights are drawn over everything, and are listed, but are not what was asked about.
  expect(await page.getByRole("group", { name: "Drawn in this pixel" }).innerText()).toMatch(
    /light\.ts[\s\S]*entities\.ts/,
  );
  await page.locator(".view-line", { hasText: "hero.render" }).getByText("magnet").hover();
  await page.locator(".monaco-hover", { hasText: /this\.magnet\s=\s90/ }).waitFor();
  await person.picture("pixel");
});

test("a spike in the graph is the flow field, and one click makes that fast", async () => {
  const person = await survivorsWith(["level.ts", "FIELD_RANGE = 24", "FIELD_RANGE = 200"]);
  const { page } = person;
  await expect.poll(() => page.title()).toContain("Survivors");
  await person.untilRunning();
  await page.locator(".game-screen").click();
  const from = await person.frame();
  await page.keyboard.down("d");
  await expect.poll(person.frame).toBeGreaterThan(from + 35);
  await page.keyboard.up("d");
  await person.click("Pause");
  await person.tab("Profiler");
  const bars = page.locator(".profiler .frame-graph .code path[d*=M]");
  const tallest = await bars.evaluate((path) => {
    const found = [...path.getAttribute("d").matchAll(/M(\d+) \S+?v-([\d.]+)/g)].map(([, column, size]) => [
      +column,
      +size,
    ]);
    return (found.sort((a, b) => b[1] - a[1])[0][0] + 0.5) / path.ownerSVGElement.viewBox.baseVal.width;
  });
  const { x, y, width } = await page.locator(".profiler .frame-graph").boundingBox();
  await page.mouse.click(x + tallest * width, y + 30);
  const rows = page.getByRole("table", { name: "Functions" }).locator("tbody tr:has(.cost-name)");
  await rows.first().waitFor();
  expect(await rows.first().innerText()).toMatch(/^FlowField\.update\s*level\.ts/);
  await page.locator(".line-cost.hot").first().waitFor();
  await person.picture("profile");
  await person.click("Flame chart");
  await page.locator(".flame", { hasText: "FlowField.update" }).waitFor();
  await person.picture("flame");
  await person.click("Draw calls");
  expect(await page.getByRole("table", { name: "Draw calls" }).innerText()).toMatch(/Another .*texture/);
  await person.picture("splits");

  await person.click("Functions");
  await rows.first().getByRole("button", { name: "Make fast" }).click();
  await page.locator(".profile-gain").waitFor({ timeout: 90_000 });
  expect(await page.locator(".profile-gain").innerText()).toMatch(
    /FlowField\.update took [\d.]+ ms, and now takes [\d.]+ ms/,
  );
  expect(await person.code()).toContain('"use fast";');
  expect(await rows.filter({ hasText: "FlowField.update" }).locator(".fast-badge").count()).toBe(1);
  await person.picture("fast");
});

test("a breakpoint stops the game; steps, log lines, changed values and faults lead through it", async () => {
  const rules = `export function points(): number {
  const worth = 1;
  console.log("scored", worth);
  return worth;
}
`;
  const main = GAME_FILES["main.ts"].replace("// spare line", "if (state.score > 50) state.missing.size++;");
  const person = await debugging({ ...GAME_FILES, "main.ts": main, "rules.ts": rules });
  const { page } = person;
  await expect.poll(() => person.exported("speed")).toBe(1);
  await person.scoreTo(1);
  await person.clickMargin("rules.ts", "const worth");
  await page.locator(".line-mark.breakpoint").waitFor();
  await page.locator(".game-screen").click();
  await page.keyboard.press("Space", { delay: 40 });
  const second = await person.untilAt("rules.ts", "const worth");
  await page.keyboard.press("Shift+F7");
  await expect.poll(() => person.untilAt("rules.ts", "const worth")).toBeLessThan(second);
  await person.click("Next hit");
  await expect.poll(() => person.untilAt("rules.ts", "const worth")).toBe(second);
  await person.click("Step back out");
  await person.untilAt("main.ts", "points()");
  await page.locator(".log-row", { hasText: "scored" }).click();
  expect(await person.untilAt("rules.ts", "console.log")).toBeLessThan(second);

  await page.keyboard.press("F10");
  await person.untilAt("rules.ts", "return worth");
  await person.act("Debugger", "worth", "Change the value");
  await page.keyboard.insertText("99");
  await page.keyboard.press("Enter");
  await expect.poll(() => person.value("worth")).toBe("99");
  await person.picture("breakpoint");
  await person.click("Next hit");
  await person.untilAt("main.ts", "state.missing");
  expect(await page.locator(".debugger-note").innerText()).toContain("TypeError");
  await person.picture("fault");
  await page.keyboard.press("Shift+F10");
  await person.untilAt("main.ts", "state.score > 50");
});

test("the player and exports carry none of the debugger", () => {
  const read = (path) => readFileSync(packagePath("dist/site", path), "latin1");
  const words = /quickjs-debug|no value yet/;
  expect(read("play/live-console.js")).toMatch(words);
  for (const path of ["play/console.js", "play/page.js"]) expect(read(path)).not.toMatch(words);
  const packed = Buffer.from(/[A-Za-z0-9+/]{10000}[^"'<\s]*/.exec(read(EXPORT_TEMPLATE))[0], "base64");
  const paths = [...packFiles(readPack(packed, "the console")).keys()];
  expect(paths.filter((path) => path.includes("quickjs"))).toEqual(["firmware/quickjs.wasm"]);
});
