import { type Camera, newCamera } from "./camera.ts";
import { type Enemy, newEnemies } from "./enemies.ts";
import { type Fox, newFox } from "./fox.ts";
import { findAll, type Point } from "./level.ts";

/** All that changes in play. */
export interface Game {
  fox: Fox;
  camera: Camera;
  enemies: Enemy[];
  coinsLeft: Point[];
  coins: number;
  score: number;
  /** Where the fox comes back after a tumble. */
  checkpoint: Point;
  tumbles: number;
  seconds: number;
  isHome: boolean;
  secondsHome: number;
}

export function newGame(): Game {
  const [start] = findAll("fox");
  if (!start) throw new Error("level.tmx needs an object of the class fox, where the fox starts");
  return {
    fox: newFox(start),
    camera: newCamera(start),
    enemies: newEnemies(),
    coinsLeft: findAll("coin"),
    coins: 0,
    score: 0,
    checkpoint: start,
    tumbles: 0,
    seconds: 0,
    isHome: false,
    secondsHome: 0,
  };
}

const placeOf = ({ x, y }: Point): string => `${x},${y}`;
const enemyPlaces = (): string =>
  newEnemies()
    .map((enemy) => enemy.kind + placeOf(enemy))
    .join();
let written = { coins: findAll("coin").map(placeOf), enemies: enemyPlaces() };

/** Follows an edit to level.tmx. Coins that were taken stay so, and enemies start afresh only if theirs changed. */
export function refill(game: Game): void {
  const left = game.coinsLeft.map(placeOf);
  game.coinsLeft = findAll("coin").filter(
    (coin) => left.includes(placeOf(coin)) || !written.coins.includes(placeOf(coin)),
  );
  if (written.enemies !== enemyPlaces()) game.enemies = newEnemies();
  written = { coins: findAll("coin").map(placeOf), enemies: enemyPlaces() };
}
