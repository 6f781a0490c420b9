"use fast";

import { wrong } from "./checks.ts";

/** A place. Any object with `x` and `y` will do. */
export interface Point {
  /** Across. */
  x: number;
  /** Down. */
  y: number;
}

/** A rectangle, whose `x` and `y` are its top left. */
export interface Box extends Point {
  /** The width. */
  w: number;
  /** The height. */
  h: number;
}

/** A circle, whose `x` and `y` are its centre. */
export interface Circle extends Point {
  /** The radius. */
  r: number;
}

/** A `Box` if it has `w` and `h`, a `Circle` if it has `r`, and otherwise a `Point`. */
export interface Shape extends Point {
  /** A box's width. */
  w?: number;
  /** A box's height. */
  h?: number;
  /** A circle's radius. */
  r?: number;
}

/**
 * The nearest number to `value` from `low` to `high`.
 * @example hero.x = clamp(hero.x, 0, screen.width);
 */
export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}

/**
 * The number that is `share` of the way from `from` to `to`.
 * @example const middle = lerp(10, 20, 0.5); // 15
 */
export function lerp(from: number, to: number, share: number): number {
  return from + (to - from) * share;
}

/**
 * A random number from `low` up to `high`. It comes from `Math.random`, so it follows the cart's seed.
 * @example hero.x = random(0, screen.width);
 */
export function random(low = 0, high = 1): number {
  return lerp(low, high, Math.random());
}

/**
 * One of the items, at random.
 * @example play(pick(["step1", "step2"]));
 */
export function pick<T>(items: readonly T[]): T {
  if (!(items?.length > 0)) throw wrong("pick", "items", "an array with something in it", items);
  return items[Math.floor(Math.random() * items.length)];
}

/**
 * A copy of the items in a random order.
 * @example const offers = shuffled(["sword", "bow", "boots", "ring"]).slice(0, 3);
 */
export function shuffled<T>(items: readonly T[]): T[] {
  const copy = [...items];
  for (let last = copy.length - 1; last > 0; last--) {
    const other = Math.floor(Math.random() * (last + 1));
    [copy[last], copy[other]] = [copy[other], copy[last]];
  }
  return copy;
}

/**
 * Takes the items that pass a test out of an array, and keeps the order of the rest.
 * @example removeWhere(enemies, (enemy) => enemy.hp <= 0);
 */
export function removeWhere<T>(items: T[], test: (item: T) => unknown): void {
  let kept = 0;
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    if (test(item)) continue;
    if (kept !== index) items[kept] = item;
    kept++;
  }
  items.length = kept;
}

/**
 * How far apart two points are.
 * @example if (distance(hero, enemy) < 100) play("growl");
 */
export function distance(from: Point, to: Point): number {
  const across = to.x - from.x;
  const down = to.y - from.y;
  return Math.sqrt(across * across + down * down);
}

/**
 * The direction from one point to another, in radians: 0 is right, and it grows clockwise.
 * @example sprite("arrow", hero.x, hero.y, { angle: angleTo(hero, pointer()) });
 */
export function angleTo(from: Point, to: Point): number {
  return Math.atan2(to.y - from.y, to.x - from.x);
}

/**
 * The point that is `length` away from another, in the direction `angle`.
 * @example const muzzle = pointAt(hero, angleTo(hero, enemy), 12);
 */
export function pointAt(from: Point, angle: number, length: number): Point {
  return { x: from.x + Math.cos(angle) * length, y: from.y + Math.sin(angle) * length };
}

/**
 * Moves a point by up to `step` towards another, and never past it.
 * @returns Whether it is there.
 * @example if (moveTowards(enemy, hero, 40 * dt)) play("bite");
 */
export function moveTowards(point: Point, target: Point, step: number): boolean {
  const length = distance(point, target);
  const arrives = length <= Math.max(step, 0);
  point.x = arrives ? target.x : lerp(point.x, target.x, step / length);
  point.y = arrives ? target.y : lerp(point.y, target.y, step / length);
  return arrives;
}

/**
 * The colour that is `share` of the way from one 0xAARRGGBB to another, alpha included.
 * @example rect(8, 8, 100, 6, mixColors(0xffff3030, 0xff30ff60, hero.hp / 100));
 */
export function mixColors(from: number, to: number, share: number): number {
  const part = clamp(share, 0, 1);
  let mixed = 0;
  for (let shift = 0; shift < 32; shift += 8) {
    mixed |= Math.round(lerp((from >>> shift) & 255, (to >>> shift) & 255, part)) << shift;
  }
  return mixed >>> 0;
}

/**
 * A colour with its alpha multiplied by `opacity`, from 0 to 1.
 * @example rect(0, 0, screen.width, screen.height, fade(0xff000000, 0.6));
 */
export function fade(color: number, opacity: number): number {
  return mixColors(color & 0xffffff, color, opacity);
}
