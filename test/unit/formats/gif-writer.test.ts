import { expect, test } from "vitest";
import { GifWriter } from "../../../runner/formats/image/gif-writer.ts";
import { ffmpegToPipe, largestDifference } from "../../support/sound.ts";

const [width, height] = [256, 128];

function imageOf(colourAt) {
  const data = new Uint8Array(width * height * 4);
  for (let at = 0; at < width * height; at++) data.set([...colourAt(at % width, Math.floor(at / width)), 255], 4 * at);
  return { width, height, data };
}

function gifOf(images, gapMs) {
  const writer = new GifWriter();
  for (const [at, image] of images.entries()) writer.add(image, at * gapMs);
  return writer.finish(images.length * gapMs);
}

const decode = (gif, timing) => ffmpegToPipe(`-f gif -i - ${timing} -pix_fmt rgba -f rawvideo`, gif);
const lineAt = (left) => imageOf((x) => (x === left ? [255, 200, 3] : [20, 26, 46]));

test("flat colours come back exactly, frame by frame, and a thin line is not lost", () => {
  const images = [lineAt(1), lineAt(2), imageOf(() => [0, 0, 0]), lineAt(1)];
  const expected = Buffer.concat(images.map((image) => image.data));
  expect(expected.equals(decode(gifOf(images, 40), "-vsync 0"))).toBe(true);
});

test("a picture of many colours stays close", () => {
  const image = imageOf((x, y) => [x, 2 * y, 128]);
  expect(largestDifference(decode(gifOf([image], 40), "-vsync 0"), image.data)).toBeLessThan(24);
});

test("delays add up to the true time, and a still picture costs nothing", () => {
  const moving = Array.from({ length: 30 }, (_, at) => lineAt(at));
  expect(decode(gifOf(moving, 1000 / 30), "-vf fps=10").length).toBe(10 * width * height * 4);
  expect(gifOf(Array(30).fill(moving[0]), 40).length).toBe(gifOf([moving[0]], 40).length);
});
