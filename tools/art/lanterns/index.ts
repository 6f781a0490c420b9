import type { Assets } from "../kit/index.ts";
import { leaves, sky, sprites, stone, sun } from "./pictures.ts";
import { sounds } from "./sound.ts";
import { thumbnail } from "./thumbnail.ts";

export async function make(): Promise<Assets> {
  const assets: Assets = {
    "art/stone.png": stone().png(),
    "art/leaves.png": leaves().png(),
    "art/sky.png": sky().png(),
    "art/sun.png": sun().png(),
    "art/sprites.anm": sprites().anm(),
    ...sounds(),
  };
  return { ...assets, "thumbnail.png": await thumbnail(assets) };
}
