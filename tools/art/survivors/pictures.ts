import { type Assets, pixelFont, Sheet } from "../kit/index.ts";
import { addCreatures } from "./creatures.ts";
import { graveyard } from "./graveyard.ts";
import { addItems } from "./items.ts";
import { INK } from "./palette.ts";
import { tileSheet } from "./tiles.ts";
import { logo, titlePicture } from "./title.ts";

export function pictures(): Assets {
  const sheet = new Sheet(256);
  addCreatures(sheet);
  addItems(sheet);
  return {
    "art/sprites.anm": sheet.anm(),
    "art/font.anm": pixelFont(0xffffffff, INK),
    "art/tiles.png": tileSheet().png(),
    "art/title.png": titlePicture().png(),
    "art/logo.png": logo().png(),
    "graveyard.tmj": graveyard(),
  };
}
