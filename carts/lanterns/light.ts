import { ARGB, type smVertex, smvec3d } from "smelt";
import { isClear, type Point } from "./solids.ts";

/** A vertex that also knows which way it faces, its own colour, and how much light has fallen on it. */
export interface LitVertex extends smVertex {
  normal: Point;
  paint: number;
  red: number;
  green: number;
  blue: number;
}

type Light = readonly [red: number, green: number, blue: number];

export const SUN = new smvec3d(-0.86, 0.3, -0.42).getNormalized();
const SUNLIGHT: Light = [1.15, 0.62, 0.22];
const SKYLIGHT: Light = [0.47, 0.44, 0.68];
const LAMPLIGHT: Light = [1.6, 0.95, 0.2];
const LAMP_REACH = 6.5;
const LONGEST_SHADOW = 16;
/** Rays start this far off a surface, or it would shade itself. */
const LIFT = 0.3;

/** Where a surface looks for open sky. The fewer of these are clear, the deeper it sits in a corner. */
const SKY_RAYS: Point[] = [-1, 1].flatMap((x) => [-1, 1].map((z) => new smvec3d(x, 1, z).getNormalized()));

function lifted({ x, y, z, normal }: LitVertex): Point {
  return { x: x + normal.x * LIFT, y: y + normal.y * LIFT, z: z + normal.z * LIFT };
}

function facing({ normal }: LitVertex, { x, y, z }: Point): number {
  return normal.x * x + normal.y * y + normal.z * z;
}

function shine(vertex: LitVertex, light: Light, strength: number): void {
  vertex.red += light[0] * strength;
  vertex.green += light[1] * strength;
  vertex.blue += light[2] * strength;
}

function mix(vertex: LitVertex): void {
  const red = ((vertex.paint >> 16) & 255) * vertex.red;
  const green = ((vertex.paint >> 8) & 255) * vertex.green;
  const blue = (vertex.paint & 255) * vertex.blue;
  // Too much light dims all three alike. Cutting off only the red would turn orange to green.
  const dim = 255 / Math.max(red, green, blue, 255);
  vertex.col = ARGB(255, red * dim, green * dim, blue * dim);
}

export function bakeDaylight(vertex: LitVertex): void {
  const from = lifted(vertex);
  let open = 0;
  for (const ray of SKY_RAYS) if (isClear(from, ray, 1.5)) open++;
  const nearWater = Math.min(0.7 + vertex.y * 0.6, 1);
  shine(vertex, SKYLIGHT, (0.55 + 0.1 * open + 0.1 * vertex.normal.y) * nearWater);

  const slant = facing(vertex, SUN);
  if (slant > 0 && isClear(from, SUN, LONGEST_SHADOW)) shine(vertex, SUNLIGHT, Math.sqrt(slant));
  mix(vertex);
}

export function bakeLamplight(vertices: readonly LitVertex[], lamp: Point): void {
  for (const vertex of vertices) {
    const x = lamp.x - vertex.x;
    const z = lamp.z - vertex.z;
    if (x * x + z * z > LAMP_REACH * LAMP_REACH) continue;
    const distance = Math.hypot(x, lamp.y - vertex.y, z);
    const towards = { x: x / distance, y: (lamp.y - vertex.y) / distance, z: z / distance };
    const slant = facing(vertex, towards);
    if (distance > LAMP_REACH || slant <= 0 || !isClear(lifted(vertex), towards, distance - 1)) continue;
    shine(vertex, LAMPLIGHT, Math.sqrt(slant) * (1 - distance / LAMP_REACH) ** 2);
    mix(vertex);
  }
}
