import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { decodeText } from "../../../runner/base/text.ts";
import { packFiles, readPack, writePack } from "../../../runner/formats/archive/dtp.ts";
import { decodeImage } from "../../../runner/formats/image/decode.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { blankImage } from "../../../runner/formats/image/rgba-image.ts";
import { artistWith, pixelsOn, probingGame } from "../../support/graphics/artist.ts";
import { BUILT_IN } from "../../support/inputs/fonts.ts";
import { readOriginal, testWithOriginals } from "../../support/inputs/original-files.ts";
import { filesOf } from "../../support/machine.ts";
import { useBrowser } from "../../support/pages/browser.ts";
import { DESKTOP } from "../../support/pages/editor.ts";

const browser = useBrowser();

const [RED, YELLOW] = [0xff452fd6, 0xff5ce0ff];
const fixture = (path) => readFileSync(new URL(`../../fixtures/${path}`, import.meta.url));
const pack = (files, gzip = false) => writePack(filesOf(files), { gzip });
const membersOf = (bytes) => packFiles(readPack(bytes, "pack"));
const metaOf = (anm) => decodeText(membersOf(anm).get("content.meta"), "content.meta");

test("an image is made and painted, a sound is generated, and both reach the running game", async () => {
  const main = probingGame("firstPixel(heroTexture)", "sm.smSFXGetLengthd(zapSound)");
  const author = await artistWith(browser, { "main.ts": main });
  const { page } = author;
  await author.command("New image");
  for (const side of ["Width", "Height"]) await page.getByLabel(side).fill("6");
  await author.answer("hero");
  await expect.poll(author.facts).toContain("6 × 6 PNG");
  const loadImage = await author.copyCode("load");
  await author.command("New sound effect");
  await author.answer("zap.wav");
  await author.click("Jump");
  const jump = await author.shown(".sliders").innerText();
  await author.click("Mutate");
  expect(await author.shown(".sliders").innerText()).not.toBe(jump);
  await author.pasteCode(loadImage + (await author.copyCode("load")));
  await author.until("a", 0);
  await author.scoreTo(1);

  await author.open("zap.wav");
  await author.click("Coin");
  for (const [name, value] of Object.entries({ Sustain: "1", Decay: "0.5" })) {
    await page.getByRole("slider", { name: `Envelope: ${name}` }).fill(value);
  }
  // jsfxr gives a stage of the envelope 100,000 samples times the square of its setting.
  await expect.poll(() => author.exported("b")).toBeCloseTo(125_000, -1);
  await author.untilApplied("Assets swapped");

  await author.open("hero.png");
  await author.colour("#d62f45");
  await author.choose("radio", "Rectangle");
  await author.drag([0, 0], [5, 5], [4, 4]);
  await author.until("a", RED);
  await author.colour("#ffe05c");
  await page.keyboard.press("g");
  await author.drag([2, 2]);
  await author.choose("radio", "Line");
  await author.drag([5, 0], [5, 5]);
  await author.choose("radio", "Eraser");
  await author.drag([0, 0], [1, 0]);
  await author.until("a", 0);
  await page.keyboard.press("Control+z");
  await author.until("a", RED);
  await author.click("Redo");
  await author.choose("radio", "Colour picker");
  await author.drag([2, 4]);
  // The picker has handed over to the pencil, and the keys go on from where it was.
  for (const key of ["ArrowDown", "Space+ArrowLeft"]) await page.keyboard.press(key);
  await author.untilApplied("Assets swapped");
  expect(await author.exported("score")).toBe(1);

  await author.choose("tab", "zap.wav");
  await author.click("Close zap.wav");
  await author.open("zap.wav");
  expect(await page.getByRole("slider", { name: "Envelope: Decay" }).inputValue()).toBe("0.5");
  const { data } = decodeImage((await author.savedFiles()).get("hero.png"), "hero.png");
  const inks = [...new Uint32Array(data.buffer)].map((pixel) => ({ 0: ".", [RED]: "R", [YELLOW]: "y" })[pixel]);
  expect(inks.join("").match(/.{6}/g)).toEqual(["..RRRy", "RyyyRy", "RyyyRy", "RyyyRy", "RRRRRy", ".RR..y"]);
});

