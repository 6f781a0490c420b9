import { type Assets, pixelFont, Sheet } from "../kit/index.ts";
import { cloudLayer, forestLayer, hillLayer, mountainLayer } from "./backdrop.ts";
import { addCreatures } from "./creatures.ts";
import { INK } from "./palette.ts";
import { addProps } from "./props.ts";
import { sounds } from "./sound.ts";
import { thumbnail } from "./thumbnail.ts";
import { tileSheet } from "./tiles.ts";

/** The pictures by which the map editor shows the level's things. */
const THINGS = ["fox-idle", "coin", "snail", "bee", "mushroom", "lantern", "sign", "bush", "tree", "home"];

function spriteSheet(): Sheet {
  const sheet = new Sheet(192);
  addCreatures(sheet);
  addProps(sheet);
  return sheet;
}

export async function make(): Promise<Assets> {
  const sheet = spriteSheet();
  const assets: Assets = {
    "art/sprites.anm": sheet.anm(),
    ...Object.fromEntries(
      THINGS.map((name) => [`art/things/${name.replace("-idle", "")}.png`, sheet.picture(name).png()]),
    ),
    "art/font.anm": pixelFont(0xffffffff, INK),
    "art/tiles.png": tileSheet().png(),
    "art/clouds.png": cloudLayer().png(),
    "art/mountains.png": mountainLayer().png(),
    "art/hills.png": hillLayer().png(),
    "art/forest.png": forestLayer().png(),
    ...sounds(),
  };
  return { ...assets, "thumbnail.png": await thumbnail(assets) };
}
