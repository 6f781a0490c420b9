import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { neededFeatures } from "../../../runner/formats/cart/needed-features.ts";
import { decodeImage, imageSize } from "../../../runner/formats/image/decode.ts";
import { damaged, expectOnlyOurErrors } from "../../support/fuzz.ts";
import { bytesOf, caseFiles } from "../../support/inputs/case-files.ts";
import { opening, startCart } from "../../support/machine.ts";

const fixture = (name) => readFileSync(new URL(`../../fixtures/images/${name}`, import.meta.url));
const pixelOf = ({ width, data }, x, y) => [...data.subarray((y * width + x) * 4, (y * width + x + 1) * 4)];
const near = (...values) => values.map((value) => expect.closeTo(value, -1));

test("a cart loads the JPEGs and TGAs that cameras and editors write", async () => {
  const files = Object.assign(
    {},
    ...["jpeg-420", "jpeg-exif", "jpeg-progressive-restart", "jpeg-rgb", "tga"].map((name) =>
      caseFiles(`files/${name}`),
    ),
  );
  const cart = await startCart({
    ...files,
    "a.webp": fixture("lossless.webp"),
    "main.ts": `${opening()} export function look(path, x, y) {
      const tex = sm.smTextureLoad(path);
      if (!tex) return null;
      const [abgr] = sm.smTextureLock(tex, x, y, 1, 1);
      return [sm.smTextureGetWidth(tex), sm.smTextureGetHeight(tex), abgr & 255, (abgr >> 8) & 255, (abgr >> 16) & 255];
    }`,
  });
  expect(cart.call("look", "edge.jpg", 15, 0).slice(2)).toEqual([51, 0, 178]);
  expect(cart.call("look", "phone.jpg", 4, 1)).toEqual([8, 16, ...near(255, 0, 0)]);
  expect(cart.call("look", "phone.jpg", 4, 14)).toEqual([8, 16, ...near(0, 0, 255)]);
  expect(cart.call("look", "red.jpg", 0, 0).slice(2)).toEqual(near(255, 0, 0));
  expect(cart.call("look", "p.jpg", 0, 0).slice(0, 2)).toEqual([24, 24]);
  expect(cart.call("look", "a.webp", 0, 0)).toEqual([19, 13, 255, 0, 0]);
  for (const path of ["raw.tga", "rle.tga"]) expect(cart.call("look", path, 0, 0)).toEqual([4, 2, 255, 0, 0]);
  expect(cart.call("look", "arithmetic.jpg", 0, 0)).toBe(null);
  expect(cart.lines("warning")).toEqual([expect.stringMatching(/^arithmetic.jpg: Arithmetic-coded JPEG .*Convert/)]);
});

test.each([
  ['sm.smTextureLoad("a.png"); sm.smSFXLoadFromMemory(made);', false],
  ['sheet.loadAnmFromMemory(readFile("a.anm")); sm.smTextureLoadFromMemory(pack.getFilePtr(name), true);', false],
  ["sm.smTextureLoadFromMemory(fromBase64(LOGO));", true],
  ['sm.smTextureLoadFromMemory(readFile("a").map(unscramble));', true],
  ['function readFile2(name) {\n}\nsm.smTextureLoadFromMemory(readFile2("a"));', true],
  ['writeFile("a.gif", made); sm.smTextureLoad("a.gif");', true],
])("code that could always make a GIF or WebP at run time still can: %s", (code, gets) => {
  expect(neededFeatures({ code }).map(({ name }) => name)).toEqual(gets ? ["gif-webp"] : []);
});

