// What the ship collects: items that enemies drop, and the stardust that cancelled bullets leave.
import { BLEND_ALPHAADD, smSwarm } from "smelt";
import { play } from "../audio.ts";
import { clamp, distance, type Point, random, UP, updateAll } from "../maths.ts";
import { MINT, rectOf, sprite, texture } from "../sprites.ts";
import { HEIGHT, SECOND, WIDTH } from "../system.ts";
import { popUp } from "../view/effects.ts";
import { bullets } from "./bullets.ts";
import { isShipInPlay, ship } from "./ship.ts";
import { dronePairs, MAX_POWER } from "./shots.ts";
import { POINTS, state } from "./state.ts";

const TOSS_SPEED = 110;
const GRAVITY = 190;
const FALL_SPEED = 140;
const MAGNET_RANGE = 130;
const MAGNET_SPEED = 520;
const REACH = 26;
/** Seconds for which stardust hangs where its bullet was. */
const DUST_DELAY = 0.35;

export type Item = "power" | "life";

interface PickUp extends Point {
  readonly item: Item;
  fall: number;
}

export const pickUps: PickUp[] = [];
const pictures = { power: sprite("power"), life: sprite("life") };
const dust = new smSwarm({ texture, kinds: [rectOf("spark")], blend: BLEND_ALPHAADD, edge: "ignore" });

export function clearPickUps(): void {
  pickUps.length = 0;
  dust.clear();
}

export function drop(items: readonly Item[], { x, y }: Point): void {
  for (const [index, item] of items.entries()) {
    const across = x + (index - (items.length - 1) / 2) * 30;
    pickUps.push({ item, x: clamp(across, REACH, WIDTH - REACH), y, fall: -TOSS_SPEED * random(0.7, 1) });
  }
}

/** Turns the bullets within a circle, or all of them, into stardust. */
export function dissolveBullets(centre: Point, radius: number = WIDTH + HEIGHT): void {
  const { x, y } = bullets.clearCircle(centre.x, centre.y, radius);
  dust.spawn({
    x,
    y,
    angle: UP,
    speed: { min: 0, max: 40 },
    life: 2.5,
    scale: 0.6,
    color: 0xb060ff90,
    endColor: 0x0020c080,
    spin: 5,
  });
}

function collect({ item }: PickUp): void {
  const pairs = dronePairs();
  state.score += POINTS.pickUp;
  if (item === "life") state.lives++;
  else state.power = Math.min(state.power + 1, MAX_POWER);
  const news = item === "life" ? "EXTRA SHIP" : dronePairs() > pairs && "POWER UP";
  if (news) popUp(news, ship, MINT);
  play(news ? "reward" : "power", ship.x);
}

function updatePickUp(pickUp: PickUp): boolean {
  const gap = isShipInPlay() ? distance(pickUp, ship) : Number.POSITIVE_INFINITY;
  if (gap < REACH) {
    collect(pickUp);
    return false;
  }
  if (gap < MAGNET_RANGE) {
    pickUp.x += ((ship.x - pickUp.x) / gap) * (MAGNET_SPEED / SECOND);
    pickUp.y += ((ship.y - pickUp.y) / gap) * (MAGNET_SPEED / SECOND);
  } else {
    pickUp.fall = Math.min(pickUp.fall + GRAVITY / SECOND, FALL_SPEED);
    pickUp.y += pickUp.fall / SECOND;
  }
  return pickUp.y < HEIGHT + REACH;
}

export function updatePickUps(): void {
  updateAll(pickUps, updatePickUp);
  dust.steer({ aim: ship, accel: 1400, maxSpeed: 1000 }, { minAge: DUST_DELAY });
  dust.update();
  const gathered = dust.clearCircle(ship.x, ship.y, REACH).length;
  state.score += gathered * POINTS.dust;
  if (gathered > 0) play("dust", ship.x, random(0.9, 1.4));
}

export function drawPickUps(): void {
  dust.render();
  for (const { item, x, y } of pickUps) pictures[item].render(x, y, 0, 1 + 0.08 * Math.sin(state.clock / 6));
}
