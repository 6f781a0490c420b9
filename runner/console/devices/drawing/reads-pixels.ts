import type { Program } from "../../../formats/cart/cart.ts";

/** Whether a cart's code names a function by which it can see what it has drawn. */
export function readsPixels({ code }: Program): boolean {
  return /smPixelCopy|smScreenShot/.test(code);
}
