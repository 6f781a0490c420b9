"use fast";

import { angleTo, direction, distance, moveTowards, pick, play, pointAt, random, removeWhere } from "smelt/kit";
import { camera, type Enemy, flow, grid, hero, KINDS, type Kind, sparks, walls, world } from "./world.ts";

export const xpNeeded = (): number => 4 + hero.level ** 2;

export function heal(hp: number): void {
  hero.hp = Math.min(hero.hp + hp, 100);
}

/** Out of sight, unless a wall is there. */
export function spawn(kind: Kind): void {
  const { x, y } = pointAt(hero, random(0, 7), random(380, 560));
  const enemy = { x, y, ...KINDS[kind], kind, hurtAt: -1, phase: random() };
  if (!walls.overlaps(enemy)) world.enemies.push(enemy);
}

export function damage(enemy: Enemy, hp: number): void {
  if (enemy.hp <= 0) return;
  enemy.hurtAt = world.time;
  enemy.hp -= hp * hero.might;
  if (enemy.hp > 0) return;
  const { x, y } = enemy;
  world.kills++;
  world.pickups.push({ x, y, kind: random() < 0.006 ? "heart" : "gem" });
  sparks.ring({ x, y, count: 7, speed: { min: 20, max: 80 }, life: 0.4, scale: 0.5, color: 0xffffa050, endColor: 0 });
  play(enemy.r > 5 ? "crush" : "hit", { volume: 0.3, vary: 0.2 });
}

function updateHero(dt: number): void {
  const { x, y } = direction();
  walls.move(hero, x * hero.speed * dt, y * hero.speed * dt);
  hero.facing = x || hero.facing;
  hero.stride = x || y ? hero.stride + dt : 0;
  hero.safe -= dt;
  hero.reload -= dt;
  heal(dt / 2);
  const target = hero.reload <= 0 && grid.nearest(hero, 170);
  if (!target) return;
  hero.reload = hero.cooldown;
  for (let bolt = 0; bolt < hero.bolts; bolt++) {
    const angle = angleTo(hero, target) + (bolt % 2 ? bolt + 1 : -bolt) * 0.08;
    world.bolts.push({ x: hero.x, y: hero.y, angle, life: 0.9, struck: [] });
  }
  play("shoot", { volume: 0.2, vary: 0.1 });
}

export function updateWorld(dt: number): void {
  const { enemies, bolts, pickups } = world;
  world.time += dt;
  for (let tries = (world.horde - enemies.length) / 20; tries > 0; tries--) spawn(pick(world.kinds));
  flow.aim(hero);
  flow.chaseAll(enemies, ({ speed }) => speed * dt, grid);
  updateHero(dt);
  for (const { bite } of grid.overlapping(hero)) {
    if (hero.safe > 0) break;
    hero.safe = 0.5;
    hero.hp -= bite;
    camera.shake(4);
    play("hurt", { volume: 0.6 });
  }
  removeWhere(bolts, (bolt) => {
    Object.assign(bolt, pointAt(bolt, bolt.angle, 240 * dt));
    for (const enemy of grid.near(bolt, 4))
      if (!bolt.struck.includes(enemy) && bolt.struck.push(enemy) <= 3) damage(enemy, 2);
    bolt.life -= dt;
    return bolt.life <= 0 || bolt.struck.length >= 3 || walls.overlaps(bolt);
  });
  removeWhere(pickups, (pickup) => {
    if (distance(pickup, hero) > hero.magnet || !moveTowards(pickup, hero, 190 * dt)) return false;
    if (pickup.kind === "gem") hero.xp++;
    else heal(15);
    play(pickup.kind, { volume: 0.25, vary: 0.06 });
    return true;
  });
  removeWhere(enemies, (enemy) => enemy.hp <= 0);
  sparks.update(dt);
  camera.follow(hero);
}
