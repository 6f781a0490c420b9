import { describe, expect, test } from "vitest";
import { packFiles, readPack, writePack } from "../../../runner/formats/archive/dtp.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { startTextCart } from "../../support/carts/text-cart.ts";
import { readOriginal, testWithOriginals } from "../../support/inputs/original-files.ts";
import { filesOf } from "../../support/machine.ts";

const plainImage = (...rgb) =>
  encodePng({
    width: 8,
    height: 8,
    data: Uint8Array.from(
      Array(64)
        .fill([...rgb, 255])
        .flat(),
    ),
  });

/** A is white, 4 x 6, and advances 7. 𠮷 is red, 8 x 8, and advances 8. */
function fontFile(changes = {}) {
  const meta = "white.png,65,0,0,4,6,1,2\nred.png,134071,0,0,8,8,0,0";
  const files = { "content.meta": meta, "white.png": plainImage(255, 255, 255), "red.png": plainImage(255, 0, 0) };
  return writePack(filesOf({ ...files, ...changes }), { gzip: false });
}

const start = (file = fontFile(), name = "smBMFont") =>
  startTextCart(`const font = new S.${name}(); font.loadAnmFromMemory(S.readFile("f.anm"));`, { "f.anm": file });

describe.each(["smBMFont", "smBMFontw"])("%s", (name) => {
  test.each([
    [`font.render(10, 5, 0.5, S.ALIGN_LEFT, "A?A")`, 14, [11, 5, 22, 11]],
    [`font.render(10, 5, 0.5, S.ALIGN_LEFT, "\\nA")`, 7, [11, 13, 15, 19]],
    [`font.render(50, 5, 0.5, S.ALIGN_RIGHT, "𠮷𠮷\\nA")`, 16, [34, 5, 50, 19]],
    [`font.render(50, 5, 0.5, S.ALIGN_CENTER, "AA")`, 14, [44, 5, 55, 11]],
    [`font.render(10, 5, 2, S.ALIGN_LEFT, "A")`, 7, null],
    [`font.printf(0, 0, 0.5, S.ALIGN_LEFT, "%X", 170)`, 14, [1, 0, 12, 6]],
    [`(font.setScale(2), font.render(50, 5, 0.5, S.ALIGN_RIGHT, "A"))`, 14, [38, 5, 46, 17]],
    [`(font.setScale(0.5), font.getWidth("𠮷"))`, 4, null],
  ])("%s gives %d and covers %j", async (code, width, ink) => {
    const cart = await start(fontFile(), name);
    expect(cart.draw(`globalThis.width = ${code}`)).toEqual(ink);
    expect(cart.run("return width")).toBe(width);
  });
});

test("setColor tints, setBlend blends, and each glyph has its own image", async () => {
  const cart = await start();
  const twice = (y) => `font.render(0, ${y}, 0.5, 0, "A𠮷");`.repeat(2);
  cart.draw(`font.setColor(0xff204060); ${twice(0)} font.setBlend(S.BLEND_ALPHAADD); ${twice(20)}`);
  expect([cart.pixel(2, 2), cart.pixel(9, 2), cart.pixel(2, 22)].flat()).toEqual([32, 64, 96, 32, 0, 0, 64, 128, 192]);
});

test.each(["font.close()", "sm.smFinale(); font.close()"])("%s frees everything, until a restore", async (code) => {
  const cart = await start();
  const saved = cart.machine.snapshot();
  cart.run(code);
  expect(cart.machine.devices.budget.state).toMatchObject({ bytes: 0, handles: 0 });
  expect(() => cart.run(`font.render(0, 0, 0, 0, "A")`)).toThrow("smBMFont.render: no font is loaded");
  cart.machine.restore(saved);
  expect(cart.draw(`font.render(0, 0, 0.5, 0, "A")`)).toEqual([1, 0, 5, 6]);
});

test.each([
  [{ "white.png": "not a picture" }, "f.anm/white.png"],
  [{ "content.meta": "white.png,65" }, "f.anm/content.meta:1"],
])("a failed load gives false, names the cause and keeps nothing", async (changes, place) => {
  const cart = await start(fontFile(changes));
  expect(cart.run(`return font.loadAnmFromMemory(S.readFile("f.anm"))`)).toBe(false);
  expect(cart.lines("warning")[0]).toContain(place);
  expect(cart.machine.devices.budget.state.handles).toBe(0);
});

test("a live edit of the images and the meta file shows", async () => {
  const cart = await start();
  const edited = fontFile({ "white.png": plainImage(0, 0, 255), "content.meta": "white.png,65,0,0,2,3,0,0" });
  expect(cart.machine.replaceFiles(filesOf({ "f.anm": edited }))).toEqual([]);
  expect(cart.draw(`font.render(0, 0, 0.5, 0, "A")`)).toEqual([0, 0, 2, 3]);
  expect(cart.pixel(0, 0)).toEqual([0, 0, 255]);
});

testWithOriginals("lcdfont.anm draws, loose and from blr3.dtp", async () => {
  const packed = packFiles(readPack(readOriginal("blr3.dtp"), "blr3.dtp")).get("lcdfont.anm");
  for (const file of [readOriginal("lcdfont.anm"), packed]) {
    const cart = await start(file);
    const [left, top, right, bottom] = cart.draw(`font.render(0, 0, 0.5, 0, "8")`);
    expect([left < 10, top < 15, right > 35, bottom > 55, bottom <= 72]).toEqual([true, true, true, true, true]);
    const light = () => cart.machine.screen().data.reduce((sum, value, at) => (at % 4 < 3 ? sum + value : sum), 0);
    const eight = light();
    cart.draw(`font.render(0, 0, 0.5, 0, "1")`);
    expect(light()).toBeLessThan(eight);
  }
});
