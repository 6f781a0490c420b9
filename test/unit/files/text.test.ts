import fc from "fast-check";
import { expect, test } from "vitest";
import { neededFeatures } from "../../../runner/formats/cart/needed-features.ts";
import { readAnyText } from "../../../runner/formats/text/read-text.ts";
import { ALL_FEATURES } from "../../support/features.ts";
import { damaged, expectOnlyOurErrors, FUZZ } from "../../support/fuzz.ts";
import { bytesOf, caseFiles } from "../../support/inputs/case-files.ts";
import { filesOf, startCart } from "../../support/machine.ts";
import { SAVED_AS } from "../formats/samples.ts";

const hex = (text) => bytesOf(Buffer.from(text, "hex"));
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
const UNICODE = [
  ...Object.entries(SAVED_AS).flatMap(([name, save]) => (name.startsWith("UTF") ? [save] : [])),
  (text) => Buffer.from(text),
  (text) => utf32(`\ufeff${text}`),
  (text) => utf32(`\ufeff${text}`).swap32(),
];

const LEGACY = [
  ["windows-1252", "“Été” – it’s 5 €", hex("93c974e9942096206974927320352080")],
  ["windows-1252", "“I’m öðæ größer”", hex("9349926d20f6f0e6206772f6df657294")],
  ["windows-1252", "§§°°§§\n#··#", hex("a7a7b0b0a7a70a23b7b723")],
  ["shift_jis", "ソフトの表示", hex("835c8374836782cc955c8ea6")],
  ["shift_jis", "Theme of 桜", hex("5468656d65206f66208df7")],
  ["windows-1251", "Привет, мир", hex("cff0e8e2e5f22c20ece8f0")],
  ["gbk", "欢迎来到游戏世界", hex("bbb6d3adc0b4b5bdd3cecfb7cac0bde7")],
  ["big5", "歡迎來到遊戲世界", hex("c577aaefa8d3a8ecb943c0b8a540acc9")],
  ["euc-kr", "게임에 오신 것을 환영합니다", hex("b0d4c0d3bfa120bfc0bdc520b0cdc0bb20c8afbfb5c7d5b4cfb4d9")],
  ["euc-jp", "ゲームへようこそ", hex("a5b2a1bca5e0a4d8a4e8a4a6a4b3a4bd")],
];

test("a cart reads a level however it was saved, and hears when that took a guess", async () => {
  const cart = await startCart({
    ...caseFiles("files/level-utf16"),
    "dos.txt": hex("c9cdbb81"),
    "greek.txt": hex("e1e2e3"),
    "a.png": hex("89504e470d0a1a0a0000000d"),
    "main.ts": `import { readFile, readText, readTextFromMemory } from "smelt";
      export const texts = [readText("level.txt", "gbk"), readText("ansi.txt"), readText("dos.txt", "CP437")];
      texts.push(readTextFromMemory(readFile("greek.txt"), "windows-1253"));
      export const read = readText;`,
  });
  expect(cart.exports().texts).toEqual(["Café\r\n#@#\r\n", "Café\r\n#@#\r\n", "╔═╗ü", "αβγ"]);
  expect(cart.lines("warning")).toEqual([
    expect.stringMatching(/^ansi.txt: .* read as windows-1252, which is a guess/),
  ]);
  expect(() => cart.call("read", "ansi.txt", "klingon")).toThrow('ansi.txt: there is no encoding "klingon"');
  expect(() => cart.call("read", "a.png")).toThrow("readText: a.png: ");
  expect(() => cart.call("read", "none.txt")).toThrow("none.txt: the cart has no such file");
});

test.each(LEGACY)("guesses %s for %j, and loads the tables only if it needs them", (label, text, bytes) => {
  const warnings = [];
  expect(readAnyText(bytes, "a", { features: ALL_FEATURES, warn: (warning) => warnings.push(warning) })).toBe(text);
  expect(warnings).toEqual([expect.stringContaining(`read as ${label},`)]);
  expect(neededFeatures({ files: filesOf({ bytes }) }).length).toBe(label === "windows-1252" ? 0 : 1);
});

test("a long file is guessed as a short one is, wherever its sample ends", () => {
  for (const [, text, bytes] of LEGACY.slice(5)) {
    const long = bytesOf("#", ...Array(700).fill(bytes));
    expect(readAnyText(long, "a", { features: ALL_FEATURES }) === `#${text.repeat(700)}`, text).toBe(true);
  }
});

test("any line of text comes back from every form of Unicode", () => {
  const line = fc.oneof(fc.stringMatching(/^[ -~]{0,30}$/), fc.stringMatching(/^[а-я弾幕ゲームé]{0,30}😀?$/u));
  const property = fc.property(line, fc.constantFrom(...UNICODE), (text, save) => {
    expect(readAnyText(save(`${text}\n`), "a")).toBe(`${text}\n`);
  });
  fc.assert(property, FUZZ);
});

test("any bytes give text or our own error, with the features that they are seen to need", () => {
  const samples = [...LEGACY.map(([, , bytes]) => bytes), ...UNICODE.map((save) => save("Café 弾幕\n"))];
  expectOnlyOurErrors(damaged(...samples), (bytes) => {
    const features = neededFeatures({ files: filesOf({ bytes }) }).length > 0 ? ALL_FEATURES : undefined;
    expect(readAnyText(bytes, "a", { features })).toBe(readAnyText(bytes, "a", { features: ALL_FEATURES }));
  });
});
