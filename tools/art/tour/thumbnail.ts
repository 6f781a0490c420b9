import { SMK_RIGHT } from "../../../sdk/protocol/keys.ts";
import { type Assets, Canvas } from "../kit/index.ts";
import { halved, photograph } from "../kit/photograph.ts";

/** The pages to show, each with where on the screen its best part starts. */
const PANES: readonly (readonly [title: string, left: number])[] = [
  ["Entities in 3D", 332],
  ["Random numbers", 456],
  ["Swarms", 332],
  ["Meshes", 332],
];
const [WIDTH, HEIGHT, TOP, GAP] = [480, 360, 84, 4];

export function thumbnail(assets: Assets): Promise<Uint8Array> {
  return photograph("tour", assets, (cart) => {
    const picture = new Canvas(WIDTH + GAP, HEIGHT + GAP).wash(0xff10121c);
    for (const [index, [title, left]] of PANES.entries()) {
      while (String(cart.read("titles")[Number(cart.read("state").page)]) !== title) {
        cart.tap(SMK_RIGHT);
        cart.step(2);
      }
      cart.moveMouse(212 + index, 150);
      cart.step(150);
      const pane = halved(cart.screen(), left, TOP, WIDTH, HEIGHT);
      picture.draw(pane, (index % 2) * (pane.width + GAP), Math.floor(index / 2) * (pane.height + GAP));
    }
    return picture.png();
  });
}
