// A bomb is a growing circle that turns bullets into stardust. Grazing earns more of them.
import { play } from "../audio.ts";
import type { Controls } from "../controls.ts";
import { distance, type Point } from "../maths.ts";
import { faded, light, MINT, SKY, WHITE } from "../sprites.ts";
import { SECOND } from "../system.ts";
import { flash, shake } from "../view/effects.ts";
import { ripple } from "../view/warp.ts";
import { dissolveBullets } from "./pick-ups.ts";
import { isShipInPlay, shieldShip, ship } from "./ship.ts";
import { state } from "./state.ts";

const BLAST_TIME = 1.6 * SECOND;
const BLAST_SPEED = 560;
const SHIELD_TIME = 3 * SECOND;
/** In each frame, to everything inside the circle. */
const DAMAGE = 2;
const MAX_BOMBS = 5;
export const GRAZES_PER_BOMB = 200;

const blast = { x: 0, y: 0, framesLeft: 0 };
const ring = light("ring");
const sigil = light("sigil");

function blastRadius(): number {
  return ((BLAST_TIME - blast.framesLeft) * BLAST_SPEED) / SECOND;
}

export function resetBomb(): void {
  blast.framesLeft = 0;
}

export function earnBombs(grazes: number): void {
  if ((state.graze % GRAZES_PER_BOMB) + grazes < GRAZES_PER_BOMB || state.bombs >= MAX_BOMBS) return;
  state.bombs++;
  play("reward");
}

export function bombDamageAt(point: Point): number {
  return blast.framesLeft > 0 && distance(point, blast) < blastRadius() ? DAMAGE : 0;
}

function detonate(): void {
  state.bombs--;
  state.slips++;
  Object.assign(blast, { x: ship.x, y: ship.y, framesLeft: BLAST_TIME });
  shieldShip(SHIELD_TIME);
  ripple(blast, 34);
  flash(0x60a0ffe0);
  shake(8);
  play("bomb");
}

export function updateBomb({ bomb }: Controls): void {
  if (bomb && blast.framesLeft <= 0 && state.bombs > 0 && isShipInPlay()) detonate();
  if (blast.framesLeft <= 0) return;
  blast.framesLeft--;
  dissolveBullets(blast, blastRadius());
}

export function drawBomb(): void {
  if (blast.framesLeft <= 0) return;
  const [radius, strength] = [blastRadius(), blast.framesLeft / BLAST_TIME];
  for (const [index, colour] of [MINT, SKY, WHITE].entries()) {
    ring.setColor(faded(colour, strength - index * 0.25));
    ring.render(blast.x, blast.y, 0, (radius / 62) * (1 - index * 0.22));
  }
  sigil.setColor(faded(MINT, strength * 0.8));
  sigil.render(blast.x, blast.y, strength * 2, Math.sqrt(radius) / 9);
}
