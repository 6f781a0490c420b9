// Not in index.ts, as it loads the whole console. It needs `npm run build` to have been run.
import { cropImage, type RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import { readCart } from "../../../runner/node/cart-source/read-cart.ts";
import { loadCart, type TestCart } from "../../../runner/node/testing/index.ts";
import { fromRoot } from "../../build/target.ts";
import { Canvas } from "./canvas.ts";

/** Runs an example with some of its files replaced, for as long as `shoot` takes. */
export async function photograph<T>(
  name: string,
  replaced: Record<string, Uint8Array | string>,
  shoot: (cart: TestCart) => T,
): Promise<T> {
  const { files } = await readCart(fromRoot(`carts/${name}`));
  const cart = await loadCart({ ...Object.fromEntries(files), ...replaced });
  try {
    return shoot(cart);
  } finally {
    cart.dispose();
  }
}

/** A part of a screen at half its size. */
export function halved(screen: RgbaImage, left = 0, top = 0, width = screen.width, height = screen.height): Canvas {
  const { data } = cropImage(screen, left, top, width, height);
  return new Canvas(width / 2, height / 2).wash((x, y) => {
    const first = (Math.floor(y) * width + Math.floor(x)) * 2;
    const mean = (channel: number): number =>
      [0, 1, width, width + 1].reduce((sum, offset) => sum + data[(first + offset) * 4 + channel], 2) >> 2;
    return 0xff000000 + (mean(0) << 16) + (mean(1) << 8) + mean(2);
  });
}
