"use fast";

import { sprintf } from "smelt";
import { bar, darkness, glow, type Look, sprite, sprites, text } from "smelt/kit";
import { xpNeeded } from "./rules.ts";
import { camera, type Enemy, hero, map, sparks, world } from "./world.ts";

export const GOLD = 0xffffd060;
const HURT = 0xffff5050;

export const clock = (): string => sprintf("%d:%02d", world.time / 60, world.time % 60);

function dress({ kind, x, phase, hurtAt }: Enemy, look: Look): void {
  look.name = kind;
  look.flipX = x > hero.x;
  look.time = world.time + phase;
  if (world.time < hurtAt + 0.1) look.color = HURT;
}

export function drawActors(): void {
  map.render();
  sprites(world.pickups, ({ kind }, look) => (look.name = kind));
  sprites(world.enemies, dress, { anchorY: 0.7, byY: true, within: camera.area(20) });
  const color = hero.safe > 0 ? HURT : -1;
  sprite("hero", hero.x, hero.y, { anchorY: 0.7, flipX: hero.facing < 0, time: hero.stride, color });
}

export function drawLight(ambient: number, drawLamps: () => void): void {
  darkness(ambient, () => {
    glow(hero.x, hero.y, 230 + Math.sin(world.time * 9) * 4, 0xffffd8a0);
    for (const { x, y } of world.bolts) glow(x, y, 36, 0xa0ffb060);
    drawLamps();
  });
  for (const { x, y, angle } of world.bolts) sprite("bolt", x, y, { angle });
  sparks.render();
}

export function drawHud(): void {
  bar(0, 0, 640, 5, hero.xp / xpNeeded(), 0xff58d8ff);
  bar(25, 14, 90, 7, hero.hp / 100, 0xffe8384f);
  sprite("gauge", 63, 18);
  text(`Level ${hero.level}\n${world.kills} slain`, 632, 10, { align: "right" });
  text(clock(), 320, 10, { align: "center", scale: 2 });
}
