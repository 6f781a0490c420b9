import { animation, sounds } from "./assets.ts";
import { type FoxWorld, launch, tumble } from "./fox.ts";
import { cellAt, findAll, isNear, type Point } from "./level.ts";
import { sm, snap } from "./screen.ts";
import { burst } from "./sparks.ts";

export interface Enemy extends Point {
  kind: "snail" | "bee";
  facing: number;
  /** How far round its loop a bee has flown, in radians. */
  phase: number;
}

const ENEMY_POINTS = 50;
const BOUNCE = 260;
const BEE_RANGE = 26;

const looks = { snail: animation("snail"), bee: animation("bee") };

export function newEnemies(): Enemy[] {
  const all = (kind: Enemy["kind"]): Enemy[] =>
    findAll(kind).map((place) => ({ ...place, kind, facing: -1, phase: 0 }));
  return [...all("snail"), ...all("bee")];
}

/** A snail turns round at a wall, at thorns and at a ledge. */
function crawl(snail: Enemy, distance: number): void {
  const nose = snail.x + snail.facing * 8;
  const ahead = cellAt(nose, snail.y - 1);
  const below = cellAt(nose, snail.y + 1);
  const canGoOn = ahead !== "ground" && ahead !== "thorns" && (below === "ground" || below === "plank");
  if (canGoOn) snail.x += snail.facing * distance;
  else snail.facing *= -1;
}

function fly(bee: Enemy, distance: number): void {
  const phase = bee.phase + (2 * distance) / BEE_RANGE;
  bee.y += (Math.sin(phase) - Math.sin(bee.phase)) * BEE_RANGE;
  bee.phase = phase;
}

/** The parts of the game that enemies read or change. */
interface EnemyWorld extends FoxWorld {
  enemies: Enemy[];
  score: number;
}

function meet(game: EnemyWorld, enemy: Enemy): void {
  const { fox } = game;
  if (fox.speedY > 0 && fox.y < enemy.y - 2) {
    game.enemies = game.enemies.filter((other) => other !== enemy);
    game.score += ENEMY_POINTS;
    launch(fox, BOUNCE);
    burst(enemy, 0xffffb0d0);
    sm.smSFXPlay(sounds.stomp);
  } else if (fox.safeLeft === 0 && !game.isHome && isNear(fox, enemy, 9, 10)) tumble(game);
}

export function updateEnemies(game: EnemyWorld, speed: number, seconds: number): void {
  for (const enemy of game.enemies) {
    if (enemy.kind === "snail") crawl(enemy, speed * seconds);
    else fly(enemy, speed * seconds);
    if (game.fox.tumbleLeft <= 0 && isNear(game.fox, enemy, 13, 14)) meet(game, enemy);
  }
}

export function drawEnemies({ enemies }: EnemyWorld): void {
  looks.snail.updateAnim();
  looks.bee.updateAnim();
  for (const { kind, x, y, facing } of enemies) looks[kind].render(snap(x), snap(y), 0, facing, 1);
}
