// The stage: who comes when, and by which route.
import { fadeMusic } from "../audio.ts";
import { clamp, easeOut, type Point } from "../maths.ts";
import { MIDDLE, SECOND, WIDTH } from "../system.ts";
import { boss, summonBoss } from "./boss.ts";
import { addEnemy } from "./enemies.ts";
import type { SpeciesName } from "./species.ts";
import { state } from "./state.ts";

/** In seconds, like the waves' times. Set it to 1 to go straight to the boss. */
export const BOSS_AT = 64;

interface Wave {
  readonly at: number;
  readonly species: SpeciesName;
  readonly count: number;
  /** Seconds from one enemy to the next. */
  readonly gap: number;
  /** Routes are written for the left. "both" sends a mirrored twin with each enemy, and "either" takes turns. */
  readonly side: "left" | "right" | "both" | "either";
  route(time: number, nth: number): Point;
}

const WAVES: readonly Wave[] = [
  { at: 3, species: "dart", count: 7, gap: 0.25, side: "left", route: swoop },
  { at: 6, species: "dart", count: 7, gap: 0.25, side: "right", route: swoop },
  { at: 9, species: "moth", count: 4, gap: 1, side: "either", route: flutter },
  { at: 13.5, species: "dart", count: 8, gap: 0.25, side: "both", route: loop },
  { at: 17, species: "wheel", count: 1, gap: 0, side: "both", route: hover },
  { at: 22.5, species: "lancer", count: 3, gap: 0.9, side: "both", route: strafe },
  { at: 26, species: "dart", count: 14, gap: 0.22, side: "either", route: dive },
  { at: 30, species: "carrier", count: 1, gap: 0, side: "left", route: patrol },
  { at: 39, species: "dart", count: 8, gap: 0.4, side: "both", route: swoop },
  { at: 44, species: "moth", count: 3, gap: 1.3, side: "both", route: flutter },
  { at: 48, species: "dart", count: 10, gap: 0.22, side: "both", route: loop },
  { at: 51, species: "lancer", count: 4, gap: 0.9, side: "either", route: strafe },
  { at: 54, species: "wheel", count: 2, gap: 1.6, side: "both", route: hover },
  { at: 58, species: "dart", count: 18, gap: 0.17, side: "either", route: dive },
];

function swoop(time: number): Point {
  return { x: 70 + time * time * 52, y: -30 + 330 * Math.sin(time * 0.72) };
}

function loop(time: number): Point {
  const angle = clamp(time - 0.7, 0, 2.6) * (Math.PI / 1.3);
  return { x: -30 + time * 130 + 70 * Math.sin(angle), y: 250 - time * 12 - 80 * (1 - Math.cos(angle)) };
}

function dive(time: number, nth: number): Point {
  return { x: 40 + ((nth * 67) % 210) + 30 * Math.sin(time * 2), y: -30 + time * 150 + time * time * 22 };
}

function flutter(time: number, nth: number): Point {
  return { x: 90 + nth * 42 + 40 * Math.sin(time * 1.8), y: -40 + 110 * easeOut(time) + time * (30 + time * 6) };
}

function strafe(time: number, nth: number): Point {
  return { x: -40 + time * 115, y: 100 + nth * 42 + 14 * Math.sin(time * 2.5) };
}

/** The height of an enemy that comes down to `depth`, and climbs away after `stay` seconds. */
function visit(time: number, depth: number, stay: number): number {
  return -70 + (depth + 70) * easeOut(time / 1.6) - 90 * Math.max(0, time - stay) ** 2;
}

function hover(time: number, nth: number): Point {
  return { x: 130 + nth * 75, y: visit(time, 200 - nth * 70, 6.5) };
}

function patrol(time: number): Point {
  return { x: MIDDLE + 95 * Math.sin(time * 0.6), y: visit(time, 175, 13) };
}

function launch(wave: Wave, nth: number, isMirrored: boolean): void {
  addEnemy(wave.species, (time) => {
    const { x, y } = wave.route(time, nth);
    return { x: isMirrored ? WIDTH - x : x, y };
  });
}

export function updateStage(): void {
  if (boss.status !== "away") return;
  for (const wave of WAVES) {
    const [elapsed, gap] = [state.clock - Math.round(wave.at * SECOND), Math.round(wave.gap * SECOND) || 1];
    const nth = elapsed / gap;
    if (nth < 0 || nth >= wave.count || elapsed % gap !== 0) continue;
    launch(wave, nth, wave.side === "right" || (wave.side === "either" && nth % 2 === 1));
    if (wave.side === "both") launch(wave, nth, true);
  }
  const secondsLeft = BOSS_AT - state.clock / SECOND;
  fadeMusic(clamp(secondsLeft / 2));
  if (secondsLeft <= 0) summonBoss();
}
