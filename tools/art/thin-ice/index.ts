import { encodePng } from "../../../runner/formats/image/encode.ts";
import { cropImage } from "../../../runner/formats/image/rgba-image.ts";
import type { Assets } from "../kit/index.ts";
import { photograph } from "../kit/photograph.ts";
import { sprites } from "./penguins.ts";
import { logo, sea, slabs } from "./scenery.ts";
import { sounds } from "./sound.ts";

/** In place of the game: a moment in the middle of a round. */
const DIRECTOR = `
  import { run, sprite } from "smelt/kit";
  import { burst } from "./effects.ts";
  import { crumble, newFloe, sinkLooseSlabs, tread } from "./floe.ts";
  import { fish, penguins, placePenguins } from "./penguins.ts";
  import { drawWorld } from "./view.ts";
  newFloe();
  crumble(30);
  sinkLooseSlabs(1);
  crumble(5);
  for (const [x, y, wear] of [[280, 210, 1.1], [310, 180, 0.6], [350, 240, 1.1], [250, 240, 0.6]]) tread(x, y, wear);
  placePenguins([0, 1, 2, 3]);
  const poses = [{ x: 292, y: 204, resting: 1, heading: -0.2 }, { x: 338, y: 204, size: 1.45, heading: 3 }, { x: 232, y: 168 }, { x: 404, y: 250 }];
  poses.forEach((pose, seat) => Object.assign(penguins[seat], pose));
  Object.assign(fish, { x: 390, y: 170, isThere: true });
  setTimeout(() => [burst("bump", { x: 316, y: 192 }), burst("puff", { x: 262, y: 212 })], 900);
  await run(() => [drawWorld(false), sprite("logo", 320, 76)]);`;

export async function make(): Promise<Assets> {
  const assets: Assets = {
    "art/sea.png": sea().png(),
    "art/slabs.png": slabs().png(),
    "art/logo.png": logo().png(),
    "art/sprites.anm": sprites().anm(),
    ...sounds(),
  };
  const thumbnail = await photograph("thin-ice", { ...assets, "main.ts": DIRECTOR }, (cart) => {
    cart.step(60);
    return encodePng(cropImage(cart.screen(), 120, 30, 400, 300));
  });
  return { ...assets, "thumbnail.png": thumbnail };
}
