import { encodePng } from "../../../runner/formats/image/encode.ts";
import { cropImage } from "../../../runner/formats/image/rgba-image.ts";
import { SMK_RIGHT, SMK_SPACE } from "../../../sdk/protocol/keys.ts";
import type { Assets } from "../kit/index.ts";
import { photograph } from "../kit/photograph.ts";

const STAGED_LEVEL = `
  |                    |
  |         oo         |
  |        o  o        |
  |                    |
  |    TF        H     |
  |########   s #######|
  |########~~##########|
  |########~~##########|`;

export function thumbnail(assets: Assets): Promise<Uint8Array> {
  return photograph("platformer", { ...assets, "level.txt": STAGED_LEVEL }, (cart) => {
    cart.press(SMK_RIGHT);
    cart.step(14);
    cart.press(SMK_SPACE);
    cart.step(10);
    return encodePng(cropImage(cart.screen(), 76, 120, 480, 360));
  });
}
