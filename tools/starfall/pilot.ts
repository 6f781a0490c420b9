// A bot that plays Starfall as a person does: it looks at the game, and presses keys.
import {
  SMK_DOWN,
  SMK_LEFT,
  SMK_RIGHT,
  SMK_SHIFT,
  SMK_UP,
  SMK_X,
  SMK_Z,
  type TestCart,
} from "../../runner/node/testing/index.ts";

interface Point {
  readonly x: number;
  readonly y: number;
}

/** The part of the cart's exports that the tools read. */
export interface Starfall {
  state: { scene: string; score: number; graze: number; lives: number; bombs: number };
  ship: Point & { status: string; shield: number };
  boss: Point & { status: string; pattern: number; clock: number };
  enemies: (Point & { heading: number; health: number })[];
  pickUps: Point[];
}

interface Threat extends Point {
  readonly speedX: number;
  readonly speedY: number;
  readonly radius: number;
}

/** Going one way for `seconds`, and then standing still. */
interface Move {
  readonly x: number;
  readonly y: number;
  readonly focus: boolean;
  readonly seconds: number;
}

const SPEED = 290;
const FOCUS_SPEED = 130;
const FIELD = { left: 14, right: 526, top: 70, bottom: 706 };
const HOME = { x: 270, y: 590 };
/** The hit radii of the six shapes of bullet, which come in seven hues each. */
const RADII = [2.4, 2.2, 5, 2.4, 4.5, 10];
const HUES = 7;
const SIGHT = 230;
const LOOK_AHEAD = 0.8;
const LOOK_STEP = 1 / 30;
/** The clearance in pixels that the bot would like to keep. */
const COMFORT = 20;
const FRAMES_PER_DECISION = 4;

const MOVES: Move[] = [{ x: 0, y: 0, focus: true, seconds: 0 }];
for (const x of [-1, 0, 1]) {
  for (const y of x === 0 ? [-1, 1] : [-1, 0, 1]) {
    for (const seconds of [0.07, 0.2, 0.45])
      MOVES.push({ x, y, focus: true, seconds }, { x, y, focus: false, seconds });
  }
}

function bulletField(cart: TestCart<Starfall>, field: string): Float32Array {
  const values = cart.call("bullets.read", field);
  if (values instanceof Float32Array) return values;
  throw new Error(`Starfall's bullets gave no array for "${field}"`);
}

function threatsNear(cart: TestCart<Starfall>, ship: Point): Threat[] {
  const [x, y, angle, speed, kind] = ["x", "y", "angle", "speed", "kind"].map((field) => bulletField(cart, field));
  const moving = (at: Point, heading: number, pace: number, radius: number): Threat => ({
    x: at.x,
    y: at.y,
    speedX: pace * Math.cos(heading),
    speedY: pace * Math.sin(heading),
    radius,
  });
  const threats = [
    ...Array.from(x, (_, at) =>
      moving({ x: x[at], y: y[at] }, angle[at], speed[at], RADII[Math.floor(kind[at] / HUES)]),
    ),
    ...cart.read("enemies").map((enemy) => moving(enemy, enemy.heading, 200, 24)),
  ];
  return threats.filter((threat) => Math.hypot(threat.x - ship.x, threat.y - ship.y) < SIGHT);
}

function goalOf(cart: TestCart<Starfall>, ship: Point): Point {
  const prize = cart.read("pickUps").find(({ y }) => y > 380);
  if (prize) return prize;
  const boss = cart.read("boss");
  const targets = boss.status === "away" ? cart.read("enemies").filter(({ y }) => y > 0 && y < ship.y - 150) : [boss];
  const [nearest = HOME] = targets.sort((a, b) => Math.abs(a.x - ship.x) - Math.abs(b.x - ship.x));
  return { x: Math.min(Math.max(nearest.x, 90), 450), y: HOME.y };
}

function placeAfter(ship: Point, { x, y, focus, seconds }: Move, time: number): Point {
  const stride = ((focus ? FOCUS_SPEED : SPEED) * Math.min(time, seconds)) / (Math.hypot(x, y) || 1);
  return {
    x: Math.min(Math.max(ship.x + x * stride, FIELD.left), FIELD.right),
    y: Math.min(Math.max(ship.y + y * stride, FIELD.top), FIELD.bottom),
  };
}

function costOf(move: Move, ship: Point, goal: Point, threats: readonly Threat[]): number {
  const end = placeAfter(ship, move, LOOK_AHEAD);
  let cost = Math.abs(end.x - goal.x) + 0.7 * Math.abs(end.y - goal.y) + (move.focus ? 0 : 12);
  for (let time = LOOK_STEP; time < LOOK_AHEAD; time += LOOK_STEP) {
    const { x, y } = placeAfter(ship, move, time);
    let clearance = COMFORT;
    for (const threat of threats) {
      const [across, down] = [threat.x + threat.speedX * time - x, threat.y + threat.speedY * time - y];
      clearance = Math.min(clearance, Math.sqrt(across * across + down * down) - threat.radius);
    }
    cost += (60 * (1 - clearance / COMFORT) ** 4) / (time + 0.05) + (clearance < 5 ? 300 / time : 0);
  }
  return cost;
}

/** Decides what to hold, and plays a few frames that way. */
export function flyOn(cart: TestCart<Starfall>): void {
  const ship = cart.read("ship");
  const [goal, threats] = [goalOf(cart, ship), threatsNear(cart, ship)];
  const costs = MOVES.map((move) => costOf(move, ship, goal, threats));
  const { x, y, focus } = MOVES[costs.indexOf(Math.min(...costs))];
  const keys: [key: number, down: boolean][] = [
    [SMK_LEFT, x < 0],
    [SMK_RIGHT, x > 0],
    [SMK_UP, y < 0],
    [SMK_DOWN, y > 0],
    [SMK_SHIFT, focus],
    [SMK_Z, true],
    [SMK_X, ship.status === "hit"],
  ];
  for (const [key, down] of keys) {
    if (down) cart.press(key);
    else cart.release(key);
  }
  cart.step(FRAMES_PER_DECISION);
}
