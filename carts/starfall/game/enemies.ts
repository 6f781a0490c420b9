import { play } from "../audio.ts";
import { DOWN, distance, type Point, updateAll } from "../maths.ts";
import { GOLD, sprite, WHITE } from "../sprites.ts";
import { HEIGHT, SECOND, WIDTH } from "../system.ts";
import { explode, popUp, shake } from "../view/effects.ts";
import { drawHealthRing } from "../view/gauges.ts";
import { ripple } from "../view/warp.ts";
import { bombDamageAt } from "./bomb.ts";
import { dissolveBullets, drop } from "./pick-ups.ts";
import { hitShip, ship } from "./ship.ts";
import { absorbShots } from "./shots.ts";
import { SPECIES, type SpeciesName } from "./species.ts";
import { state } from "./state.ts";

/** Enemies hold their fire this near the ship, and below this line, where it could not be dodged. */
const POINT_BLANK = 120;
const CEASEFIRE_Y = 470;
/** Enemies with this much health show it, and take their bullets with them. */
const HEAVY = 50;
const HURT_TINT = 0xffffa090;

/** Where an enemy is, so many seconds after it appears. */
export type Route = (time: number) => Point;

interface Enemy extends Point {
  readonly species: SpeciesName;
  readonly route: Route;
  age: number;
  heading: number;
  health: number;
  isHurt: boolean;
}

export const enemies: Enemy[] = [];
const pictures = new Map(Object.keys(SPECIES).map((name) => [name, sprite(name)]));

export function addEnemy(species: SpeciesName, route: Route): void {
  enemies.push({ ...route(0), species, route, age: 0, heading: DOWN, health: SPECIES[species].health, isHurt: false });
}

function isOnScreen({ x, y }: Point, margin = 0): boolean {
  return x > -margin && x < WIDTH + margin && y > -margin && y < HEIGHT + margin;
}

function destroy(enemy: Enemy): void {
  const { health, radius, points, drops } = SPECIES[enemy.species];
  state.score += points;
  drop(drops, enemy);
  explode(enemy, radius / 18, 0xffff9040);
  play(health < HEAVY ? "pop" : "boom", enemy.x);
  if (health < HEAVY) return;
  dissolveBullets(enemy, radius * 7);
  popUp(`+${points}`, enemy, GOLD);
  ripple(enemy, radius / 2.5);
  shake(radius / 7);
}

function updateEnemy(enemy: Enemy): boolean {
  const { radius, fire } = SPECIES[enemy.species];
  const { x, y } = enemy.route(++enemy.age / SECOND);
  enemy.heading = Math.atan2(y - enemy.y, x - enemy.x);
  enemy.x = x;
  enemy.y = y;
  if (!isOnScreen(enemy)) return enemy.age < 2 * SECOND || isOnScreen(enemy, 2 * radius);

  const gap = distance(enemy, ship);
  if (gap > POINT_BLANK && y < CEASEFIRE_Y) fire(enemy, enemy.age);
  if (gap < radius * 0.7) hitShip();
  const damage = absorbShots(enemy, radius) + bombDamageAt(enemy);
  enemy.isHurt = damage > 0;
  enemy.health -= damage;
  if (enemy.health <= 0) destroy(enemy);
  return enemy.health > 0;
}

export function updateEnemies(): void {
  updateAll(enemies, updateEnemy);
}

export function drawEnemies(): void {
  for (const enemy of enemies) {
    const { turns, health, radius } = SPECIES[enemy.species];
    const picture = pictures.get(enemy.species);
    const rotation = turns === "ahead" ? enemy.heading - DOWN : turns === "spinning" ? enemy.age / 20 : 0;
    picture?.setColor(enemy.isHurt ? HURT_TINT : WHITE);
    picture?.render(enemy.x, enemy.y, rotation);
    if (health >= HEAVY && enemy.health < health)
      drawHealthRing(enemy, radius * 1.55, enemy.health / health, 0xffff7060);
  }
}