test("an .anm is made from an image, cut, animated and painted, and the game follows", async () => {
  const image = blankImage(32, 16);
  const pixels = new Uint32Array(image.data.buffer);
  for (let y = 0; y < 8; y++) pixels.fill(RED, y * 32, y * 32 + 8).fill(YELLOW, y * 32 + 8, y * 32 + 24);
  const main = probingGame('firstPixel(foesSheet.getTextureInfo("boss").tex)', 'foesSheet.getAnimationInfo("walk").fc');
  const author = await artistWith(browser, { "foes.png": encodePng(image), "main.ts": main });
  const { page } = author;
  await author.open("foes.png");
  await author.click("Make .anm");

  // The image holds still if its pane shrinks during a drag, as it does when an error opens the panel below.
  const shrinkPane = () => page.setViewportSize({ ...DESKTOP.viewport, height: 620 });
  await author.drag([2, 9], shrinkPane, [9, 13]);
  await page.setViewportSize(DESKTOP.viewport);
  await author.type("Name", "boss");
  await author.drag([5, 11], [15, 12]);
  await author.drag([19.5, 12], [22.5, 12]);
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Shift+ArrowUp");
  await author.click("Add sprite");
  await author.type("Name", "boss");
  await page.getByText("boss is taken.").waitFor();
  await author.click("Delete the selected sprites");
  await page.keyboard.press("Control+z");
  await expect.poll(author.facts).toContain("2 sprites");
  await page.keyboard.press("Control+y");

  await author.choose("tab", "Grid");
  await author.drag([0, 0], [7, 7]);
  await author.click("Slice into 3 sprites");
  await author.click("Animate");
  await author.type("Name", "walk");
  await author.type("Steps", "10");
  await page.getByRole("combobox", { name: "Plays" }).selectOption("Back and forth");
  const playing = async () => (await pixelsOn(page.getByRole("img", { name: "walk, playing" })))[0];
  for (const colour of [RED, YELLOW, RED]) await expect.poll(playing, { interval: 20 }).toBe(colour);

  await author.pasteCode((await author.copyCode("load")) + (await author.copyCode("use")));
  await author.until("b", 3);
  await author.scoreTo(1);
  await author.open("foes.anm");
  await author.drag([15, 12]);
  await author.until("b", 4);
  await author.choose("option", "Frame 4");
  await author.click("Move the frame earlier");
  await author.type("Steps", "3");
  await author.choose("option", "Frame 2");
  await page.keyboard.press("Delete");
  await author.until("b", 3);
  await author.untilApplied("Assets swapped");

  await author.click("Paint");
  await author.colour("#ffe05c");
  await author.drag([0, 0]);
  await author.until("a", YELLOW);
  await author.untilApplied("Assets swapped");
  expect(await author.exported("score")).toBe(1);
  expect(metaOf((await author.savedFiles()).get("foes.anm")).split("\n")).toEqual([
    "S,boss,foes.png,11,10,11,4",
    "S,tile1,foes.png,0,0,8,8",
    "S,tile2,foes.png,8,0,8,8",
    "S,tile3,foes.png,16,0,8,8",
    "A,walk,bidi",
    "F,foes.png,0,0,8,8,10",
    "F,foes.png,11,10,11,4,3",
    "F,foes.png,16,0,8,8,10",
    "E",
    "",
  ]);
});

