import { blankImage, type RgbaImage } from "../../formats/image/rgba-image.ts";

export interface ImageDifference {
  readonly pixels: number;
  /** The differing pixels in red, over a faded copy of the expected image. */
  readonly image: RgbaImage;
}

const RED = [255, 0, 0, 255];

function pixelAt({ width, height, data }: RgbaImage, x: number, y: number): number {
  return x < width && y < height ? (y * width + x) * 4 : data.length;
}

/** A pixel differs if a channel is off by more than `tolerance`, or if only one of the images has it. */
export function compareImages(actual: RgbaImage, expected: RgbaImage, tolerance: number): ImageDifference {
  const image = blankImage(Math.max(actual.width, expected.width), Math.max(actual.height, expected.height));
  let pixels = 0;
  for (let y = 0; y < image.height; y++) {
    for (let x = 0; x < image.width; x++) {
      const [from, to, at] = [pixelAt(actual, x, y), pixelAt(expected, x, y), pixelAt(image, x, y)];
      let matches = from < actual.data.length && to < expected.data.length;
      for (let channel = 0; channel < 4 && matches; channel++) {
        matches = Math.abs(actual.data[from + channel] - expected.data[to + channel]) <= tolerance;
        image.data[at + channel] = channel === 3 ? 255 : 192 + (expected.data[to + channel] >> 2);
      }
      if (matches) continue;
      image.data.set(RED, at);
      pixels++;
    }
  }
  return { pixels, image };
}
