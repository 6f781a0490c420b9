// The boss is put together from parts, so that its wings can beat.
import { boss, DEATH_TIME, isBossInSight } from "../game/boss.ts";
import { PATTERNS } from "../game/patterns.ts";
import { state } from "../game/state.ts";
import { faded, light, sprite, WHITE } from "../sprites.ts";
import { drawHealthRing } from "./gauges.ts";

const FEATHERS = 5;
const RING_RADIUS = 116;
const HURT_TINT = 0xffffd0dc;

const body = sprite("boss");
const feather = sprite("feather");
feather.setCentre(-14, 12);
const sigil = light("sigil");
const glow = light("glow");

export function drawBossAura(): void {
  if (!isBossInSight()) return;
  const { colour, health } = PATTERNS[boss.pattern];
  glow.setColor(faded(colour, 0.4));
  glow.render(boss.x, boss.y, 0, 5);
  sigil.setColor(faded(colour, 0.3));
  sigil.render(boss.x, boss.y, state.clock / 140, 1.45 + 0.04 * Math.sin(state.clock / 30));
  if (boss.status === "charging" || boss.status === "attacking") {
    drawHealthRing(boss, RING_RADIUS, boss.health / health, colour);
  }
}

export function drawBoss(): void {
  if (!isBossInSight()) return;
  const { x, y } = boss;
  const ruin = boss.status === "dying" ? boss.clock / DEATH_TIME : 0;
  for (let index = FEATHERS - 1; index >= 0; index--) {
    const droop = -0.75 + index * 0.33 + 0.1 * Math.sin(state.clock / 28 - index * 0.55) + ruin * 0.7;
    const size = 1 - index * 0.09;
    feather.render(x, y, droop, size);
    feather.render(x, y, -droop, -size, size);
  }
  body.setColor(boss.isHurt ? HURT_TINT : WHITE);
  body.render(x, y, ruin * 0.08 * Math.sin(boss.clock), 0.9);
  glow.setColor(faded(PATTERNS[boss.pattern].colour, 0.35 + ruin));
  glow.render(x, y, 0, 1.2 + 0.2 * Math.sin(state.clock / 9) + ruin ** 3 * 9);
}
