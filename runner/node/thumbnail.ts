import type { Warn } from "../base/paths.ts";
import { CartFault } from "../console/fault.ts";
import type { Cart, Program } from "../formats/cart/cart.ts";
import { ownPicture, THUMBNAIL_PATH } from "../formats/export/pictures.ts";
import type { RgbaImage } from "../formats/image/rgba-image.ts";
import { createHeadlessMachine } from "./headless.ts";

const THUMBNAIL_FRAME = 90;

/** The cart's thumbnail.png, or else its screen after a moment's play. */
export async function thumbnailOf(cart: Cart, program: Program | undefined, warn: Warn): Promise<RgbaImage> {
  const own = ownPicture(cart.files, THUMBNAIL_PATH, warn);
  if (own) return own;
  const machine = await createHeadlessMachine(cart, { program });
  try {
    machine.start();
    while (machine.status === "running" && machine.frame < THUMBNAIL_FRAME) machine.step();
  } catch (error) {
    if (!(error instanceof CartFault)) throw error;
    warn(
      `the cart stopped while its picture was being taken. Give it a ${THUMBNAIL_PATH}, or mend it: ${error.message}`,
    );
  }
  const screen = machine.screen();
  machine.dispose();
  return screen;
}
