import { smSwarm } from "smelt";
import { sheet } from "./assets.ts";
import type { Point } from "./level.ts";

const STAR = 0;
const BLOB = 1;
const UP = -Math.PI / 2;

const [star, blob] = ["star", "blob"].map((name) => sheet.getTextureInfo(name));

/** The console moves and draws these, so the game only has to spawn them. */
export const sparks = new smSwarm({ texture: star.tex, kinds: [star.rect, blob.rect], edge: "ignore" });

export function puff({ x, y }: Point): void {
  const speed = { min: 20, max: 55 };
  sparks.fan({ x, y, kind: BLOB, count: 5, angle: UP, spread: 3, speed, drag: 4, life: 0.35, endScale: 0.2 });
}

export function burst({ x, y }: Point, color: number): void {
  sparks.ring({ x, y: y - 8, kind: STAR, count: 7, speed: 95, drag: 5, life: 0.4, color, endScale: 0.3 });
}

export function splash({ x, y }: Point): void {
  const flight = { angle: UP, spread: 1.2, speed: { min: 80, max: 190 }, gravityY: 600, life: 0.6 };
  sparks.fan({ x, y: y - 4, kind: BLOB, count: 16, ...flight, color: 0xffc8f0ff, endScale: 0.3 });
}

export function confetti({ x, y }: Point): void {
  const flight = { angle: UP, spread: 2.2, speed: { min: 80, max: 380 }, gravityY: 120, drag: 2, spin: 6 };
  const color = [0xffffd040, 0xffff7090, 0xff70e0ff, 0xffffffff, 0xff90f070];
  sparks.fan({ x, y: y - 16, kind: STAR, count: 120, ...flight, life: { min: 1.5, max: 3 }, color, endScale: 0.4 });
}
