// Runs inside the cart, for its tests, its thumbnail and its benchmark.
import { distance, kitState, pointAt } from "smelt/kit";
import { night } from "../extras/night.ts";
import { ranks } from "../extras/weapons.ts";
import { grid, hero, KINDS, type Kind, walls, world } from "../world.ts";

const PARTS = { hero, world, night, ranks };

export function change(changes: { [Part in keyof typeof PARTS]?: Partial<(typeof PARTS)[Part]> }): void {
  for (const part of ["hero", "world", "night", "ranks"] as const) Object.assign(PARTS[part], changes[part]);
}

export function cull(count: number): void {
  world.enemies.splice(count);
}

export function glance() {
  const { time, kills, enemies } = world;
  const lamps = night.lamps.filter(({ isLit }) => isLit).length;
  return { ...hero, time, kills, lamps, enemies: enemies.length, isPlaying: kitState.scenes.length === 1 };
}

/** Puts a ring of enemies round the hero. */
export function surround(kind: Kind, radius: number): void {
  for (let at = 0; at < 6; at++) {
    world.enemies.push({ ...pointAt(hero, at, radius), ...KINDS[kind], kind, hurtAt: -1, phase: 0 });
  }
}

export function crowd() {
  const gaps = world.enemies.map((enemy) => distance(enemy, grid.nearest(enemy) ?? hero)).sort((a, b) => a - b);
  const ways = world.enemies.map((enemy) => distance(enemy, hero)).sort((a, b) => a - b);
  const inWalls = world.enemies.filter((enemy) => walls.overlaps(enemy)).length;
  return { inWalls, usualGap: gaps[gaps.length >> 1], usualWay: ways[ways.length >> 1] };
}

/** The eighth of a turn in which a careful player would walk: from enemies, and to gems and dark lamps. */
export function bestWay(): number {
  const near = grid.near(hero, 70);
  const wanted = [...world.pickups, ...night.lamps.filter(({ isLit }) => !isLit && (hero.hp < 60 || world.time > 200))];
  const goal = wanted.reduce((best, each) => (distance(each, hero) < distance(best, hero) ? each : best), {
    x: 768,
    y: 768 + 9999,
  });
  const scores = [0, 1, 2, 3, 4, 5, 6, 7].map((way) => {
    const to = pointAt(hero, (way * Math.PI) / 4, 16);
    const danger = near.reduce((sum, enemy) => sum + (enemy.r ** 2 * 200) / (distance(enemy, to) ** 2 + 20) ** 1.25, 0);
    return danger + distance(to, goal) / 16 + (walls.sweep(hero, to.x - hero.x, to.y - hero.y) ? 99 : 0);
  });
  return scores.indexOf(Math.min(...scores));
}
