import { expect, test } from "vitest";
import { midiOf, note } from "../../../carts/visualiser/test/support.ts";
import { packagePath } from "../../../runner/node/installation.ts";
import { WITH_OPTIONS } from "../../support/carts/options-cart.ts";
import { dropFiles, useBrowser } from "../../support/pages/browser.ts";
import { dropCart, noticeOf, playCart, press, stateOf, statusOf, TURNS_GREEN } from "../../support/pages/player.ts";

// The site is served under a path of its own.
const browser = useBrowser({ server: { folder: packagePath("dist") } });
const CHOSEN = { lives: 7, speed: 1.5, music: false, tint: 0xff00ff00, corner: "bottom right", name: "<i>", map: null };

async function openSite() {
  const page = await browser.newPage();
  await page.goto(browser.url("site/play/"));
  return page;
}

test("the settings panel sets each type of option, refuses bad values, and is remembered for that cart", async () => {
  const page = await openSite();
  const field = (label) => page.getByLabel(label, { exact: true });
  await dropCart(page, WITH_OPTIONS);
  await press(page, "Settings");
  expect(await page.getByRole("dialog").textContent()).toContain("Ships <b>to</b> start with.");
  await field("Lives").fill("10");
  await press(page, "Apply and restart");
  expect(await field("Lives").evaluate((input) => input.validationMessage)).toMatch(/from 1 to 9/);
  await field("Lives").fill("7");
  await field("music").uncheck();
  await field("Pick tint").fill("#00ff00");
  await field("corner").selectOption("bottom right");
  await field("name").fill("<i>");
  await field("map").setInputFiles({ name: "cave.txt", mimeType: "text/plain", buffer: Buffer.from("#.#") });
  await press(page, "Apply and restart");
  await expect.poll(() => stateOf(page)).toEqual({ ...CHOSEN, map: "cave.txt #.#" });

  await page.reload();
  await playCart(page, TURNS_GREEN);
  expect(await page.getByRole("button", { name: "Settings" }).count()).toBe(0);
  await dropCart(page, WITH_OPTIONS);
  await expect.poll(() => stateOf(page)).toEqual(CHOSEN);
  await press(page, "Settings");
  await press(page, "Defaults");
  await press(page, "Apply and restart");
  await expect.poll(() => stateOf(page)).toMatchObject({ lives: 3, music: true, name: "Ada" });
});

test("a dropped MIDI file plays in the visualiser, and stays through a change of settings", async () => {
  const page = await openSite();
  const width = () =>
    page.locator(".screen canvas.shown").evaluate((canvas) => canvas.clientWidth / canvas.clientHeight);
  await dropFiles(page, { "my_tune.mid": midiOf([[note(0, 600_000, 60)]]) });
  await expect.poll(() => page.locator("#title").textContent()).toBe("my tune");
  await press(page, "Settings");
  await expect.poll(() => statusOf(page)).toBe("paused");
  await page.getByLabel("Width").fill("300");
  await press(page, "Apply and restart");
  await expect.poll(width).toBeCloseTo(0.5, 1);
  expect([await statusOf(page), await page.locator("#title").textContent()]).toEqual(["running", "my tune"]);
});

test("a damaged MIDI file is blamed, and not the visualiser", async () => {
  const page = await openSite();
  await dropFiles(page, { "junk.mid": "hello there" });
  await expect.poll(() => noticeOf(page)).toBe("This file cannot be playedjunk.mid: this is not a MIDI file");
});
