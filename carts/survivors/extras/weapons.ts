"use fast";

import { BLEND_ALPHAADD } from "smelt";
import {
  angleTo,
  circle,
  ease,
  fade,
  glow,
  line,
  type Point,
  pick,
  play,
  pointAt,
  random,
  removeWhere,
  sprite,
} from "smelt/kit";
import { damage } from "../rules.ts";
import { camera, grid, hero, walls, world } from "../world.ts";

/** How often each upgrade has been taken. */
export const ranks: Record<string, number> = {};
/** Seconds until the bell and the storm are ready, and what they have left on the screen. */
export const weapons = {
  bell: 0,
  storm: 0,
  rings: [] as (Point & { r: number; age: number; color: number })[],
  strikes: [] as { path: Point[]; age: number }[],
};

const RING_SECONDS = 0.45;
const STRIKE_SECONDS = 0.25;

const rankOf = (label: string): number => ranks[label] ?? 0;
const haloRadius = (): number => 24 + 7 * rankOf("Halo");

function wisps(): Point[] {
  const count = rankOf("Wisps") && rankOf("Wisps") + 1;
  return Array.from({ length: count }, (_, at) => pointAt(hero, world.time * 3 + (at * 2 * Math.PI) / count, 46));
}

/** Hurts all that is near, and throws it back. */
export function blast({ x, y }: Point, r: number, hp: number, color: number): void {
  weapons.rings.push({ x, y, r, age: 0, color });
  for (const enemy of grid.near({ x, y }, r)) {
    const push = pointAt({ x: 0, y: 0 }, angleTo({ x, y }, enemy), 90 / enemy.r);
    walls.move(enemy, push.x, push.y);
    damage(enemy, hp);
  }
}

function strike(): void {
  const near = grid.near(hero, 160);
  if (near.length === 0) return;
  for (let count = 0; count <= rankOf("Storm"); count++) {
    const { x, y } = pick(near);
    const path = Array.from({ length: 12 }, (_, at) => ({ x: x + (at && random(-9, 9)) + at * 3, y: y - at * 28 }));
    weapons.strikes.push({ path, age: 0 });
    blast({ x, y }, 22 + 2 * rankOf("Storm"), 8, 0xffa0c0ff);
  }
  camera.shake(1.5);
  play("thunder", { volume: 0.35, vary: 0.15 });
}

export function updateWeapons(dt: number): void {
  for (const wisp of wisps()) for (const enemy of grid.near(wisp, 9)) damage(enemy, 26 * dt);
  if (rankOf("Halo")) for (const enemy of grid.near(hero, haloRadius())) damage(enemy, (2 + rankOf("Halo")) * dt);
  // In volleys, so that Haste speeds these up too.
  weapons.bell -= dt / hero.cooldown;
  weapons.storm -= dt / hero.cooldown;
  if (rankOf("Bell") && weapons.bell <= 0) {
    weapons.bell = 5;
    blast(hero, 58 + 12 * rankOf("Bell"), 2 + rankOf("Bell"), 0xffffe090);
    play("bell", { volume: 0.35 });
  }
  if (rankOf("Storm") && weapons.storm <= 0) {
    weapons.storm = 3;
    strike();
  }
  for (const each of [...weapons.rings, ...weapons.strikes]) each.age += dt;
  removeWhere(weapons.rings, ({ age }) => age > RING_SECONDS);
  removeWhere(weapons.strikes, ({ age }) => age > STRIKE_SECONDS);
}

export function drawWeaponLights(): void {
  for (const { x, y } of wisps()) glow(x, y, 44, 0xc040ffd0);
  for (const { x, y, r, age, color } of weapons.rings) glow(x, y, 2 * r + 30, fade(color, 1 - age / RING_SECONDS));
}

export function drawWeapons(): void {
  if (rankOf("Halo")) {
    const look = { scale: haloRadius() / 48, angle: world.time / 2, color: 0x90ffc860, blend: BLEND_ALPHAADD };
    sprite("halo", hero.x, hero.y, look);
  }
  for (const { x, y } of wisps()) glow(x, y, 16, 0x9020d0b0);
  for (const { x, y } of wisps()) sprite("wisp", x, y);
  for (const { x, y, r, age, color } of weapons.rings) {
    const share = age / RING_SECONDS;
    circle(x, y, r * ease.outExpo(share), fade(color, 0.8 * (1 - share)), 1 + (r / 12) * (1 - share));
  }
  for (const { path, age } of weapons.strikes) {
    const left = 1 - age / STRIKE_SECONDS;
    for (let at = 1; at < path.length; at++) {
      const [from, to] = [path[at - 1], path[at]];
      line(from.x, from.y, to.x, to.y, fade(0x806080ff, left), 6 * left);
      line(from.x, from.y, to.x, to.y, fade(0xffffffff, 2 * left), 2);
    }
  }
}
