import { BLEND_ALPHAADD, smEntity3D } from "smelt";
import { SUN } from "./light.ts";
import { sm } from "./screen.ts";
import type { Point } from "./solids.ts";
import { Surface } from "./surface.ts";

const RADIUS = 800;
const SUN_BEARING = Math.atan2(SUN.x, SUN.z);
const TURN = 2 * Math.PI;

// The picture's middle is towards the sun, and its bottom edge is the horizon.
const dome = new Surface()
  .add(32, 8, (u, v) => {
    const [bearing, up] = [SUN_BEARING + (u - 0.5) * TURN, (v * Math.PI) / 2];
    const out = RADIUS * Math.cos(up);
    const [x, y, z] = [out * Math.sin(bearing), RADIUS * Math.sin(up), out * Math.cos(bearing)];
    return { x, y, z, col: 0xffffffff, tx: u, ty: 1 - v };
  })
  .toMesh(sm.smTextureLoad("art/sky.png"));

const ranges = new Surface();
for (const [distance, height, peakColour, mistColour] of [
  [600, 85, 0xff9868a8, 0xffe8a0a8],
  [450, 40, 0xff685090, 0xffc080a0],
  [300, 13, 0xff403868, 0xff786090],
]) {
  ranges.add(180, 1, (u, v) => {
    const ridge = (count: number): number => Math.abs(Math.sin((u * count * TURN) / 2 + distance * count));
    const skyline = 1.15 - 0.55 * ridge(7) - 0.3 * ridge(17) - 0.14 * ridge(41);
    const [x, z] = [distance * Math.sin(u * TURN), distance * Math.cos(u * TURN)];
    return { x, y: v * height * skyline, z, col: v ? peakColour : mistColour, tx: 0, ty: 0 };
  });
}
const mountains = ranges.toMesh(0);

const sun = new smEntity3D(sm.smTextureLoad("art/sun.png"), 0, 0, 256, 256);
sun.setCentre(128, 128);
sun.setBlend(BLEND_ALPHAADD);

/** The sky goes along with the walker, so it never gets any nearer. */
export function drawSky({ x, z }: Point): void {
  dome.render(x, 0, z);
  sun.render9f(x + SUN.x * 700, SUN.y * 500, z + SUN.z * 700, SUN_BEARING, 0, 1, 0, 1);
  mountains.render(x, 0, z);
}