test("packs open inside packs, their files are previewed and extracted, and damage is explained", async () => {
  const png = encodePng(blankImage(4, 4));
  const inner = pack({
    "a.jpg": fixture("images/baseline.jpg"),
    "a.ogg": fixture("sound/sox.ogg"),
    "a.woff": BUILT_IN,
  });
  const damaged = {
    "cut.png": [png.subarray(0, 40), /cut\.png: .*(truncated|corrupt)/],
    "song.mp3": ["ID3 and so on", /song\.mp3: it has a tag and no sound/],
    "cut.ttf": [BUILT_IN.subarray(0, 300), /cut\.ttf: the font is/],
    "cut.dtp": [inner.subarray(0, 200), /cut\.dtp: it is truncated/],
    "typo.anm": [pack({ "a.png": png, "content.meta": "S,<b>,a.png,0,0,4,x" }), /typo\.anm\/content\.meta:1: h must/],
  };
  const files = Object.fromEntries(Object.entries(damaged).map(([path, [bytes]]) => [path, bytes]));
  const author = await artistWith(browser, { ...files, "outer.dtp": pack({ "inner.dtp": inner }, true) });
  const { page } = author;
  await author.click("Pause");
  await author.open("outer.dtp");
  await page.keyboard.press("Enter");
  await author.click("a.jpg");
  await expect.poll(author.facts).toMatch(/^\d+ × \d+ JPEG/);
  const width = async () => (await author.shown(".surface").boundingBox()).width;
  await author.shown(".surface").hover();
  const fitted = await width();
  await author.click("Zoom out");
  expect(await width()).toBeLessThan(fitted);

  await author.click("inner.dtp");
  await author.click("a.ogg");
  await expect.poll(author.facts).toContain("Ogg Vorbis");
  const wave = page.locator(".channel path").first();
  expect(await wave.evaluate((path) => path.getBBox().height)).toBeGreaterThan(0.2);
  // The sound is over too soon to watch, so its start and its end are noted.
  const labels = await page.getByRole("button", { name: "Play the sound" }).evaluateHandle((button) => {
    const seen = [];
    new MutationObserver(() => seen.push(button.ariaLabel)).observe(button, { childList: true });
    return seen;
  });
  await author.click("Play the sound");
  await expect.poll(() => labels.jsonValue()).toEqual(["Stop the sound", "Play the sound"]);
  await author.click("Extract");
  expect(await author.files()).toContain("a.ogg");

  await author.click("inner.dtp");
  await author.click("a.woff");
  await page.getByLabel("Sample text").fill("Hi 本");
  await page.getByText("Not in this font: 本").waitFor();
  const inkAt = async (size) =>
    (await pixelsOn(page.getByRole("img", { name: `at ${size} pt` }))).reduce((sum, pixel) => sum + (pixel >>> 24), 0);
  expect((await inkAt(48)) / (await inkAt(24))).toBeCloseTo(4, 0);

  for (const [path, [, message]] of Object.entries(damaged)) {
    await author.open(path);
    expect(await author.shown(".asset [role=alert]").innerText()).toMatch(message);
  }
  await author.click("content.meta");
  await author.shown(".pack-text").fill("S,<b>,a.png,0,0,4,4");
  await author.click("typo.anm");
  await page.getByRole("option", { name: "<b>" }).waitFor();
});

testWithOriginals("real sheets and fonts are shown, and an edit deep in a pack changes nothing else", async () => {
  const original = readOriginal("blr3.dtp");
  const author = await artistWith(browser, { "blr3.dtp": original });
  await author.click("Pause");
  await author.open("blr3.dtp");
  await author.click("lcdfont.anm");
  await expect.poll(author.facts).toContain("Bitmap font of 95 glyphs");
  await author.click("blr3.dtp");
  await author.click("ss.anm");
  await expect.poll(author.facts).toContain("24 sprites");
  await author.drag([12, 36]);
  await author.type("W", "20");

  const edited = (await author.savedFiles()).get("blr3.dtp");
  const differing = (...packs) => {
    const [a, b] = packs.map(membersOf);
    return [...new Set([...a.keys(), ...b.keys()])].filter((path) => Buffer.compare(a.get(path), b.get(path)));
  };
  const [oldSheet, newSheet] = [original, edited].map((bytes) => membersOf(bytes).get("ss.anm"));
  expect([differing(original, edited), differing(oldSheet, newSheet)]).toEqual([["ss.anm"], ["content.meta"]]);
  expect(metaOf(newSheet)).toBe(metaOf(oldSheet).replace(".png,0,24,24,24", ".png,0,24,20,24"));
  await author.click("Undo");
  expect(Buffer.compare((await author.savedFiles()).get("blr3.dtp"), original)).toBe(0);
});
