import { ARGB, GETA, GETB, GETG, GETR, type SMTEX, smEntity2D, type smVertex } from "smelt";
import { sm } from "../system.ts";

export type Point = readonly [x: number, y: number, z: number];

const block = new smEntity2D(0, 0, 0, 1, 1);

/** A colour with its light and its opacity multiplied by numbers from 0 to 1. */
export function shade(colour: number, light: number, opacity = 1): number {
  return ARGB(GETA(colour) * opacity, GETR(colour) * light, GETG(colour) * light, GETB(colour) * light);
}

/** A rectangle at z = 0, whose colour may change from its least y to its greatest. */
export function fill(x: number, y: number, width: number, height: number, colour: number, endColour = colour): void {
  block.setZ(0);
  block.setColor(colour);
  if (endColour !== colour) for (const corner of [2, 3]) block.setColor(endColour, corner);
  block.render(x, y, 0, width, height);
}

/** For a mesh. The first two corners take `colour`, and the others `endColour`. */
export function quad(corners: readonly Point[], colour: number, endColour = colour): smVertex[] {
  return corners.map(([x, y, z], at) => ({ x, y, z, col: at < 2 ? colour : endColour, tx: at % 3 ? 1 : 0, ty: 0.5 }));
}

export function rectangle(left: number, right: number, near: number, far: number, z: number): Point[] {
  return [
    [left, near, z],
    [right, near, z],
    [right, far, z],
    [left, far, z],
  ];
}

export function makeTexture(width: number, height: number, colourAt: (x: number, y: number) => number): SMTEX {
  const texture = sm.smTextureCreate(width, height);
  const pixels = sm.smTextureLock(texture, 0, 0, width, height, false) ?? new Uint32Array();
  for (let at = 0; at < pixels.length; at++) pixels[at] = colourAt(at % width, Math.floor(at / width));
  sm.smTextureUnlock(texture);
  return texture;
}
