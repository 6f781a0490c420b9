// The 3D scenery is drawn on a render target, which then reaches the screen through the grid of warp.ts.
import { ARGB, BLEND_ALPHAADD, smEntity2D } from "smelt";
import { boss, isBossInSight } from "../game/boss.ts";
import { ship } from "../game/ship.ts";
import { state } from "../game/state.ts";
import { lerp } from "../maths.ts";
import { HEIGHT, MIDDLE, SECOND, sm, WIDTH } from "../system.ts";
import { drawPlanet } from "./planet.ts";
import { ALTITUDE, drawHaze, drawSky } from "./sky.ts";
import { drawWarped, updateWarp } from "./warp.ts";

const FIELD_OF_VIEW = 55;
/** The camera's pitch in degrees, the ground's speed in radians a second, the brightness, and how far dawn has come. */
const SHOTS = {
  title: { pitch: -19, speed: 0.035, light: 1, dawn: 0 },
  stage: { pitch: -46, speed: 0.12, light: 0.85, dawn: 0 },
  boss: { pitch: -32, speed: 0.2, light: 0.55, dawn: 0 },
  victory: { pitch: -10, speed: 0.05, light: 1, dawn: 1 },
};
/** How much of the way to the next shot the camera goes in a frame. */
const EASING = 0.018;
/** Degrees that the camera leans when the ship is at one side. */
const LEAN = 3;

const target = sm.smTargetCreate(WIDTH, HEIGHT);
/** Haze leaves the target translucent. Adding opaque black mends its alpha and keeps its colours. */
const backing = new smEntity2D(0, 0, 0, WIDTH, HEIGHT);
backing.setColor(0xff000000);
backing.setBlend(BLEND_ALPHAADD);
const camera = { pitch: -8, speed: 0, light: 0.3, dawn: 0, roll: 0, travelled: 0, time: 0 };

function currentShot(): keyof typeof SHOTS {
  if (state.scene === "title") return "title";
  if (boss.status === "away") return "stage";
  return isBossInSight() ? "boss" : "victory";
}

export function updateBackdrop(): void {
  const shot = SHOTS[currentShot()];
  for (const key of ["pitch", "speed", "light", "dawn"] as const) camera[key] = lerp(camera[key], shot[key], EASING);
  const lean = state.scene === "playing" ? 1 - ship.x / MIDDLE : Math.sin(camera.time / 3) / 2;
  camera.roll = lerp(camera.roll, lean * LEAN, EASING);
  camera.travelled += camera.speed / SECOND;
  camera.time += 1 / SECOND;
  updateWarp(isBossInSight() ? boss : null);
}

export function renderBackdrop(): void {
  sm.smRenderBegin3D(FIELD_OF_VIEW, target);
  sm.smClrscr(0xff060414);
  sm.sm3DCamera6f2v([0, ALTITUDE, 0], [camera.pitch, 0, camera.roll]);
  drawSky(camera.time, camera.dawn);
  drawPlanet(camera.travelled);
  drawHaze();
  sm.smRenderEnd();
  sm.smRenderBegin2D(false, target);
  backing.render(0, 0);
  sm.smRenderEnd();
}

export function drawBackdrop(): void {
  const level = camera.light * 255;
  drawWarped(sm.smTargetTexture(target), ARGB(255, level, level, level));
}