describe("JPEG", () => {
  const plain = fixture("baseline.jpg");
  const withSegment = (marker, body) =>
    bytesOf(plain.subarray(0, 2), [0xff, marker, 0, body.length + 2], body, plain.subarray(2));
  const patched = (hex, offset, value) => plain.with(plain.indexOf(hex, 0, "hex") + offset, value);
  /** The stored picture has red, green, blue and white corners, in reading order. */
  function cornersOf(image) {
    const [right, bottom] = [image.width - 1, image.height - 1];
    const letterAt = (x, y) =>
      ({ 100: "R", "010": "G", "001": "B", 111: "W" })[
        pixelOf(image, x, y)
          .slice(0, 3)
          .map((value) => value >> 7)
          .join("")
      ];
    return letterAt(0, 0) + letterAt(right, 0) + letterAt(0, bottom) + letterAt(right, bottom);
  }

  test.each(
    ["RGBW", "GRWB", "WBGR", "BWRG", "RBGW", "BRWG", "WGBR", "GWRB"].map((corners, index) => [index + 1, corners]),
  )("with EXIF orientation %i has the corners %s", (code, corners) => {
    const big = bytesOf("Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01", [0, code, 0, 0]);
    const little = bytesOf("Exif\0\0II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0", [code, 0, 0, 0]);
    for (const bytes of [big, little].map((exif) => withSegment(0xe1, exif))) {
      const image = decodeImage(bytes, "a");
      expect([cornersOf(image), image.width]).toEqual([corners, code < 5 ? 19 : 13]);
      expect(image).toMatchObject(imageSize(bytes, "a"));
    }
  });

  test.each([
    ["damaged EXIF data", withSegment(0xe1, bytesOf("Exif\0\0MM\0*\x7f\0\0\x08"))],
    ["a thumbnail", withSegment(0xe1, bytesOf("Exif\0\0\xff\xd8\xff\xc0\0\x0b\x08\0\x01\0\x01\x01\x01\x11\0\xff\xd9"))],
    ["no end marker", plain.subarray(0, -2)],
    ["a video after it", bytesOf(plain, "\0\0\0\x18ftypmp42\xff\xda\xff")],
  ])("loads with %s", (_, bytes) => expect(decodeImage(bytes, "a")).toEqual(decodeImage(plain, "a")));

  test("loads without Huffman tables, as webcams write it", () => {
    const whole = fixture("half-wide.jpg");
    const bare = bytesOf(
      whole.subarray(0, whole.indexOf("ffc4", 0, "hex")),
      whole.subarray(whole.indexOf("ffdd", 0, "hex")),
    );
    expect(decodeImage(bare, "a")).toEqual(decodeImage(whole, "a"));
  });

  test.each([
    ["Lossless JPEG", patched("ffc0", 1, 0xc3)],
    ["12-bit JPEG", patched("ffc0", 4, 12)],
    ["Netpbm", bytesOf("P6\n1 1\n255\nabc")],
    ["SVG", bytesOf('\xef\xbb\xbf<?xml version="1.0"?>')],
    ["ICO", bytesOf("\0\0\x01\0\x01\0", new Uint8Array(40))],
  ])("%s is named, and not called corrupt", (kind, bytes) => {
    expect(() => decodeImage(bytes, "a")).toThrow(`a: ${kind} images are not supported. Convert it to PNG`);
  });

  test("endless scans are refused", () => {
    const whole = fixture("grey-progressive.jpg");
    const scan = whole.indexOf("ffda", 0, "hex");
    const first = whole.subarray(scan, whole.indexOf("ffc4", scan, "hex"));
    expect(() => decodeImage(bytesOf(whole.subarray(0, scan), ...Array(200).fill(first)), "a")).toThrow(
      "limit of 100 scans",
    );
  });

  test("any damage gives pixels or our own error", () => {
    const samples = ["progressive-restarts.jpg", "half-wide.jpg", "cmyk.jpg"].map(fixture);
    expectOnlyOurErrors(damaged(caseFiles("files/jpeg-exif")["phone.jpg"], ...samples), (bytes) => {
      expect(decodeImage(bytes, "a")).toMatchObject(imageSize(bytes, "a"));
    });
  });
});

