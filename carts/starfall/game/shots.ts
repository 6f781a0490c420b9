// The ship's guns, and the drones that power adds to them.
import { BLEND_ALPHAADD, smSwarm } from "smelt";
import { play } from "../audio.ts";
import type { Controls } from "../controls.ts";
import { lerp, type Point, UP } from "../maths.ts";
import { rectOf, sprite, texture } from "../sprites.ts";
import { hitSparks } from "../view/effects.ts";
import { isShipInPlay, ship } from "./ship.ts";
import { state } from "./state.ts";

const RELOAD = 5;
const SHOT_SPEED = 1100;
/** Faint, so that they hide no bullets. */
const SHOT_TINT = 0x88ffffff;
/** Radians between one pair of drones' shots and the next. Focus closes the fan. */
const SPREAD = 0.1;
const POWER_PER_PAIR = 5;
export const MAX_POWER = 2 * POWER_PER_PAIR;

export const shots = new smSwarm({
  texture,
  kinds: ["bolt", "lance"].map((name) => ({ ...rectOf(name), radius: 7, facing: "up" })),
  blend: BLEND_ALPHAADD,
  margin: 0,
});
const drone = sprite("drone");

export function dronePairs(): number {
  return 1 + Math.floor(state.power / POWER_PER_PAIR);
}

function drones(): (Point & { angle: number })[] {
  const placed = [];
  for (let pair = dronePairs(); pair > 0; pair--) {
    const across = lerp(20 + pair * 14, pair * 11, ship.focus);
    const y = ship.y + lerp(pair * 8, pair * 7 - 50, ship.focus);
    const tilt = pair * SPREAD * (1 - ship.focus);
    placed.push({ x: ship.x - across, y, angle: UP - tilt }, { x: ship.x + across, y, angle: UP + tilt });
  }
  return placed;
}

export function updateGuns({ fire, focus }: Controls): void {
  if (!fire || !isShipInPlay() || state.clock % RELOAD !== 0) return;
  const muzzles = [...drones(), ...[-5, 5].map((side) => ({ x: ship.x + side, y: ship.y - 22, angle: UP }))];
  shots.spawn({
    x: muzzles.map(({ x }) => x),
    y: muzzles.map(({ y }) => y),
    angle: muzzles.map(({ angle }) => angle),
    // Staggered, so that they look like a stream.
    offset: muzzles.map((_, index) => ((index >> 1) * 37) % 75),
    speed: SHOT_SPEED,
    kind: Number(focus),
    color: SHOT_TINT,
  });
  play("shot", ship.x);
}

/** Stops the shots that touch a circle, and counts them. */
export function absorbShots({ x, y }: Point, radius: number): number {
  const hits = shots.clearCircle(x, y, radius);
  if (hits.length > 0) {
    hitSparks(hits);
    play("hit", x);
  }
  return hits.length;
}

export function drawGuns(): void {
  shots.render();
  if (isShipInPlay()) for (const { x, y, angle } of drones()) drone.render(x, y, angle - UP, 0.8);
}
