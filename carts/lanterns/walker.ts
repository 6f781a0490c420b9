import { smMath } from "smelt";
import type { Controls } from "./controls.ts";
import { sm } from "./screen.ts";
import { type Point, type Solid, solids } from "./solids.ts";
import { START } from "./temple.ts";

export interface Moves {
  speed: number;
  jump: number;
  gravity: number;
}

/** Its place is its feet. Angles are in degrees: a yaw of 0 faces north, and 90 faces west. */
export interface Walker extends Point {
  yaw: number;
  pitch: number;
  speedX: number;
  speedY: number;
  speedZ: number;
  onGround: boolean;
  /** Follows `y` a little late, which smooths stairs. */
  easedY: number;
  metresWalked: number;
}

const RADIUS = 0.3;
const EYE_HEIGHT = 1.6;
const TALLNESS = 1.8;
const HIGHEST_STEP = 0.55;
const STRIDE = 1.9;
/** The lake is ankle deep out to here. */
const SHORE = 30;

const footstep = sm.smSFXLoad("sound/step.ogg");
const splash = sm.smSFXLoad("sound/splash.ogg");

export const walker: Walker = {
  ...START,
  yaw: 8,
  pitch: 3,
  speedX: 0,
  speedY: 0,
  speedZ: 0,
  onGround: true,
  easedY: START.y,
  metresWalked: 0,
};

export function eyeOf({ x, easedY, z }: Walker): number[] {
  return [x, easedY + EYE_HEIGHT, z];
}

function solidsAt(x: number, z: number): Solid[] {
  return solids.filter(
    (solid) =>
      x > solid.west - RADIUS && x < solid.east + RADIUS && z > solid.north - RADIUS && z < solid.south + RADIUS,
  );
}

function canStandAt(x: number, z: number): boolean {
  const isInTheWay = ({ bottom, top }: Solid): boolean => top > walker.y + HIGHEST_STEP && bottom < walker.y + TALLNESS;
  return Math.hypot(x, z) < SHORE && !solidsAt(x, z).some(isInTheWay);
}

function walk({ forward, right }: Controls, speed: number, seconds: number): void {
  const [sin, cos] = [Math.sin(smMath.deg2rad(walker.yaw)), Math.cos(smMath.deg2rad(walker.yaw))];
  const pace = speed / Math.max(Math.hypot(forward, right), 1);
  walker.speedX += ((right * cos - forward * sin) * pace - walker.speedX) * 12 * seconds;
  walker.speedZ += ((-right * sin - forward * cos) * pace - walker.speedZ) * 12 * seconds;

  // One axis at a time, so that the walker slides along a wall.
  const { x, z, metresWalked } = walker;
  if (canStandAt(x + walker.speedX * seconds, z)) walker.x += walker.speedX * seconds;
  if (canStandAt(walker.x, z + walker.speedZ * seconds)) walker.z += walker.speedZ * seconds;

  walker.metresWalked += Math.hypot(walker.x - x, walker.z - z);
  if (walker.onGround && Math.floor(walker.metresWalked / STRIDE) > Math.floor(metresWalked / STRIDE)) {
    sm.smSFXPlay(walker.y > 0 ? footstep : splash, 45, 0, 0.85 + 0.3 * Math.random());
  }
}

function fall(gravity: number, seconds: number): void {
  let [floor, ceiling] = [0, Number.POSITIVE_INFINITY];
  for (const { bottom, top } of solidsAt(walker.x, walker.z)) {
    if (top <= walker.y + HIGHEST_STEP) floor = Math.max(floor, top);
    else ceiling = Math.min(ceiling, bottom - TALLNESS);
  }
  walker.speedY -= gravity * seconds;
  const wanted = walker.y + walker.speedY * seconds;
  walker.y = Math.max(Math.min(wanted, ceiling - 0.01), floor);
  walker.onGround = wanted <= floor && walker.speedY <= 0;
  if (walker.onGround || wanted > ceiling) walker.speedY = 0;
  walker.easedY += (walker.y - walker.easedY) * 16 * seconds;
}

export function updateWalker(controls: Controls, moves: Moves, seconds: number): void {
  walker.yaw -= controls.turnRight;
  walker.pitch = Math.min(Math.max(walker.pitch - controls.lookDown, -85), 85);
  if (controls.jump && walker.onGround) walker.speedY = moves.jump;
  walk(controls, moves.speed, seconds);
  fall(moves.gravity, seconds);
}
