// Sparks, floating text, flashes and shakes. None of it touches the rules.
import { BLEND_ALPHAADD, GETA, SETA, smSwarm, type smSwarmHits } from "smelt";
import { clamp, DOWN, easeOut, type Point, TURN, updateAll } from "../maths.ts";
import { faded, MINT, rectOf, texture, WHITE } from "../sprites.ts";
import { HEIGHT, SECOND, sm, WIDTH } from "../system.ts";
import { shade, small } from "./text.ts";

const KIND = { glow: 0, ring: 1, spark: 2, streak: 3 };
const ANY_WAY = { min: 0, max: TURN };
const POP_UP_TIME = SECOND;
/** How much of a shake or a flash is left after a frame. */
const SETTLING = 0.9;

const particles = new smSwarm({
  texture,
  kinds: Object.keys(KIND).map((name) => ({ ...rectOf(name), facing: "right" })),
  blend: BLEND_ALPHAADD,
  edge: "ignore",
});
const popUps: (Point & { text: string; colour: number; age: number })[] = [];
const screen = { shake: 0, flash: 0, clock: 0 };

/** `size` is 1 for the smallest enemy. */
export function explode({ x, y }: Point, size: number, colour: number): void {
  const fading = { x, y, color: colour, endColor: SETA(colour, 0) };
  const flying = { ...fading, angle: ANY_WAY, drag: 3.5 };
  const life = 0.4 * Math.sqrt(size);
  particles.spawn({
    ...fading,
    kind: KIND.glow,
    color: WHITE,
    life: life * 0.7,
    scale: size * 1.8,
    endScale: size * 2.6,
  });
  particles.spawn({ ...fading, kind: KIND.ring, life, scale: 0.15, endScale: size * 0.9 });
  particles.spawn({
    ...flying,
    kind: KIND.glow,
    count: 8,
    speed: { min: 30, max: 120 * size },
    life: life * 1.4,
    scale: size,
    endScale: size / 3,
  });
  particles.spawn({
    ...flying,
    kind: KIND.streak,
    count: 12 * size,
    speed: { min: 140, max: 200 + 170 * size },
    life: { min: life, max: life * 1.6 },
    scale: 0.5 * Math.sqrt(size),
    endScale: 0.1,
    color: WHITE,
  });
}

/** Light rushes in to a point, and reaches it in a second. */
export function gather({ x, y }: Point, colour: number): void {
  const rising = { x, y, life: 1, color: SETA(colour, 0), endColor: colour };
  particles.spawn({ ...rising, kind: KIND.ring, scale: 4, endScale: 0.3 });
  particles.ring({ ...rising, kind: KIND.streak, count: 36, offset: [-280, -200, -340], speed: [280, 200, 340] });
}

export function hitSparks({ x, y }: smSwarmHits): void {
  const angle = { min: DOWN - 1.2, max: DOWN + 1.2 };
  particles.spawn({ x, y, angle, kind: KIND.spark, speed: 130, life: 0.18, scale: 0.9, endScale: 0.2, color: MINT });
}

export function grazeSparks({ x, y }: Point): void {
  particles.spawn({
    x,
    y,
    kind: KIND.streak,
    count: 3,
    angle: ANY_WAY,
    offset: 14,
    speed: 240,
    life: 0.2,
    scale: 0.35,
    endColor: SETA(MINT, 0),
  });
}

export function popUp(text: string, { x, y }: Point, colour: number): void {
  popUps.push({ text, x: clamp(x, 60, WIDTH - 60), y, colour, age: 0 });
}

export function shake(pixels: number): void {
  screen.shake = Math.max(screen.shake, pixels);
}

export function flash(colour: number): void {
  screen.flash = colour;
}

export function updateEffects(): void {
  particles.update();
  updateAll(popUps, (each) => ++each.age < POP_UP_TIME);
  screen.clock++;
  screen.shake = screen.shake > 0.3 ? screen.shake * SETTLING : 0;
  screen.flash = SETA(screen.flash, GETA(screen.flash) * SETTLING);
}

export function shakeCamera(): void {
  const { shake, clock } = screen;
  sm.sm2DCamera5f3v([shake * Math.sin(clock * 2.1), shake * Math.cos(clock * 1.7)], [0, 0], 0);
}

export function drawEffects(): void {
  particles.render();
  for (const { text, x, y, colour, age } of popUps) {
    const share = age / POP_UP_TIME;
    small(text, x, y - 40 - 30 * easeOut(share), faded(colour, 3 - share * 3));
  }
}

export function drawFlash(): void {
  if (GETA(screen.flash) > 0) shade(0, HEIGHT, screen.flash);
}
