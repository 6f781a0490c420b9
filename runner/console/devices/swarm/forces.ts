import type { Point } from "../crowds/looks.ts";
import type { Bullets } from "./bullets.ts";
import { kernels, type Pass } from "./kernels.ts";

/** What changes the bullets' headings, rotations and speeds in an update, in order. Forces never used are left out. */
export function forcesOn(bullets: Bullets, target: Point | null, seconds: number): Pass[] {
  const turnsPerRate = seconds / (2 * Math.PI);
  const passes: Pass[] = [];
  if (bullets.has("turn")) {
    passes.push({
      reads: ["turn"],
      changes: ["headingX", "headingY"],
      run: (count) => kernels.turn(count, turnsPerRate),
    });
  }
  if (bullets.has("spin")) {
    passes.push({
      reads: ["spin"],
      changes: ["rotationX", "rotationY"],
      run: (count) => kernels.spin(count, turnsPerRate),
    });
  }
  if (target && bullets.has("homing")) {
    passes.push({
      reads: ["x", "y", "homing"],
      changes: ["headingX", "headingY"],
      run: (count) => kernels.home(count, seconds, target.x, target.y),
    });
  }
  if (bullets.has("accel")) {
    passes.push({
      reads: ["accel", "minSpeed", "maxSpeed"],
      changes: ["speed"],
      run: (count) => kernels.accelerate(count, seconds),
    });
  }
  if (bullets.has("gravityX") || bullets.has("gravityY")) {
    passes.push({
      reads: ["gravityX", "gravityY", "maxSpeed"],
      changes: ["speed", "headingX", "headingY"],
      run: (count) => kernels.applyGravity(count, seconds),
    });
  }
  if (bullets.has("drag")) {
    passes.push({ reads: ["drag"], changes: ["speed"], run: (count) => kernels.applyDrag(count, seconds) });
  }
  return passes;
}
