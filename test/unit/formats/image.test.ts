import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { decodeImage as decodeWith, imageSize } from "../../../runner/formats/image/decode.ts";
import { encodeBmp, encodePng } from "../../../runner/formats/image/encode.ts";
import { ALL_FEATURES } from "../../support/features.ts";
import { damaged, expectOnlyOurErrors } from "../../support/fuzz.ts";

const folder = new URL("../../fixtures/images/", import.meta.url);
const read = (name) => readFileSync(new URL(name, folder));
const NAMES = readdirSync(folder).filter((name) => !/\.(rgba|sh)$/.test(name));
const decodeImage = (bytes, name) => decodeWith(bytes, name, ALL_FEATURES);
const SIZE = { width: 19, height: 13 };

function pixelsOf(name) {
  const wide = read(`${name}.rgba`);
  return Buffer.from(Array.from({ length: wide.length / 2 }, (_, at) => Math.round(wide.readUInt16BE(at * 2) / 257)));
}

// Decoders may round differently.
function toleranceOf(name) {
  return /lossy|animated\.webp|5[56]5/.test(name) ? 1 : 0;
}

test.each(NAMES)("decodes %s as ImageMagick does", (name) => {
  const expected = pixelsOf(name);
  const { data, ...size } = decodeImage(read(name), name);
  expect([size, imageSize(read(name), name), data.length]).toEqual([SIZE, SIZE, expected.length]);
  const isHidden = (at) => at % 4 !== 3 && expected[at | 3] === 0;
  const errors = [...data].map((value, at) => (isHidden(at) ? 0 : Math.abs(value - expected[at])));
  expect(Math.max(...errors)).toBeLessThanOrEqual(toleranceOf(name));
});

test("ffmpeg reads the PNGs and BMPs that we write", () => {
  for (const [encode, name] of [
    [encodePng, "rgba-8.png"],
    [encodeBmp, "rgb-8.png"],
  ]) {
    const data = pixelsOf(name);
    const input = encode({ ...SIZE, data });
    expect(execFileSync("ffmpeg", "-v error -i - -f rawvideo -pix_fmt rgba -".split(" "), { input })).toEqual(data);
  }
});

test("reads a BMP whose top row comes first", () => {
  const bytes = Buffer.from(encodeBmp({ width: 1, height: 2, data: Uint8Array.of(1, 2, 3, 255, 4, 5, 6, 255) }));
  bytes.writeInt32LE(-2, 22);
  expect([...decodeImage(bytes, "a.bmp").data]).toEqual([4, 5, 6, 255, 1, 2, 3, 255]);
});

test.each([
  ["rgb-8.png", (bytes) => bytes.writeUInt32BE(16_000, 16)],
  ["24.bmp", (bytes) => bytes.writeInt32LE(16_000, 18)],
  ["animated.gif", (bytes) => bytes.writeUInt16LE(16_000, 6)],
  ["lossy.webp", (bytes) => bytes.writeUInt16LE(16_000, 26)],
  ["24.tga", (bytes) => bytes.writeUInt16LE(16_000, 12)],
  ["baseline.jpg", (bytes) => bytes.writeUInt16BE(16_000, bytes.indexOf("ffc0", 0, "hex") + 7)],
])("refuses a %s that claims a huge size", (name, lie) => {
  const bytes = read(name);
  lie(bytes);
  expect(() => decodeImage(bytes, name)).toThrow(`${name}: the image is 16000 x 13`);
});

test("refuses a huge frame inside a small picture", () => {
  const bytes = read("lossy-alpha.webp");
  bytes.writeUInt32LE(0x3fff3fff, bytes.indexOf("VP8 ") + 14);
  expect(() => decodeImage(bytes, "a.webp")).toThrow("does not fit");
});

test.each([
  "rgb-8.png",
  "24.bmp",
  "run-length.bmp",
  "interlaced.gif",
  "lossless.webp",
  "baseline.jpg",
  "progressive.jpg",
  "24.tga",
  "32-run-length.tga",
])("refuses a truncated %s", (name) => {
  expect(() => decodeImage(read(name).subarray(0, -40), name)).toThrow(/truncated/);
});

test("names a format that it cannot read", () => {
  expect(() => decodeImage(Buffer.from("II*\0"), "a.png")).toThrow(/TIFF images are not supported.*Convert it to PNG/);
  expect(() => decodeImage(Buffer.from("hello"), "a.png")).toThrow("not a PNG, JPEG, BMP, TGA, GIF or WebP");
});

test("a damaged image gives pixels or our own error", () => {
  expectOnlyOurErrors(damaged(...NAMES.map(read)), (bytes) => {
    const { width, height, data } = decodeImage(bytes, "a");
    expect(data.length).toBe(width * height * 4);
  });
});
