// One frame's picture, from the back to the front.
import { drawBomb } from "../game/bomb.ts";
import { bullets } from "../game/bullets.ts";
import { drawEnemies } from "../game/enemies.ts";
import { drawPickUps } from "../game/pick-ups.ts";
import { drawHitBox, drawShip } from "../game/ship.ts";
import { drawGuns } from "../game/shots.ts";
import { state } from "../game/state.ts";
import { sm } from "../system.ts";
import { drawBackdrop, renderBackdrop } from "./backdrop.ts";
import { drawBanner } from "./banner.ts";
import { drawBoss, drawBossAura } from "./boss-figure.ts";
import { drawEffects, drawFlash, shakeCamera } from "./effects.ts";
import { drawHud } from "./hud.ts";
import { drawPause, drawResults, drawTitle } from "./screens.ts";

function drawField(): void {
  shakeCamera();
  drawBossAura();
  drawGuns();
  drawEnemies();
  drawPickUps();
  drawShip();
  drawBomb();
  drawEffects();
  // Nothing that is only for show may hide a bullet.
  bullets.render();
  drawBoss();
  drawHitBox();
  sm.sm2DCamera5f3v();
  drawFlash();
}

export function drawFrame(): void {
  renderBackdrop();
  sm.smRenderBegin2D();
  sm.smClrscr(0xff000000);
  drawBackdrop();
  if (state.scene === "title") drawTitle();
  else if (state.scene === "victory") drawResults();
  else {
    drawField();
    drawHud();
    if (state.scene === "playing") drawBanner();
    else if (state.scene === "paused") drawPause();
    else drawResults();
  }
  sm.smRenderEnd();
}
