// Change these numbers while you play. Lengths are in metres.
const WALK_SPEED = 4.5;
const JUMP = 5.5;
const GRAVITY = 15;
const FIELD_OF_VIEW = 60;
const RIPPLES = 3;

// Then open temple.ts, and build something.

import { readControls } from "./controls.ts";
import { drawHud } from "./hud.ts";
import { drawLake, MIRROR, reflection } from "./lake.ts";
import { drawLanterns, festival, lanterns, updateLanterns } from "./lanterns.ts";
import { drawModels } from "./models.ts";
import { sm } from "./screen.ts";
import { drawSky } from "./sky.ts";
import { eyeOf, updateWalker, walker } from "./walker.ts";

export const state = { walker, lanterns, festival };

function drawWorld(isMirrored: boolean): void {
  sm.smClrscr(0, false, true);
  sm.sm3DCamera6f2v(eyeOf(walker), [walker.pitch, walker.yaw, 0]);
  if (isMirrored) sm.smMultViewMatrix(MIRROR);
  drawSky(walker);
  drawModels();
  drawLanterns(walker);
}

sm.smUpdateFunc(() => {
  const seconds = sm.smGetDelta();
  updateWalker(readControls(seconds), { speed: WALK_SPEED, jump: JUMP, gravity: GRAVITY }, seconds);
  updateLanterns(walker, seconds);

  // The lake is the world upside down, drawn on a target and rippled. The world itself then goes on top.
  sm.smRenderBegin3D(FIELD_OF_VIEW, reflection);
  sm.smClrscr(0xff403870);
  drawWorld(true);
  sm.smRenderEnd();

  sm.smRenderBegin2D();
  drawLake(walker.pitch, FIELD_OF_VIEW, RIPPLES);
  sm.smRenderEnd();

  sm.smRenderBegin3D(FIELD_OF_VIEW);
  drawWorld(false);
  sm.smRenderEnd();

  sm.smRenderBegin2D();
  drawHud();
  sm.smRenderEnd();
});
await sm.smMainLoop();
