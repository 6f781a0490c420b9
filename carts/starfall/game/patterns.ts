// The boss's attacks. Each is called once a frame with a clock, so an edit here shows at once.
// They stay fair by keeping their bullets in tight figures, with wide lanes in between.
import { play } from "../audio.ts";
import { DOWN, type Point, random, TURN, times } from "../maths.ts";
import { GOLD, PINK, SKY } from "../sprites.ts";
import { MIDDLE, SECOND, WIDTH } from "../system.ts";
import { explode } from "../view/effects.ts";
import { ripple } from "../view/warp.ts";
import { bullets, formation, HUE, HUES, kindOf, pentagram, petal } from "./bullets.ts";

const ROSE = { every: 64, petals: 11, speed: 122, growth: 19, curl: 0.07 };
const GALAXY = { every: 9, arms: 5, twist: 0.268, speed: 120, tail: 11 };
const AURORA = { every: 6, strands: 26, speed: 125, lane: 124, sway: 88 };
const NOVA = { every: 52, fuse: 1, spokes: 24, layers: 6, speed: 112 };
const STARFALL = { every: 9, speed: 84, growth: 14, gravity: 8 };
const METEORS = { after: 4 * SECOND, every: 20, speed: 165, tail: 8 };

const GOLDEN_ANGLE = TURN * 0.381966;
/** The tag of the bullets that burst. */
const SHELL = 1;

export interface Pattern {
  readonly name: string;
  readonly health: number;
  readonly colour: number;
  /** How far the boss drifts from side to side. */
  readonly drift: number;
  fire(from: Point, clock: number): void;
}

export const PATTERNS: readonly Pattern[] = [
  { name: "ROSE WINDOW", health: 1100, colour: PINK, drift: 0, fire: roseWindow },
  { name: "SPIRAL GALAXY", health: 1200, colour: SKY, drift: 24, fire: spiralGalaxy },
  { name: "SUPERNOVA", health: 1050, colour: 0xffff8060, drift: 70, fire: supernova },
  { name: "AURORA VEIL", health: 1150, colour: 0xffb080ff, drift: 0, fire: auroraVeil },
  { name: "STARFALL", health: 1400, colour: GOLD, drift: 14, fire: starfall },
];

/** Rings of petals, each ring blooming in the gaps of the last. */
function roseWindow({ x, y }: Point, clock: number): void {
  if (clock % ROSE.every !== 0) return;
  const isOdd = (clock / ROSE.every) % 2 === 1;
  const angle = DOWN + (isOdd ? TURN / ROSE.petals / 2 : 0) + clock * 0.0007;
  const bloom = { x, y, angle, speed: ROSE.speed, turn: ROSE.curl };
  const [rim, heart] = isOdd ? [HUE.violet, HUE.cyan] : [HUE.rose, HUE.gold];
  formation(petal(30), { ...bloom, copies: ROSE.petals, growth: ROSE.growth, kind: kindOf("rice", rim) });
  formation(petal(14), { ...bloom, copies: ROSE.petals, growth: ROSE.growth / 2, kind: kindOf("dot", heart) });
  bullets.ring({ ...bloom, count: ROSE.petals, kind: kindOf("orb", rim) });
  play("volley", x, 0.8);
}

/** Turning arms of comets, which fade from cyan at the head to rose at the tail. */
function spiralGalaxy({ x, y }: Point, clock: number): void {
  if (clock % GALAXY.every !== 0) return;
  const angle = (clock / GALAXY.every) * GALAXY.twist;
  for (let bead = GALAXY.tail; bead >= 0; bead--) {
    const kind = bead === 0 ? kindOf("orb", HUE.cyan) : kindOf("rice", HUE.cyan - Math.floor(bead / 3));
    bullets.ring({ x, y, angle, count: GALAXY.arms, speed: GALAXY.speed - bead * 2.4, kind });
  }
  if (clock % (GALAXY.every * 20) === 0) {
    bullets.ring({ x, y, angle, count: 16, speed: 75, spin: 2, kind: kindOf("star", HUE.gold) });
  }
  if (clock % (GALAXY.every * 2) === 0) play("volley", x, 1.2);
}

