import { loadCart } from "../../../runner/node/testing/index.ts";
import { fromRoot } from "../../build/target.ts";
import type { Assets } from "../kit/index.ts";
import { halved } from "../kit/photograph.ts";

/** Close up and from one side, with no text, which would be too small to read. */
const POSE = { px: 13, py: 106, pz: 57, rz: 110, ry: 82 };
const LOOK = { showparticle: true, showlabel: false, showmeasure: false, osdpos: "hidden", multisampling: 4 };

/** The cart draws and plays without assets, so there is only its picture for the shelf. */
export async function make(): Promise<Assets> {
  const cart = await loadCart(fromRoot("carts/visualiser"), { options: { ...POSE, ...LOOK } });
  cart.step(1000);
  const thumbnail = halved(cart.screen()).png();
  cart.dispose();
  return { "thumbnail.png": thumbnail };
}
