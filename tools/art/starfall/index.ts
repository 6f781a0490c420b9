import { type Assets, ogg, Sheet } from "../kit/index.ts";
import { addBullets } from "./bullets.ts";
import { addCraft } from "./craft.ts";
import { font, logo } from "./lettering.ts";
import { addLights, eclipse, nebula } from "./lights.ts";
import { EFFECTS } from "./sounds.ts";

export function make(): Assets {
  const sheet = new Sheet(512).sprite("logo", logo());
  for (const add of [addCraft, addLights, addBullets]) add(sheet);
  const assets: Assets = {
    "art/sprites.anm": sheet.anm(),
    "art/small-font.anm": font(2, 1.7),
    "art/large-font.anm": font(4, 3.2),
    "art/nebula.png": nebula().png(),
    "art/eclipse.png": eclipse().png(),
  };
  for (const [name, sound] of Object.entries(EFFECTS)) assets[`sounds/${name}.ogg`] = ogg(sound());
  return assets;
}