/** Shells fly out to either side, stop, and burst like fireworks. */
function supernova({ x, y }: Point, clock: number): void {
  if (clock % NOVA.every === 0) {
    const shell = clock / NOVA.every;
    const angle = (shell % 2) * (TURN / 2) + random(-0.7, 0.7);
    const speed = random(200, 340);
    bullets.spawn({ x, y, angle, speed, accel: -speed / NOVA.fuse, tag: SHELL, kind: kindOf("bubble", shell * 2) });
  }
  const ripe = { tag: SHELL, minAge: NOVA.fuse };
  for (const shell of bullets.clearCircle(x, y, WIDTH, ripe)) burst(shell, shell.kind % HUES);
}

function burst({ x, y }: Point, hue: number): void {
  const spokes = { x, y, count: NOVA.spokes, angle: random(0, TURN), accel: -200 };
  for (let layer = NOVA.layers; layer >= 0; layer--) {
    const minSpeed = NOVA.speed - layer * 2;
    const kind = kindOf(layer === 0 ? "star" : "rice", hue);
    bullets.ring({ ...spokes, speed: minSpeed + 150 - layer * 16, minSpeed, kind });
  }
  explode({ x, y }, 0.8, GOLD);
  ripple({ x, y }, 9);
  play("pop", x, 0.7);
}

/** A curtain falls over the whole screen, with one winding lane through it. */
function auroraVeil(_from: Point, clock: number): void {
  if (clock % AURORA.every !== 0) return;
  const [row, time] = [clock / AURORA.every, clock / SECOND];
  const lane = MIDDLE + AURORA.sway * (Math.sin(time * 0.75) + 0.22 * Math.sin(time * 1.9));
  // It opens as a funnel, which leads the player in.
  const edge = AURORA.lane / 2 + Math.max(0, 1.6 - time) ** 2 * 90;
  const falling = { y: -10, angle: DOWN, speed: AURORA.speed };
  const kind = times(AURORA.strands, (strand) => kindOf("rice", HUE.cyan - Math.floor((strand / AURORA.strands) * 6)));
  for (const side of [-1, 1]) {
    const fold = (strand: number): number => Math.sin(strand * 0.42 - time * 2.4 + side) * Math.min(strand * 3, 15);
    const x = times(AURORA.strands, (strand) => lane + side * (edge + strand * 9.5 + fold(strand)));
    bullets.spawn({ ...falling, x, kind });
  }
  if (row % 14 === 13) {
    const x = lane + (row % 28 < 14 ? -1 : 1) * (AURORA.lane / 6);
    bullets.spawn({ ...falling, x, spin: 2, kind: kindOf("star", HUE.gold) });
    play("volley", x, 1.5);
  }
}

/** Stars of every colour, packed like a sunflower's seeds, that sink as they spread. */
function starfall({ x, y }: Point, clock: number): void {
  if (clock >= METEORS.after && clock % METEORS.every === 0) meteor(clock / METEORS.every);
  if (clock % STARFALL.every !== 0) return;
  const nth = clock / STARFALL.every;
  const flight = { x, y, angle: nth * GOLDEN_ANGLE, speed: STARFALL.speed, gravityY: STARFALL.gravity };
  formation(pentagram(5), { ...flight, growth: STARFALL.growth, kind: kindOf("dot", nth) });
  formation(pentagram(3), { ...flight, growth: STARFALL.growth * 0.55, kind: kindOf("dot", nth + 1) });
  bullets.spawn({ ...flight, kind: kindOf("star", nth) });
  if (nth % 2 === 0) play("volley", x, 1 + (nth % 8) / 8);
}

function meteor(nth: number): void {
  const kind = times(METEORS.tail, (bead) => kindOf("needle", bead < 2 ? HUE.gold : bead < 5 ? HUE.amber : HUE.red));
  const speed = times(METEORS.tail, (bead) => METEORS.speed - bead * 4);
  bullets.spawn({ x: ((nth * GOLDEN_ANGLE) % TURN) * (WIDTH / TURN), y: -10, angle: DOWN, speed, kind });
}