describe("TGA", () => {
  function tgaOf({ type, bits, layout = 32, width = 2, height = 1, map = [0, 0, 0], id = "" }, ...data) {
    const header = [id.length, Number(map[1] > 0), type, map[0], 0, map[1], 0, map[2], 0, 0, 0, 0];
    return bytesOf(header, [width, 0, height, 0, bits, layout], id, ...data);
  }
  const withAlphaKind = (tga, kind) =>
    bytesOf(tga, new Uint8Array(494), [kind, tga.length, 0, 0, 0, 0, 0, 0, 0], "TRUEVISION-XFILE.\0");
  const HALF_CLEAR = tgaOf({ type: 2, bits: 32, layout: 40 }, [0, 0, 64, 128, 1, 2, 3, 255]);
  const greys = (...values) => values.flatMap((value) => [value, value, value, 255]);
  const square = (layout) => tgaOf({ type: 3, bits: 8, height: 2, layout }, [1, 2, 3, 4]);

  const KINDS = [
    ["bottom row first", square(0), greys(3, 4, 1, 2)],
    ["right to left", square(48), greys(2, 1, 4, 3)],
    ["interleaved rows", tgaOf({ type: 3, bits: 8, width: 1, height: 3, layout: 96 }, [1, 3, 2]), greys(1, 2, 3)],
    ["a run across rows", tgaOf({ type: 11, bits: 8, height: 2, id: "by me" }, [0x82, 7, 0, 9]), greys(7, 7, 7, 9)],
    ["grey with alpha", tgaOf({ type: 3, bits: 16, layout: 40 }, [5, 6, 7, 8]), [5, 5, 5, 6, 7, 7, 7, 8]],
    ["16 bits with alpha", tgaOf({ type: 2, bits: 16, layout: 33 }, [0, 0xfc, 31, 0]), [255, 0, 0, 255, 0, 0, 255, 0]],
    ["15 bits", tgaOf({ type: 2, bits: 15 }, [0xe0, 3, 31, 0x80]), [0, 255, 0, 255, 0, 0, 255, 255]],
    [
      "a map from 5, with alpha",
      tgaOf({ type: 1, bits: 8, map: [5, 2, 32] }, [1, 2, 3, 4, 5, 6, 7, 8], [6, 5]),
      [7, 6, 5, 8, 3, 2, 1, 4],
    ],
    ["wide indices", tgaOf({ type: 9, bits: 16, map: [0, 1, 16] }, [0xff, 0x7f], [0x81, 0, 0]), greys(255, 255)],
    ["a map that it does not use", tgaOf({ type: 3, bits: 8, map: [0, 1, 24] }, [9, 9, 9], [1, 2]), greys(1, 2)],
    ["alpha that it does not state", tgaOf({ type: 2, bits: 32 }, [1, 1, 1, 0, 2, 2, 2, 9]), [1, 1, 1, 0, 2, 2, 2, 9]],
    ["padding in place of alpha", tgaOf({ type: 2, bits: 32 }, [1, 1, 1, 0, 2, 2, 2, 0]), greys(1, 2)],
    ["alpha that it says to ignore", withAlphaKind(HALF_CLEAR, 1), [64, 0, 0, 255, 3, 2, 1, 255]],
    ["premultiplied alpha", withAlphaKind(HALF_CLEAR, 4), [128, 0, 0, 128, 3, 2, 1, 255]],
  ];

  test.each(KINDS)("with %s", (_, bytes, pixels) => expect([...decodeImage(bytes, "a").data]).toEqual(pixels));

  test("a colour beyond its map is refused, and Huffman coding is named", () => {
    expect(() => decodeImage(tgaOf({ type: 1, bits: 8, map: [0, 1, 24] }, [1, 2, 3], [0, 1]), "a")).toThrow("corrupt");
    expect(() => decodeImage(tgaOf({ type: 32, bits: 8, map: [0, 1, 24] }), "a")).toThrow(
      "Huffman-coded TGA images are not",
    );
  });

  test("any damage gives pixels or our own error", () => {
    expectOnlyOurErrors(damaged(...KINDS.map(([, bytes]) => bytes)), (bytes) => {
      const { width, height, data } = decodeImage(bytes, "a");
      expect(data.length).toBe(width * height * 4);
    });
  });
});
