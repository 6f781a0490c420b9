export interface ImageSize {
  readonly width: number;
  readonly height: number;
}

/** 8-bit RGBA, not premultiplied, top row first. `data` starts on a multiple of four bytes in its buffer. */
export interface RgbaImage extends ImageSize {
  readonly data: Uint8Array;
}

/** A pixel's last byte, as a little-endian word. */
const OPAQUE = 0xff << 24;

export function blankImage(width: number, height: number): RgbaImage {
  return { width, height, data: new Uint8Array(width * height * 4) };
}

/** Copies a rectangle that lies within the image. */
export function cropImage(image: RgbaImage, left: number, top: number, width: number, height: number): RgbaImage {
  const part = blankImage(width, height);
  for (let row = 0; row < height; row++) {
    const start = ((top + row) * image.width + left) * 4;
    part.data.set(image.data.subarray(start, start + width * 4), row * width * 4);
  }
  return part;
}

/** Overwrites a rectangle that lies within `image`. */
export function pasteImage(image: RgbaImage, part: RgbaImage, left: number, top: number): void {
  const stride = part.width * 4;
  for (let row = 0; row < part.height; row++) {
    image.data.set(part.data.subarray(row * stride, (row + 1) * stride), ((top + row) * image.width + left) * 4);
  }
}

/** A copy with the rows in reverse order, in a new image or in one of the same size. */
export function flipImage(
  { width, height, data }: RgbaImage,
  flipped: RgbaImage = blankImage(width, height),
): RgbaImage {
  const stride = width * 4;
  for (let row = 0; row < height; row++) {
    flipped.data.set(data.subarray(row * stride, (row + 1) * stride), (height - 1 - row) * stride);
  }
  return flipped;
}

/** Sets every alpha to 255, in place. */
export function makeOpaque(image: RgbaImage): RgbaImage {
  const { data } = image;
  const pixels = new Int32Array(data.buffer, data.byteOffset, data.length / 4);
  for (let at = 0; at < pixels.length; at++) pixels[at] |= OPAQUE;
  return image;
}
