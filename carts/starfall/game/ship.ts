import { BLEND_ALPHAADD, smAnimation2D } from "smelt";
import { play } from "../audio.ts";
import type { Controls } from "../controls.ts";
import { clamp, easeOut, lerp, type Point } from "../maths.ts";
import { faded, light, MINT, sheet, sprite, WHITE } from "../sprites.ts";
import { HEIGHT, MIDDLE, SECOND, WIDTH } from "../system.ts";
import { explode, flash, shake } from "../view/effects.ts";
import { bullets } from "./bullets.ts";
import { START_BOMBS, state } from "./state.ts";

const SPEED = 290;
const FOCUS_SPEED = 130;
const DRAG_SPEED = 900;
/** A bomb within this many frames of a hit still saves the ship. */
const LAST_CHANCE = 12;
const WRECK_TIME = 0.9 * SECOND;
const ARRIVAL_TIME = 0.6 * SECOND;
const SHIELD_TIME = 3 * SECOND;
const HOME_Y = HEIGHT - 110;
const MARGIN = 14;
/** The ship stays below the score. */
const CEILING = 70;

type Status = "arriving" | "flying" | "hit" | "wrecked" | "lost";

interface Ship extends Point {
  status: Status;
  /** Frames in this status. */
  clock: number;
  /** Frames of safety left. */
  shield: number;
  /** These two ease, for the picture: from 0 to 1, and from -1 to 1. */
  focus: number;
  bank: number;
}

export const ship: Ship = { x: MIDDLE, y: HOME_Y, status: "lost", clock: 0, shield: 0, focus: 0, bank: 0 };

const hull = sprite("ship");
const hitBox = sprite("hit box");
const focusRing = light("focus");
const bubble = light("ring");
const flame = new smAnimation2D(sheet.getAnimationInfo("flame"));
flame.setCentre(16, -17);
flame.setBlend(BLEND_ALPHAADD);

function become(status: Status): void {
  ship.status = status;
  ship.clock = 0;
}

export function resetShip(): void {
  Object.assign(ship, { x: MIDDLE, y: HEIGHT + 40, shield: SHIELD_TIME, focus: 0, bank: 0 });
  become("arriving");
}

export function isShipInPlay(): boolean {
  return ship.status !== "wrecked" && ship.status !== "lost";
}

export function canBeHit(): boolean {
  return ship.status === "flying" && ship.shield === 0;
}

export function hitShip(): void {
  if (!canBeHit()) return;
  become("hit");
  flash(0x70ff2040);
  play("miss", ship.x);
}

/** Also undoes a hit that has only just happened. */
export function shieldShip(frames: number): void {
  if (ship.status === "hit") become("flying");
  ship.shield = Math.max(ship.shield, frames);
}

function fly({ direction, drag, focus }: Controls): void {
  const wish = drag ?? direction;
  const length = Math.hypot(wish.x, wish.y);
  const stride = drag ? Math.min(length, DRAG_SPEED / SECOND) : (focus ? FOCUS_SPEED : SPEED) / SECOND;
  if (length > 0) {
    ship.x = clamp(ship.x + (wish.x / length) * stride, MARGIN, WIDTH - MARGIN);
    ship.y = clamp(ship.y + (wish.y / length) * stride, CEILING, HEIGHT - MARGIN);
  }
  ship.bank = lerp(ship.bank, Math.sign(wish.x), 0.2);
  ship.focus = lerp(ship.focus, Number(focus), 0.25);
  ship.shield = Math.max(ship.shield - 1, 0);
}

function wreck(): void {
  state.lives--;
  state.slips++;
  explode(ship, 2.5, MINT);
  shake(12);
  play("boom", ship.x);
  become("wrecked");
}

function replace(): void {
  state.bombs = Math.max(state.bombs, START_BOMBS);
  resetShip();
}

export function updateShip(controls: Controls): void {
  ship.clock++;
  flame.updateAnim();
  if (ship.status === "flying") fly(controls);
  else if (ship.status === "arriving") {
    ship.y = lerp(HEIGHT + 40, HOME_Y, easeOut(ship.clock / ARRIVAL_TIME));
    if (ship.clock >= ARRIVAL_TIME) become("flying");
  } else if (ship.status === "hit") {
    if (ship.clock >= LAST_CHANCE) wreck();
  } else if (ship.status === "wrecked") {
    // The blast sweeps the screen, so the next ship has room.
    bullets.clearCircle(ship.x, ship.y, (ship.clock / WRECK_TIME) * (HEIGHT + MIDDLE));
    if (ship.clock < WRECK_TIME) return;
    if (state.lives > 0) replace();
    else become("lost");
  }
}

export function drawShip(): void {
  if (!isShipInPlay()) return;
  const { x, y, bank, shield } = ship;
  const width = 1 - Math.abs(bank) * 0.2;
  flame.render(x, y, bank * 0.08, width, 1);
  hull.setColor(ship.status === "hit" ? 0xffff4060 : WHITE);
  hull.render(x, y, bank * 0.08, width, 1);
  bubble.setColor(faded(MINT, (shield / SECOND) * (0.6 + 0.2 * Math.sin(shield / 3))));
  if (shield > 0) bubble.render(x, y, 0, 0.58);
}

/** The ship flies off into the distance, as `share` goes from 0 to 1. */
export function drawDeparture(towards: Point, share: number): void {
  const [x, y] = [lerp(ship.x, towards.x, share), lerp(ship.y, towards.y, share)];
  hull.setColor(WHITE);
  for (const part of [flame, hull]) part.render(x, y, 0, 1 - share);
}

/** Drawn over the bullets, so the player never loses it. */
export function drawHitBox(): void {
  if (!isShipInPlay()) return;
  const { x, y, focus } = ship;
  focusRing.setColor(faded(MINT, focus * 0.8));
  focusRing.render(x, y, state.clock / 25, 1.8 - focus * 0.8);
  hitBox.render(x, y, 0, 0.65 + focus * 0.35);
}
