// Every hostile bullet is in one smSwarm, which the console moves, tests and draws. No loop here runs over them.
import { type smSpawnOptions, smSwarm, type smSwarmKind } from "smelt";
import { lerp, type Point, TURN, times } from "../maths.ts";
import { rectOf, texture } from "../sprites.ts";

/** Each shape's hit radius, which is well inside its picture. */
const RADII = { dot: 2.4, rice: 2.2, orb: 5, needle: 2.4, star: 4.5, bubble: 10 };
export const HUE = { gold: 0, amber: 1, red: 2, rose: 3, violet: 4, blue: 5, cyan: 6 };
export const HUES = 7;

const shapes = Object.keys(RADII);
const kinds = Object.entries(RADII).flatMap(([shape, radius]) =>
  times(HUES, (hue): smSwarmKind => ({ ...rectOf(`${shape}${hue}`), radius, facing: "right" })),
);

export const bullets = new smSwarm({ texture, kinds, margin: 20 });

export function kindOf(shape: keyof typeof RADII, hue: number): number {
  return shapes.indexOf(shape) * HUES + (hue % HUES);
}

/** Points round a petal that is two units long and points right. */
export function petal(count: number): Point[] {
  return times(count, (index) => {
    const angle = (index / count) * TURN;
    return {
      x: Math.cos(angle),
      y: Math.sin(angle) * (0.72 - 0.3 * Math.cos(angle)) * Math.abs(Math.sin(angle)) ** 0.3,
    };
  });
}

/** Points round a five-pointed star with a radius of one unit. */
export function pentagram(perEdge: number): Point[] {
  const corners = times(11, (index) => {
    const [angle, radius] = [(index / 10) * TURN, index % 2 ? 0.44 : 1];
    return { x: radius * Math.cos(angle), y: radius * Math.sin(angle) };
  });
  return times(10 * perEdge, (index) => {
    const [edge, share] = [Math.floor(index / perEdge), (index % perEdge) / perEdge];
    const [from, to] = [corners[edge], corners[edge + 1]];
    return { x: lerp(from.x, to.x, share), y: lerp(from.y, to.y, share) };
  });
}

interface Formation extends smSpawnOptions {
  readonly angle: number;
  readonly speed: number;
  /** The pixels that one unit of the outline gains each second. */
  readonly growth: number;
  /** How many to spread round a circle. */
  readonly copies?: number;
}

/** Fires bullets that keep the shape of an outline, which grows as it flies. */
export function formation(outline: readonly Point[], { angle, speed, growth, copies = 1, ...rest }: Formation): void {
  const headings = outline.map(({ x, y }) => Math.atan2(y * growth, speed + x * growth));
  const speeds = outline.map(({ x, y }) => Math.hypot(y * growth, speed + x * growth));
  for (let copy = 0; copy < copies; copy++) {
    const course = angle + (copy / copies) * TURN;
    bullets.spawn({ ...rest, angle: headings.map((heading) => course + heading), speed: speeds });
  }
}
