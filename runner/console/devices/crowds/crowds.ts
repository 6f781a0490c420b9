import { CROWD_CALLS } from "../../../../sdk/protocol/tables/crowd-calls.ts";
import { serve } from "../../calls.ts";
import { CartOptions } from "../../cart-options.ts";
import type { Device } from "../device.ts";
import { wordsOf } from "../drawing/scenes.ts";
import { BatchCrowd } from "./batches.ts";
import { type DrawingParts, drawCrowd } from "./crowd.ts";
import { LOOK_OPTIONS, readLooks, unpackKinds } from "./looks.ts";
import { drawTiles, visibleTiles } from "./tiles.ts";

/** Draws smSpriteBatch and smTileMap. */
export function createCrowds(parts: DrawingParts): Device {
  const service = serve(CROWD_CALLS, {
    "smSpriteBatch.render": ({ options, kinds, words, x, y }) => {
      const given = new CartOptions<string>("the options", options, LOOK_OPTIONS);
      const looks = readLooks(given, parts.textures, { kinds: unpackKinds(kinds) });
      drawCrowd(parts, looks, { x, y }, new BatchCrowd(wordsOf(words), looks.kinds.length));
    },
    visibleTiles: (grid) => visibleTiles(parts.painter, grid),
    "smTileMap.render": (draw) => drawTiles(parts, draw),
  });
  return { services: [service] };
}
