import { writePack } from "../../../runner/formats/archive/dtp.ts";
import { type Assets, decay, linear, ogg, pixelFont, tone, zoomed } from "../kit/index.ts";
import { tileSheet } from "../platformer/tiles.ts";
import { dotFont } from "./dot-font.ts";
import { backdrop, landscape, postcards, spriteSheet } from "./scenery.ts";
import { shapeSheet } from "./shapes.ts";
import { thumbnail } from "./thumbnail.ts";

export async function make(): Promise<Assets> {
  const assets: Assets = {
    "art/shapes.anm": shapeSheet().anm(),
    "art/sprites.anm": spriteSheet().anm(),
    "art/font.anm": pixelFont(linear([0, 3], [0, 9], 0xffffffff, 0xffc0c0d8), 0xff080814),
    "art/dots.otf": dotFont(),
    "art/tiles.png": tileSheet().png(),
    "art/backdrop.png": zoomed(backdrop(), 2).png(),
    "art/landscape.png": zoomed(landscape(), 2).png(),
    "art/postcards.dtp": writePack(postcards(), { gzip: true }),
    "sound/page.ogg": ogg(tone({ wave: "sine", seconds: 0.09, hz: decay(500, 0.02, 900), gain: decay(1, 0.015) }), 0.3),
  };
  return { ...assets, "thumbnail.png": await thumbnail(assets) };
}
