// What changes bullets' speeds and headings. Each force is a pass of its own, which a swarm that never used it skips.
import { cosine, sine } from "../../../graphics/trigonometry.ts";
import type { Point } from "../crowds/looks.ts";
import type { Bullets } from "./bullets.ts";
import { turnAll } from "./kernels.ts";

/** Up to this many radians, a few terms of the series are exact to a float's precision. */
const SMALL_ANGLE = 0.25;

function stepSine(angle: number): number {
  const square = angle * angle;
  return Math.abs(angle) > SMALL_ANGLE ? sine(angle) : angle * (1 - square * (1 / 6 - square * (1 / 120)));
}

function stepCosine(angle: number): number {
  const square = angle * angle;
  return Math.abs(angle) > SMALL_ANGLE ? cosine(angle) : 1 - square * (1 / 2 - square * (1 / 24 - square * (1 / 720)));
}

function turnVector(across: Float32Array, down: Float32Array, at: number, cos: number, sin: number): void {
  const x = across[at] * cos - down[at] * sin;
  const y = across[at] * sin + down[at] * cos;
  // One step of Newton's method, so that rounding never adds up to a change of length.
  const lengthCorrection = 1.5 - 0.5 * (x * x + y * y);
  across[at] = x * lengthCorrection;
  down[at] = y * lengthCorrection;
}

function turnToTarget(bullets: Bullets, target: Point, seconds: number): void {
  const [x, y, homing] = [bullets.numbers("x"), bullets.numbers("y"), bullets.numbers("homing")];
  const [headingX, headingY] = [bullets.numbers("headingX"), bullets.numbers("headingY")];
  for (let at = 0, { count } = bullets; at < count; at++) {
    const most = Math.min(homing[at] * seconds, Math.PI);
    if (most === 0) continue;
    const toX = target.x - x[at];
    const toY = target.y - y[at];
    const distance = Math.sqrt(toX * toX + toY * toY);
    if (distance === 0) continue;
    const cos = stepCosine(most);
    if (headingX[at] * toX + headingY[at] * toY >= cos * distance) {
      headingX[at] = toX / distance;
      headingY[at] = toY / distance;
    } else {
      const isClockwise = headingX[at] * toY >= headingY[at] * toX;
      turnVector(headingX, headingY, at, cos, stepSine(isClockwise ? most : -most));
    }
  }
}

function accelerate(bullets: Bullets, seconds: number): void {
  const [speed, accel] = [bullets.numbers("speed"), bullets.numbers("accel")];
  const [minSpeed, maxSpeed] = [bullets.numbers("minSpeed"), bullets.numbers("maxSpeed")];
  for (let at = 0, { count } = bullets; at < count; at++) {
    const before = speed[at];
    const after = before + accel[at] * seconds;
    if (after > before && before < maxSpeed[at]) speed[at] = Math.min(after, maxSpeed[at]);
    else if (after < before && before > minSpeed[at]) speed[at] = Math.max(after, minSpeed[at]);
  }
}

function applyGravity(bullets: Bullets, seconds: number): void {
  const [speed, maxSpeed] = [bullets.numbers("speed"), bullets.numbers("maxSpeed")];
  const [headingX, headingY] = [bullets.numbers("headingX"), bullets.numbers("headingY")];
  const [gravityX, gravityY] = [bullets.numbers("gravityX"), bullets.numbers("gravityY")];
  for (let at = 0, { count } = bullets; at < count; at++) {
    if (gravityX[at] === 0 && gravityY[at] === 0) continue;
    const across = headingX[at] * speed[at] + gravityX[at] * seconds;
    const down = headingY[at] * speed[at] + gravityY[at] * seconds;
    const length = Math.sqrt(across * across + down * down);
    speed[at] = Math.min(length, maxSpeed[at]);
    if (length === 0) continue;
    headingX[at] = across / length;
    headingY[at] = down / length;
  }
}

function applyDrag(bullets: Bullets, seconds: number): void {
  const [speed, drag] = [bullets.numbers("speed"), bullets.numbers("drag")];
  for (let at = 0, { count } = bullets; at < count; at++) speed[at] /= 1 + drag[at] * seconds;
}

export function applyForces(bullets: Bullets, target: Point | null, seconds: number): void {
  if (bullets.has("turn")) turnAll(bullets, "headingX", "headingY", "turn", seconds);
  if (bullets.has("spin")) turnAll(bullets, "rotationX", "rotationY", "spin", seconds);
  if (target && bullets.has("homing")) turnToTarget(bullets, target, seconds);
  if (bullets.has("accel")) accelerate(bullets, seconds);
  if (bullets.has("gravityX") || bullets.has("gravityY")) applyGravity(bullets, seconds);
  if (bullets.has("drag")) applyDrag(bullets, seconds);
}
