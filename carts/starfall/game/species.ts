// The kinds of enemy, and how each of them shoots.
import { play } from "../audio.ts";
import { DOWN, type Point } from "../maths.ts";
import { bullets, formation, HUE, kindOf, pentagram } from "./bullets.ts";
import type { Item } from "./pick-ups.ts";
import { ship } from "./ship.ts";

export interface Species {
  readonly health: number;
  readonly radius: number;
  readonly points: number;
  readonly drops: readonly Item[];
  /** How its picture turns: along its route, round and round, or not at all. */
  readonly turns: "ahead" | "spinning" | "never";
  /** Called once a frame, with the enemy's age. */
  fire(from: Point, age: number): void;
}

export type SpeciesName = "dart" | "moth" | "lancer" | "wheel" | "carrier";

export const SPECIES: Record<SpeciesName, Species> = {
  dart: { health: 2, radius: 17, points: 200, drops: [], turns: "ahead", fire: potShot },
  moth: { health: 14, radius: 24, points: 600, drops: ["power"], turns: "never", fire: fan },
  lancer: { health: 20, radius: 24, points: 900, drops: [], turns: "never", fire: lance },
  wheel: { health: 80, radius: 32, points: 2500, drops: ["power", "power"], turns: "spinning", fire: pinwheel },
  carrier: {
    health: 620,
    radius: 58,
    points: 12_000,
    drops: ["power", "life", "power"],
    turns: "never",
    fire: broadside,
  },
};

function potShot({ x, y }: Point, age: number): void {
  if (age % 90 === 50) bullets.spawn({ x, y, aim: ship, speed: 170, kind: kindOf("orb", HUE.amber) });
}

function fan({ x, y }: Point, age: number): void {
  if (age % 85 !== 55) return;
  for (const speed of [126, 138, 150]) {
    bullets.fan({ x, y, aim: ship, count: 5, spread: 1.1, speed, kind: kindOf("rice", HUE.rose) });
  }
  play("volley", x);
}

function lance({ x, y }: Point, age: number): void {
  if (age % 70 !== 60) return;
  const speed = [170, 185, 200, 215, 230, 245];
  bullets.spawn({ x, y: y + 16, aim: ship, speed, kind: kindOf("needle", HUE.red) });
  play("volley", x, 1.4);
}

function pinwheel({ x, y }: Point, age: number): void {
  if (age < 50 || age % 50 > 16 || age % 4 !== 0) return;
  const angle = Math.floor(age / 50) * 0.37 + (age % 50) * 0.007;
  bullets.ring({
    x,
    y,
    angle,
    count: 12,
    offset: 24,
    speed: 125,
    kind: kindOf("rice", age % 100 < 50 ? HUE.gold : HUE.red),
  });
  if (age % 50 < 4) play("volley", x, 0.9);
}

function broadside({ x, y }: Point, age: number): void {
  if (age < 80) return;
  if (age % 80 === 0) {
    const volley = age / 80;
    const stars = { x, y, angle: DOWN + volley * 0.45, copies: 7, speed: 125, growth: 13 };
    formation(pentagram(3), { ...stars, kind: kindOf("dot", volley % 2 ? HUE.gold : HUE.red) });
    play("volley", x, 0.7);
  }
  if (age % 160 === 120) {
    bullets.spawn({ x: [x - 64, x + 64], y: y + 40, aim: ship, speed: 150, kind: kindOf("bubble", HUE.violet) });
  }
}
