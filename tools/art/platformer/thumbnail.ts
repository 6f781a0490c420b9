import { readFileSync } from "node:fs";
import { sketchedLevel } from "../../../carts/platformer/test/sketch.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { cropImage } from "../../../runner/formats/image/rgba-image.ts";
import { SMK_RIGHT, SMK_SPACE } from "../../../sdk/protocol/keys.ts";
import { fromRoot } from "../../build/target.ts";
import type { Assets } from "../kit/index.ts";
import { photograph } from "../kit/photograph.ts";

const STAGED_LEVEL = `
  |                    |
  |         oo         |
  |        o  o        |
  |                    |
  |, ,,TF,,      H ,,, |
  |########   s #######|
  |########~~##########|
  |########~~##########|`;

export function thumbnail(assets: Assets): Promise<Uint8Array> {
  const level = sketchedLevel(readFileSync(fromRoot("carts/platformer/level.tmx"), "utf8"), STAGED_LEVEL);
  return photograph("platformer", { ...assets, "level.tmx": level }, (cart) => {
    cart.press(SMK_RIGHT);
    cart.step(14);
    cart.press(SMK_SPACE);
    cart.step(10);
    return encodePng(cropImage(cart.screen(), 76, 120, 480, 360));
  });
}
