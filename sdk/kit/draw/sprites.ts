"use fast";

import { BLEND_ALPHABLEND, type SMTEX, smEntity2D, type smTexRect } from "../../index.ts";
import { checkNumbers, wrong } from "../checks.ts";
import { clamp } from "../maths.ts";
import { BACK_AND_FORTH, type Frame, type Frames, findSprite, knownSprites, ONCE } from "./sheets.ts";

/** How a sprite is drawn. */
export interface SpriteOptions {
  /** Radians, clockwise. */
  angle?: number;
  /** Its size, 1 by default. At 0 nothing is drawn. */
  scale?: number;
  /** Stretches it across, on top of `scale`. */
  scaleX?: number;
  /** Stretches it down, on top of `scale`. */
  scaleY?: number;
  /** Whether to mirror it from left to right. */
  flipX?: boolean;
  /** Whether to mirror it from top to bottom. */
  flipY?: boolean;
  /** The tint, as 0xAARRGGBB; white by default. */
  color?: number;
  /** SMELT's `BLEND_*` flags; `BLEND_ALPHABLEND` by default. */
  blend?: number;
  /** The point that is placed, turned and mirrored about, from 0 (the left edge) to 1 (the right). */
  anchorX?: number;
  /** The same, from 0 (the top) to 1 (the bottom). */
  anchorY?: number;
  /** Seconds since its animation began. By default, since the cart did. */
  time?: number;
  /** Which frame of its animation to show, from 0, in place of `time`. */
  frame?: number;
}

/** What `spriteInfo` tells of a sprite. It suits `new smEntity2D(info.tex, info.rect)`, and a swarm's kinds. */
export interface SpriteInfo {
  /** The texture of its first frame. */
  tex: SMTEX;
  /** The part of that texture that it shows, which is also its size. */
  rect: smTexRect;
  /** How many frames it has. */
  frames: number;
  /** How long its animation lasts. */
  seconds: number;
}

const PLAIN: SpriteOptions = {};
/** So that a time which is a frame's start, but for rounding, shows that frame. */
const NUDGE = 1e-6;

/** Which of an animation's frames shows after this many seconds. */
export function frameIndexAt({ ends, mode, seconds }: Frames, after: number): number {
  const last = ends.length;
  if (last === 0) return 0;
  let time = after + NUDGE;
  const round = mode === BACK_AND_FORTH ? 2 * seconds : seconds;
  if (mode !== ONCE) time -= Math.floor(time / round) * round;
  if (mode === BACK_AND_FORTH && time > seconds) time = round - time;
  let index = 0;
  while (index < last && time >= ends[index]) index++;
  return index;
}

function frameOf(animation: Frames, options: SpriteOptions): Frame {
  const { frames, mode } = animation;
  const last = frames.length - 1;
  if (last === 0) return frames[0];
  if (options.frame === undefined) return frames[frameIndexAt(animation, options.time ?? performance.now() / 1000)];
  const index = Math.floor(options.frame) || 0;
  return frames[mode === ONCE ? clamp(index, 0, last) : index - Math.floor(index / (last + 1)) * (last + 1) || 0];
}

/** An entity that has not changed is much cheaper to draw. */
function restyle(frame: Frame, color: number, blend: number, anchorX: number, anchorY: number): void {
  const { entity } = frame;
  if (color !== frame.color) entity.setColor(color);
  if (blend !== frame.blend) entity.setBlend(blend);
  if (anchorX !== frame.anchorX || anchorY !== frame.anchorY) {
    entity.setCentre(frame.rect.w * anchorX, frame.rect.h * anchorY);
  }
  frame.color = color;
  frame.blend = blend;
  frame.anchorX = anchorX;
  frame.anchorY = anchorY;
}

/**
 * Draws a sprite or an animation with its middle, or its sheet's pivot, at `x`, `y`. The name is one from `loadSprites`, or that of an image
 * in any folder of the cart: `"hero"` finds `art/hero.png`.
 * @example sprite("hero", hero.x, hero.y, { flipX: down("left"), color: 0xffff8080 });
 */
export function sprite(name: string, x: number, y: number, options: SpriteOptions = PLAIN): void {
  if (typeof options !== "object") throw wrong("sprite", "options", "an object, as in { angle, scale }", options);
  const frame = frameOf(knownSprites.get(name) ?? findSprite("sprite", name), options);
  const scale = options.scale ?? 1;
  const across = (options.flipX ? -scale : scale) * (options.scaleX ?? 1);
  const down = (options.flipY ? -scale : scale) * (options.scaleY ?? 1);
  const angle = options.angle ?? 0;
  const sum = x + y + angle;
  if (sum !== +sum) checkNumbers("sprite", { x, y, angle });
  // To SMELT, a scale down of 0 means the same as across.
  if (across === 0 || !down) return;
  const blend = options.blend ?? BLEND_ALPHABLEND;
  restyle(frame, options.color ?? 0xffffffff, blend, options.anchorX ?? frame.pivotX, options.anchorY ?? frame.pivotY);
  frame.entity.render(x, y, angle, across, down);
}

/**
 * A sprite's size, texture and length.
 * @example const hasEnded = performance.now() / 1000 > spriteInfo("blast").seconds;
 */
export function spriteInfo(name: string): SpriteInfo {
  const { frames, seconds } = findSprite("spriteInfo", name);
  return { tex: frames[0].tex, rect: { ...frames[0].rect }, frames: frames.length, seconds };
}

const slice = new smEntity2D(0, 0, 0, 0, 0);

/** The three pieces along one side: where each starts in the picture and its length there, then the same as drawn. */
function piecesOf(from: number, length: number, to: number, size: number, start: number, middle: number): number[][] {
  const end = length - start - middle;
  const shrink = Math.min(1, size / (start + end));
  return [
    [from, start, to, start * shrink],
    [from + start, middle, to + start, size - start - end],
    [from + length - end, end, to + size - end * shrink, end * shrink],
  ].filter((piece) => piece[1] > 0 && piece[3] > 0);
}

/**
 * Stretches a sprite over a rectangle and keeps its corners as they are, for panels and buttons.
 * @param options `border` is the corners' size in pixels, by default as its sheet says, or a third of the sprite.
 * `color` is a tint.
 * @example nineSlice("panel", 20, 20, 200, 80, { border: 6 });
 */
export function nineSlice(
  name: string,
  x: number,
  y: number,
  w: number,
  h: number,
  options: { border?: number; color?: number } = {},
): void {
  const { tex, rect, centre } = frameOf(findSprite("nineSlice", name), PLAIN);
  const shorter = Math.min(rect.w, rect.h);
  const { border = Math.floor(shorter / 3), color = 0xffffffff } = options;
  checkNumbers("nineSlice", { x, y, w, h, color });
  if (!(border >= 0 && 2 * border < shorter)) {
    throw wrong("nineSlice", "border", `under half of the ${rect.w} x ${rect.h} sprite`, border);
  }
  const even = { x: border, y: border, w: rect.w - 2 * border, h: rect.h - 2 * border };
  const middle = (options.border === undefined && centre) || even;
  slice.setTexture(tex);
  slice.setColor(color);
  for (const [top, height, toY, toHeight] of piecesOf(rect.y, rect.h, y, h, middle.y, middle.h)) {
    for (const [left, width, toX, toWidth] of piecesOf(rect.x, rect.w, x, w, middle.x, middle.w)) {
      slice.setTextureRect4f(left, top, width, height);
      slice.render(toX, toY, 0, toWidth / width, toHeight / height);
    }
  }
}
