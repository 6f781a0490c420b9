// Change these numbers while you play: the game carries on.
const SPEED = 120;
const JUMP = 345;
const GRAVITY = 950;
const AIR_JUMPS = 0; // Try 1 for a double jump.
const ENEMY_SPEED = 22;
const SKY = 0xff58b4f0;

// Then open level.tmx, and paint a level of your own.

import { onFileChange } from "smelt";
import { drawBackdrop } from "./backdrop.ts";
import { follow, lookThrough } from "./camera.ts";
import { readControls } from "./controls.ts";
import { drawEnemies, updateEnemies } from "./enemies.ts";
import { CHEER_SECONDS, drawFox, updateFox } from "./fox.ts";
import { newGame, refill } from "./game.ts";
import { drawHud, drawSigns } from "./hud.ts";
import { drawLayers } from "./level.ts";
import { drawProps, updateProps } from "./props.ts";
import { sm } from "./screen.ts";
import { sparks } from "./sparks.ts";

export let game = newGame();
onFileChange("level.tmx", () => refill(game));

function update(seconds: number): void {
  const controls = readControls();
  if (controls.restart || (game.secondsHome > CHEER_SECONDS && controls.jump)) game = newGame();

  if (game.isHome) game.secondsHome += seconds;
  else game.seconds += seconds;

  updateFox(game, controls, { speed: SPEED, jump: JUMP, gravity: GRAVITY, airJumps: AIR_JUMPS }, seconds);
  updateEnemies(game, ENEMY_SPEED, seconds);
  updateProps(game, seconds);
  sparks.update(seconds);
  follow(game.camera, game.fox, seconds);
}

function draw(): void {
  sm.smRenderBegin2D();
  drawBackdrop(game.camera, SKY);

  lookThrough(game.camera);
  drawProps(game);
  drawLayers("behind");
  drawSigns(game);
  drawEnemies(game);
  drawFox(game);
  drawLayers("in front");
  sparks.render();

  drawHud(game);
  sm.smRenderEnd();
}

sm.smUpdateFunc(() => {
  update(sm.smGetDelta());
  draw();
});
await sm.smMainLoop();
