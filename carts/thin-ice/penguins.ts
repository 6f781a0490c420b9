"use fast";

import { pick, play } from "smelt/kit";
import { burst } from "./effects.ts";
import { isIce, MIDDLE, middleOf, safeCells, sinkLooseSlabs, tread } from "./floe.ts";

// Change these while you play. Lengths are in pixels, and times in seconds.
const PUSH = 420;
const GRIP = 2.6;
const DASH_SPEED = 330;
const DASH_TIME = 0.24;
const DASH_REST = 0.9;
const BOUNCE = 1.05;
const RADIUS = 12;
/** A penguin that has eaten is this much larger, for this long. */
const [FED_SIZE, FED_TIME] = [1.45, 7];
const FISH_WAIT = 6;

export class Penguin {
  speedX = 0;
  speedY = 0;
  /** Where it is steered, up to a length of 1. */
  wishX = 0;
  wishY = 0;
  heading: number;
  /** Seconds left of a dash, until the next, and of being large. */
  dashing = 0;
  resting = 0;
  fed = 0;
  size = 1;
  isOut = false;
  /** Seconds since it fell in. */
  wet = 0;

  constructor(
    readonly seat: number,
    public x: number,
    public y: number,
  ) {
    this.heading = x < MIDDLE.x ? 0 : Math.PI;
  }

  dash(): void {
    if (this.resting > 0) return;
    if (this.wishX !== 0 || this.wishY !== 0) this.heading = Math.atan2(this.wishY, this.wishX);
    this.speedX = Math.cos(this.heading) * DASH_SPEED;
    this.speedY = Math.sin(this.heading) * DASH_SPEED;
    this.dashing = DASH_TIME;
    this.resting = DASH_REST;
    burst("puff", this);
    play("dash", { volume: 0.5, vary: 0.1, pan: panOf(this) });
  }
}

export const penguins: Penguin[] = [];
export const fish = { x: 0, y: 0, isThere: false, wait: FISH_WAIT };

function panOf({ x }: Penguin): number {
  return (x - MIDDLE.x) / 500;
}

export function placePenguins(seats: readonly number[]): void {
  const [across, down] = [
    [-1, 1, 1, -1],
    [-1, 1, -1, 1],
  ];
  penguins.length = 0;
  for (const seat of seats) penguins.push(new Penguin(seat, MIDDLE.x + across[seat] * 128, MIDDLE.y + down[seat] * 70));
  Object.assign(fish, { isThere: false, wait: FISH_WAIT });
}

function slide(penguin: Penguin, dt: number): void {
  const { wishX, wishY } = penguin;
  if (penguin.dashing <= 0) {
    penguin.speedX += (wishX * PUSH - penguin.speedX * GRIP) * dt;
    penguin.speedY += (wishY * PUSH - penguin.speedY * GRIP) * dt;
    if (wishX !== 0 || wishY !== 0) penguin.heading = Math.atan2(wishY, wishX);
  }
  penguin.x += penguin.speedX * dt;
  penguin.y += penguin.speedY * dt;
  penguin.dashing -= dt;
  penguin.resting -= dt;
  penguin.fed -= dt;
  penguin.size += ((penguin.fed > 0 ? FED_SIZE : 1) - penguin.size) * 8 * dt;
}

function collide(one: Penguin, other: Penguin): void {
  const apart = Math.hypot(other.x - one.x, other.y - one.y);
  const overlap = RADIUS * (one.size + other.size) - apart;
  if (overlap <= 0 || apart === 0) return;
  const alongX = (other.x - one.x) / apart;
  const alongY = (other.y - one.y) / apart;
  // The lighter one gives way more.
  const share = other.size ** 3 / (one.size ** 3 + other.size ** 3);
  const closing = (one.speedX - other.speedX) * alongX + (one.speedY - other.speedY) * alongY;
  const kick = Math.max(closing, 0) * (1 + BOUNCE);
  shove(one, -alongX * share, -alongY * share, overlap, kick);
  shove(other, alongX * (1 - share), alongY * (1 - share), overlap, kick);
  if (closing < 40) return;
  burst("bump", { x: (one.x + other.x) / 2, y: (one.y + other.y) / 2 - 12 });
  play("bump", { volume: Math.min(0.2 + closing / 400, 1), vary: 0.15, pan: panOf(one) });
}

function shove(penguin: Penguin, x: number, y: number, distance: number, speed: number): void {
  penguin.x += x * distance;
  penguin.y += y * distance;
  penguin.speedX += x * speed;
  penguin.speedY += y * speed;
  penguin.dashing = 0;
}

/** A foot on the ice is enough, and a dash skims over water. */
function isCarried({ x, y, dashing }: Penguin): boolean {
  return dashing > 0 || isIce(x - 5, y - 3) || isIce(x + 5, y - 3) || isIce(x - 5, y + 3) || isIce(x + 5, y + 3);
}

/** Once a round is decided, the winner stays where it is. */
export function movePenguins(dt: number, isContest: boolean): void {
  if (isContest) sinkLooseSlabs(dt);
  for (let at = 0; at < penguins.length; at++) {
    const penguin = penguins[at];
    if (penguin.isOut) penguin.wet += dt;
    else if (!isContest) Object.assign(penguin, { dashing: 0, resting: 0, wishX: 0, wishY: 0 });
    if (penguin.isOut || !isContest) continue;
    slide(penguin, dt);
    for (let before = 0; before < at; before++) if (!penguins[before].isOut) collide(penguins[before], penguin);
    tread(penguin.x, penguin.y, dt * penguin.size ** 2);
    if (isCarried(penguin)) continue;
    penguin.isOut = true;
    burst("splash", penguin);
    play("splash", { volume: 0.8, pan: panOf(penguin) });
  }
}

export function updateFish(dt: number): void {
  if (!fish.isThere) {
    fish.wait -= dt;
    const cells = fish.wait > 0 ? [] : safeCells();
    if (cells.length > 0) Object.assign(fish, middleOf(pick(cells)), { isThere: true, wait: FISH_WAIT });
    return;
  }
  const eater = penguins.find(({ x, y, isOut }) => !isOut && Math.hypot(x - fish.x, y - fish.y) < 2 * RADIUS);
  fish.isThere = !eater && isIce(fish.x, fish.y);
  if (!eater) return;
  eater.fed = FED_TIME;
  play("gulp", { volume: 0.7 });
}
