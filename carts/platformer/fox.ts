import type { smAnimation2D } from "smelt";
import { animation, sounds } from "./assets.ts";
import { type Body, move } from "./body.ts";
import type { Controls } from "./controls.ts";
import { cellAt, type Point, ROWS, TILE } from "./level.ts";
import { sm, snap } from "./screen.ts";
import { burst, puff, splash } from "./sparks.ts";

/** In pixels and seconds. main.ts passes these in every frame, so an edit there shows at once. */
export interface Moves {
  speed: number;
  jump: number;
  gravity: number;
  airJumps: number;
}

export interface Fox extends Body {
  facing: number;
  secondsInAir: number;
  secondsSinceJumpKey: number;
  airJumpsUsed: number;
  /** Rising from a jump of its own, which letting go of the key cuts short. */
  isJumping: boolean;
  /** Above 0 it is wide and low, and below 0 tall and thin. */
  squash: number;
  tumbleLeft: number;
  safeLeft: number;
}

/** The parts of the game that the fox reads or changes. */
export interface FoxWorld {
  fox: Fox;
  camera: { shake: number };
  checkpoint: Point;
  tumbles: number;
  isHome: boolean;
  secondsHome: number;
}

/** How soon the fox reaches full speed, and stops. */
const GRIP = 14;
const AIR_GRIP = 9;
/** A jump still counts this long after running off a ledge, or before landing. */
const GRACE = 0.1;
const FASTEST_FALL = 380;
const TUMBLE_SECONDS = 0.8;
const SAFE_SECONDS = 1.5;
/** How long it celebrates at home, before the game can be started again. */
export const CHEER_SECONDS = 1.5;

const poses = {
  idle: animation("fox-idle"),
  run: animation("fox-run"),
  jump: animation("fox-jump"),
  fall: animation("fox-fall"),
  hurt: animation("fox-hurt"),
};

export function newFox({ x, y }: Point): Fox {
  return {
    x,
    y,
    speedX: 0,
    speedY: 0,
    onGround: true,
    facing: 1,
    secondsInAir: 0,
    secondsSinceJumpKey: GRACE,
    airJumpsUsed: 0,
    isJumping: false,
    squash: 0,
    tumbleLeft: 0,
    safeLeft: 0,
  };
}

/** Throws the fox upwards, as a jump, a mushroom or an enemy's back does. */
export function launch(fox: Fox, speed: number): void {
  fox.speedY = -speed;
  fox.squash = -0.3;
  fox.secondsInAir = GRACE;
  fox.onGround = false;
  fox.isJumping = false;
}

export function tumble(game: FoxWorld): void {
  launch(game.fox, 220);
  game.fox.tumbleLeft = TUMBLE_SECONDS;
  game.camera.shake = 1;
  game.tumbles++;
  burst(game.fox, 0xffffffff);
  sm.smSFXPlay(sounds.hurt);
}

function jump(fox: Fox, controls: Controls, moves: Moves, seconds: number): void {
  fox.secondsInAir = fox.onGround ? 0 : fox.secondsInAir + seconds;
  fox.secondsSinceJumpKey = controls.jump ? 0 : fox.secondsSinceJumpKey + seconds;
  if (fox.onGround) fox.airJumpsUsed = 0;

  const fromGround = fox.secondsSinceJumpKey < GRACE && fox.secondsInAir < GRACE;
  const fromAir = !fromGround && controls.jump && fox.airJumpsUsed < moves.airJumps;
  if (fromAir) fox.airJumpsUsed++;
  if (fromGround || fromAir) {
    launch(fox, moves.jump);
    fox.isJumping = true;
    fox.secondsSinceJumpKey = GRACE;
    puff(fox);
    sm.smSFXPlay(sounds.jump, 60);
  }
  if (fox.isJumping && !controls.holdJump && fox.speedY < 0) {
    fox.speedY *= 0.5;
    fox.isJumping = false;
  }
}

function run(fox: Fox, controls: Controls, moves: Moves, seconds: number): void {
  const grip = fox.onGround ? GRIP : AIR_GRIP;
  fox.speedX += (controls.run * moves.speed - fox.speedX) * grip * seconds;
  if (controls.run !== 0) fox.facing = controls.run;

  const fallSpeed = fox.speedY;
  move(fox, seconds);
  if (fox.onGround && fallSpeed > 150) {
    fox.squash = 0.35;
    puff(fox);
  }
}

export function updateFox(game: FoxWorld, controls: Controls, moves: Moves, seconds: number): void {
  const { fox } = game;
  fox.speedY = Math.min(fox.speedY + moves.gravity * seconds, FASTEST_FALL);
  fox.squash -= fox.squash * 12 * seconds;
  fox.safeLeft = Math.max(fox.safeLeft - seconds, 0);

  if (fox.tumbleLeft > 0) {
    fox.y += fox.speedY * seconds;
    fox.tumbleLeft -= seconds;
    if (fox.tumbleLeft <= 0) game.fox = { ...newFox(game.checkpoint), safeLeft: SAFE_SECONDS };
    return;
  }

  // At home it hops for joy, by itself.
  const wishes = game.isHome ? { ...controls, run: 0, jump: fox.onGround, holdJump: false } : controls;
  if (game.secondsHome < CHEER_SECONDS) jump(fox, wishes, moves, seconds);
  run(fox, wishes, moves, seconds);

  const touching = cellAt(fox.x, fox.y - 6);
  const isOnThorns = cellAt(fox.x, fox.y - 1) === "thorns" && cellAt(fox.x, fox.y + 6) !== "thorns";
  if (touching === "water") splash(fox);
  if (touching === "water" || isOnThorns || fox.y > (ROWS + 1) * TILE) tumble(game);
}

function poseOf(fox: Fox): smAnimation2D {
  if (fox.tumbleLeft > 0) return poses.hurt;
  if (!fox.onGround) return fox.speedY < 0 ? poses.jump : poses.fall;
  return Math.abs(fox.speedX) > 15 ? poses.run : poses.idle;
}

export function drawFox({ fox }: FoxWorld): void {
  const pose = poseOf(fox);
  // The legs keep up with any SPEED.
  pose.updateAnim(pose === poses.run ? Math.abs(fox.speedX) / 120 : 1);
  pose.setColor(fox.safeLeft % 0.3 > 0.15 ? 0x70ffffff : 0xffffffff);
  const squash = Math.abs(fox.squash) < 0.03 ? 0 : fox.squash;
  pose.render(snap(fox.x), snap(fox.y), 0, fox.facing * (1 + squash), 1 - squash);
}
