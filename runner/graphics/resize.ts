import { blankImage, type RgbaImage } from "../formats/image/rgba-image.ts";

export function nextPowerOfTwo(size: number): number {
  return size <= 1 ? 1 : 1 << (32 - Math.clz32(size - 1));
}

/** Enlarges, or reduces by up to a half, with a linear filter. Colours are weighted by alpha, so that clear texels don't darken their neighbours. */
export function stretchImage(image: RgbaImage, width: number, height: number): RgbaImage {
  if (width === image.width && height === image.height) return image;
  const stretched = blankImage(width, height);
  const { data } = image;
  for (let y = 0, out = 0; y < height; y++) {
    const row = Math.max(0, ((y + 0.5) * image.height) / height - 0.5);
    const down = row % 1;
    const upper = Math.floor(row) * image.width;
    const lower = Math.min(Math.floor(row) + 1, image.height - 1) * image.width;
    for (let x = 0; x < width; x++, out += 4) {
      const column = Math.max(0, ((x + 0.5) * image.width) / width - 0.5);
      const across = column % 1;
      const left = Math.floor(column);
      const right = Math.min(left + 1, image.width - 1);
      const a = (upper + left) * 4;
      const b = (upper + right) * 4;
      const c = (lower + left) * 4;
      const d = (lower + right) * 4;
      const weightA = data[a + 3] * (1 - across) * (1 - down);
      const weightB = data[b + 3] * across * (1 - down);
      const weightC = data[c + 3] * (1 - across) * down;
      const weightD = data[d + 3] * across * down;
      const alpha = weightA + weightB + weightC + weightD;
      if (alpha === 0) continue;
      for (let k = 0; k < 3; k++) {
        const sum = data[a + k] * weightA + data[b + k] * weightB + data[c + k] * weightC + data[d + k] * weightD;
        stretched.data[out + k] = sum / alpha + 0.5;
      }
      stretched.data[out + 3] = alpha + 0.5;
    }
  }
  return stretched;
}
