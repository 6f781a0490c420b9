import { fadeMusic, play, playMusic } from "../audio.ts";
import { distance, lerp, type Point, random } from "../maths.ts";
import { GOLD, PINK } from "../sprites.ts";
import { MIDDLE, SECOND } from "../system.ts";
import { announce } from "../view/banner.ts";
import { explode, flash, gather, shake } from "../view/effects.ts";
import { ripple } from "../view/warp.ts";
import { bombDamageAt } from "./bomb.ts";
import { PATTERNS } from "./patterns.ts";
import { dissolveBullets, drop } from "./pick-ups.ts";
import { hitShip, shieldShip, ship } from "./ship.ts";
import { absorbShots } from "./shots.ts";
import { POINTS, state } from "./state.ts";

const HOME_Y = 200;
/** What shots hit, and the smaller part that the ship must not touch. */
const TARGET_RADIUS = 52;
const BODY_RADIUS = 30;
const ENTRANCE_TIME = 3.4 * SECOND;
const CHARGE_TIME = 2 * SECOND;
/** A pattern burns out after this long, so dodging alone can win. */
export const PATTERN_TIME = 26 * SECOND;
export const DEATH_TIME = 2.5 * SECOND;
const AFTERGLOW_TIME = 2.5 * SECOND;

type Status = "away" | "entering" | "charging" | "attacking" | "dying" | "dead" | "beaten";

interface Boss extends Point {
  status: Status;
  /** Frames in this status. */
  clock: number;
  /** An index into PATTERNS. */
  pattern: number;
  health: number;
  /** Whether it was hit in this frame. */
  isHurt: boolean;
  slipsBefore: number;
}

export const boss: Boss = {
  x: 0,
  y: 0,
  status: "away",
  clock: 0,
  pattern: 0,
  health: 0,
  isHurt: false,
  slipsBefore: 0,
};

function become(status: Status): void {
  boss.status = status;
  boss.clock = 0;
  boss.isHurt = false;
}

export function resetBoss(): void {
  Object.assign(boss, { x: MIDDLE, y: -200, pattern: 0 });
  become("away");
}

export function summonBoss(): void {
  become("entering");
  dissolveBullets(boss);
  playMusic("boss");
  announce("WARNING", "ASTRAEA, THE DYING STAR", PINK);
}

export function isBossInSight(): boolean {
  return boss.status !== "away" && boss.status !== "dead" && boss.status !== "beaten";
}

function glide(toX: number, haste: number): void {
  boss.x = lerp(boss.x, toX, haste);
  boss.y = lerp(boss.y, HOME_Y, haste);
}

function enter(): void {
  if (boss.clock > ENTRANCE_TIME / 3) glide(MIDDLE, 0.025);
  if (boss.clock % SECOND === 1 && boss.clock < ENTRANCE_TIME - SECOND) play("siren");
  if (boss.clock >= ENTRANCE_TIME) become("charging");
}

function charge(): void {
  const { health, colour } = PATTERNS[boss.pattern];
  glide(MIDDLE, 0.06);
  boss.health = health * Math.min(boss.clock / CHARGE_TIME, 1);
  if (boss.clock === CHARGE_TIME - SECOND) {
    gather(boss, colour);
    play("charge");
  }
  if (boss.clock < CHARGE_TIME) return;
  boss.slipsBefore = state.slips;
  ripple(boss, 16);
  become("attacking");
}

function reward(): void {
  const isFlawless = state.slips === boss.slipsBefore;
  const speedBonus = Math.floor((PATTERN_TIME - boss.clock) / SECOND) * (POINTS.pattern / 10);
  const points = POINTS.pattern + speedBonus + (isFlawless ? POINTS.flawless : 0);
  state.score += points;
  state.flawlessPatterns += Number(isFlawless);
  announce(isFlawless ? "FLAWLESS" : "BROKEN", `+${points}`, GOLD);
}

function endPattern(): void {
  if (boss.health <= 0) reward();
  else announce("BURNT OUT", "NO BONUS");
  dissolveBullets(boss);
  explode(boss, 3, PATTERNS[boss.pattern].colour);
  ripple(boss, 26);
  shake(9);
  play("boom");
  if (boss.pattern === PATTERNS.length - 1) {
    shieldShip(DEATH_TIME);
    become("dying");
    return;
  }
  drop(["power", "power"], boss);
  boss.pattern++;
  become("charging");
}

function attack(): void {
  const { drift, fire } = PATTERNS[boss.pattern];
  glide(MIDDLE + drift * Math.sin(boss.clock / 100), 0.05);
  fire(boss, boss.clock - 1);
  const damage = absorbShots(boss, TARGET_RADIUS) + bombDamageAt(boss);
  boss.isHurt = damage > 0;
  boss.health -= damage;
  if (distance(boss, ship) < BODY_RADIUS) hitShip();
  if (boss.health <= 0 || boss.clock >= PATTERN_TIME) endPattern();
}

function die(): void {
  fadeMusic(1 - boss.clock / DEATH_TIME);
  shake(4);
  if (boss.clock % 8 === 0) {
    explode({ x: boss.x + random(-80, 80), y: boss.y + random(-60, 60) }, random(0.8, 1.8), PINK);
    play("pop", boss.x, random(0.6, 1));
  }
  if (boss.clock < DEATH_TIME) return;
  explode(boss, 7, GOLD);
  ripple(boss, 48);
  flash(0xfffff4e0);
  shake(22);
  play("bomb", boss.x, 0.7);
  become("dead");
}

export function updateBoss(): void {
  boss.clock++;
  if (boss.status === "entering") enter();
  else if (boss.status === "charging") charge();
  else if (boss.status === "attacking") attack();
  else if (boss.status === "dying") die();
  else if (boss.status === "dead" && boss.clock >= AFTERGLOW_TIME) become("beaten");
}
