import { autoplay, probedFiles } from "../../../carts/survivors/test/support.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import { cropImage } from "../../../runner/formats/image/rgba-image.ts";
import { SMK_Z } from "../../../sdk/protocol/keys.ts";
import type { Assets } from "../kit/index.ts";
import { photograph } from "../kit/photograph.ts";
import { pictures } from "./pictures.ts";
import { sounds } from "./sound.ts";

/** Late in the night, beside a lamp. */
export async function thumbnail(assets: Assets): Promise<Uint8Array> {
  return photograph("survivors", { ...(await probedFiles()), ...assets }, (cart) => {
    cart.tap(SMK_Z);
    cart.step(2);
    const ranks = { Wisps: 3, Bell: 2, Storm: 2, Halo: 1 };
    cart.call("change", { world: { time: 206 }, hero: { x: 784, y: 322, level: 30, bolts: 5, safe: 99 }, ranks });
    cart.step(560);
    cart.call("change", { hero: { safe: 0 } });
    autoplay(cart, 6);
    return encodePng(cropImage(cart.screen(), 128, 42, 384, 288));
  });
}

export async function make(): Promise<Assets> {
  const assets = { ...pictures(), ...sounds() };
  return { ...assets, "thumbnail.png": await thumbnail(assets) };
}
