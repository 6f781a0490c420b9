import { cellAt, type Point, TILE } from "./level.ts";

/** A box that the map stops. Its place is the middle of its feet. */
export interface Body extends Point {
  speedX: number;
  speedY: number;
  onGround: boolean;
}

const HALF_WIDTH = 5;
const TALLNESS = 14;
/** Moves are cut into steps this short, so that no speed carries a body through a wall. */
const LONGEST_STEP = 4;
const MOST_STEPS = 100;
const HAIR = 0.01;

function spans(kind: string, x: number, y: number): boolean {
  return cellAt(x - HALF_WIDTH, y) === kind || cellAt(x + HALF_WIDTH - HAIR, y) === kind;
}

function isInGround({ x, y }: Point): boolean {
  return spans("ground", x, y - TALLNESS) || spans("ground", x, y - HAIR);
}

function stepAcross(body: Body, step: number): void {
  body.x += step;
  if (!isInGround(body)) return;
  const side = Math.sign(step) * HALF_WIDTH;
  body.x = Math.round((body.x + side) / TILE) * TILE - side;
  body.speedX = 0;
}

function stepDown(body: Body, step: number): void {
  const floor = Math.ceil(body.y / TILE) * TILE;
  // A plank holds only what comes down on it from above.
  body.onGround =
    step > 0 && body.y + step > floor && (spans("ground", body.x, floor) || spans("plank", body.x, floor));
  if (body.onGround) body.y = floor;
  if (body.onGround || isInGround({ x: body.x, y: body.y + step })) body.speedY = 0;
  else body.y += step;
}

export function move(body: Body, seconds: number): void {
  const distance = Math.hypot(body.speedX, body.speedY) * seconds;
  const steps = Math.ceil(distance / LONGEST_STEP);
  for (let step = 0; step < Math.min(steps, MOST_STEPS); step++) {
    if (body.speedX !== 0) stepAcross(body, (body.speedX * seconds) / steps);
    if (body.speedY !== 0) stepDown(body, (body.speedY * seconds) / steps);
  }
}
