// One run of the game: what happens in each frame, and in which order.
import { play, playMusic } from "../audio.ts";
import type { Controls } from "../controls.ts";
import { announce, clearBanner, updateBanner } from "../view/banner.ts";
import { grazeSparks, updateEffects } from "../view/effects.ts";
import { earnBombs, resetBomb, updateBomb } from "./bomb.ts";
import { resetBoss, updateBoss } from "./boss.ts";
import { bullets } from "./bullets.ts";
import { enemies, updateEnemies } from "./enemies.ts";
import { clearPickUps, updatePickUps } from "./pick-ups.ts";
import { canBeHit, hitShip, resetShip, ship, updateShip } from "./ship.ts";
import { shots, updateGuns } from "./shots.ts";
import { freshTally, POINTS, state } from "./state.ts";
import { updateStage } from "./waves.ts";

/** Only this much of the ship can be hit. Try 0.5, or 20. */
const HIT_RADIUS = 2;
const GRAZE_RADIUS = 24;

export function clearField(): void {
  enemies.length = 0;
  bullets.clear();
  shots.clear();
  clearPickUps();
  clearBanner();
  resetBomb();
  resetBoss();
}

export function startRun(): void {
  Object.assign(state, freshTally());
  resetShip();
  playMusic("stage");
  announce("THE GLASS COAST", "ONLY THE GREEN DOT CAN BE HIT");
}

function touchBullets(): void {
  if (!canBeHit()) return;
  const grazed = bullets.graze(ship.x, ship.y, GRAZE_RADIUS);
  if (grazed.length > 0) {
    earnBombs(grazed.length);
    state.graze += grazed.length;
    state.score += grazed.length * POINTS.graze;
    grazeSparks(ship);
    play("graze", ship.x);
  }
  if (bullets.hit(ship.x, ship.y, HIT_RADIUS, { limit: 1 }).length > 0) hitShip();
}

/** What goes on moving behind the title and the results too. */
export function updateField(): void {
  bullets.update();
  shots.update();
  updateEffects();
  updateBanner();
}

export function updateRun(controls: Controls): void {
  state.clock++;
  updateBomb(controls);
  updateShip(controls);
  updateGuns(controls);
  updateStage();
  updateEnemies();
  updateBoss();
  updatePickUps();
  touchBullets();
}
