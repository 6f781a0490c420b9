import type { Assets } from "../kit/index.ts";
import { halved, photograph } from "../kit/photograph.ts";

/** In place of the HUD: visits each lantern, then stands where the view is best. */
const DIRECTOR = `
  import { lanterns } from "./lanterns.ts";
  import { walker } from "./walker.ts";
  export function drawHud() {
    const { x, y, z } = lanterns.find(({ isLit }) => !isLit) ?? { x: 3.5, y: 1.8, z: 7.6 };
    Object.assign(walker, { x, y: y - 1.3, z, yaw: 27, pitch: 5 });
  }`;

export function thumbnail(assets: Assets): Promise<Uint8Array> {
  return photograph("lanterns", { ...assets, "hud.ts": DIRECTOR }, (cart) => {
    cart.step(720);
    return halved(cart.screen()).png();
  });
}
