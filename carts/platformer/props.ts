import { readSave, writeSave } from "smelt";
import { animation, sounds, sprite } from "./assets.ts";
import { launch } from "./fox.ts";
import type { Game } from "./game.ts";
import { findAll, fromLevel, isNear, type Point } from "./level.ts";
import { sm } from "./screen.ts";
import { burst, confetti } from "./sparks.ts";

const COIN_POINTS = 10;
const SPRING = 520;
/** Getting home sooner than this many seconds earns a point for each tenth of a second to spare. */
const PAR = 60;

const looks = {
  coin: animation("coin"),
  mushroom: sprite("mushroom"),
  lantern: sprite("lantern"),
  litLantern: animation("lantern-lit"),
  tree: sprite("tree"),
  bush: sprite("bush"),
  home: sprite("home"),
};
let mushrooms: (Point & { wobble: number })[];
let lanterns: Point[];
let trees: Point[];
let bushes: Point[];
let homes: Point[];

fromLevel(() => {
  mushrooms = findAll("mushroom").map((place) => ({ ...place, wobble: 0 }));
  lanterns = findAll("lantern");
  trees = findAll("tree");
  bushes = findAll("bush");
  homes = findAll("home");
});

function takeCoins(game: Game): void {
  const coin = game.coinsLeft.find((place) => isNear(game.fox, place, 12, 15));
  if (!coin) return;
  game.coinsLeft = game.coinsLeft.filter((other) => other !== coin);
  game.coins++;
  game.score += COIN_POINTS;
  burst(coin, 0xffffe060);
  // Coins in a row climb a scale.
  const semitones = [0, 2, 4, 7, 9][game.coins % 5];
  sm.smSFXPlay(sounds.coin, 60, 0, 2 ** (semitones / 12));
}

function arrive(game: Game): void {
  game.isHome = true;
  game.score += Math.round(Math.max(PAR - game.seconds, 0) * 10);
  if (game.score > readSave("best", 0)) writeSave("best", game.score);
  confetti(game.fox);
  sm.smSFXPlay(sounds.home);
}

export function updateProps(game: Game, seconds: number): void {
  const { fox } = game;
  for (const mushroom of mushrooms) mushroom.wobble = Math.max(mushroom.wobble - 2 * seconds, 0);
  if (fox.tumbleLeft > 0 || game.isHome) return;

  takeCoins(game);
  const mushroom = mushrooms.find((place) => isNear(fox, place, 12, 12));
  if (mushroom && fox.speedY >= 0) {
    mushroom.wobble = 1;
    launch(fox, SPRING);
    sm.smSFXPlay(sounds.spring);
  }
  const lantern = lanterns.find((place) => place.x > game.checkpoint.x && isNear(fox, place, 12, 80));
  if (lantern) {
    game.checkpoint = lantern;
    burst({ x: lantern.x + 4, y: lantern.y - 12 }, 0xffffc040);
    sm.smSFXPlay(sounds.lantern);
  }
  if (homes.some((place) => isNear(fox, place, 16, 80))) arrive(game);
}

export function drawProps({ coinsLeft, checkpoint }: Game): void {
  looks.coin.updateAnim();
  looks.litLantern.updateAnim();
  for (const { x, y } of trees) looks.tree.render(x, y);
  for (const { x, y } of bushes) looks.bush.render(x, y);
  for (const { x, y } of homes) looks.home.render(x, y);
  for (const { x, y } of lanterns) (x <= checkpoint.x ? looks.litLantern : looks.lantern).render(x, y);
  for (const { x, y } of coinsLeft) looks.coin.render(x, y - 2);
  for (const { x, y, wobble } of mushrooms) {
    const squash = 0.5 * wobble * Math.cos((1 - wobble) * 16);
    looks.mushroom.render(x, y, 0, 1 + squash, 1 - squash);
  }
}
