import { BLEND_ALPHAADD, readFile, SETA, smAnmFile, smEntity2D, type smTexRect } from "smelt";
import { clamp } from "./maths.ts";
import "./system.ts";

export const WHITE = 0xffffffff;
export const GOLD = 0xffffd980;
export const PINK = 0xffff6ab8;
export const MINT = 0xff6affc0;
export const SKY = 0xff70d0ff;
export const LILAC = 0xffb4aae6;

export const sheet = new smAnmFile();
sheet.loadAnmFromMemory(readFile("art/sprites.anm"));
/** Every sprite is on this one texture, so a frame takes few draw calls. */
export const texture = sheet.getTextureInfo("ship").tex;

export function rectOf(name: string): smTexRect {
  return sheet.getTextureInfo(name).rect;
}

/** A sprite that is placed by its middle. */
export function sprite(name: string): smEntity2D {
  const rect = rectOf(name);
  const entity = new smEntity2D(texture, rect);
  entity.setCentre(rect.w / 2, rect.h / 2);
  return entity;
}

/** A sprite that brightens what is behind it. */
export function light(name: string): smEntity2D {
  const entity = sprite(name);
  entity.setBlend(BLEND_ALPHAADD);
  return entity;
}

export function faded(colour: number, opacity: number): number {
  return SETA(colour, clamp(opacity) * 255);
}
