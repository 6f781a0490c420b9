import { ALIGN_LEFT, ALIGN_RIGHT } from "smelt";
import { GRAZES_PER_BOMB } from "../game/bomb.ts";
import { boss, PATTERN_TIME } from "../game/boss.ts";
import { PATTERNS } from "../game/patterns.ts";
import { MAX_POWER } from "../game/shots.ts";
import { state } from "../game/state.ts";
import { BOSS_AT } from "../game/waves.ts";
import { faded, GOLD, LILAC, MINT, SKY, sprite, WHITE } from "../sprites.ts";
import { SECOND, WIDTH } from "../system.ts";
import { drawBar } from "./gauges.ts";
import { large, scoreText, shade, small } from "./text.ts";

const LEFT = 10;
const RIGHT = WIDTH - 10;
const TALL = 64;
const GAUGES_X = 196;
const NIGHT = 0xe0060414;

const shipIcon = sprite("ship");
const bombIcon = sprite("spark");
bombIcon.setColor(SKY);

function drawSupplies(): void {
  small("POWER", GAUGES_X, 7, LILAC, ALIGN_LEFT);
  drawBar({ x: GAUGES_X + 76, y: 13 }, 110, state.power / MAX_POWER, MINT);
  small("GRAZE", GAUGES_X, 33, LILAC, ALIGN_LEFT);
  drawBar({ x: GAUGES_X + 76, y: 39 }, 110, (state.graze % GRAZES_PER_BOMB) / GRAZES_PER_BOMB, SKY);
  for (let life = 0; life < state.lives; life++) shipIcon.render(RIGHT - 12 - life * 26, 17, 0, 0.48);
  for (let bomb = 0; bomb < state.bombs; bomb++) bombIcon.render(RIGHT - 12 - bomb * 26, 43);
}

/** The line under the score shows the way to the boss, and then the time that its pattern has left. */
function drawProgress(): void {
  const place = { x: 0, y: TALL - 6 };
  if (boss.status === "away") drawBar(place, WIDTH, state.clock / (BOSS_AT * SECOND), LILAC);
  if (boss.status !== "attacking" && boss.status !== "charging") return;
  const { name, colour } = PATTERNS[boss.pattern];
  drawBar(place, WIDTH, boss.status === "attacking" ? 1 - boss.clock / PATTERN_TIME : 1, colour);
  shade(TALL, 44, NIGHT, faded(NIGHT, 0));
  small(name, LEFT, TALL + 3, WHITE, ALIGN_LEFT);
  small(`${boss.pattern + 1}/${PATTERNS.length}`, RIGHT, TALL + 3, WHITE, ALIGN_RIGHT);
}

export function drawHud(): void {
  shade(0, TALL, NIGHT);
  large(scoreText(state.score), LEFT - 1, 3, state.score > state.best && state.best > 0 ? GOLD : WHITE, ALIGN_LEFT);
  small(`BEST ${scoreText(Math.max(state.best, state.score))}`, LEFT, 36, LILAC, ALIGN_LEFT);
  drawSupplies();
  drawProgress();
}
