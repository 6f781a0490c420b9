import { bakeDaylight, type LitVertex } from "./light.ts";
import { addSolid, type Point, type Solid } from "./solids.ts";
import { Surface } from "./surface.ts";

export type Material = Surface<LitVertex>;
/** A shape's outline from the bottom up. */
export type Profile = readonly (readonly [radius: number, height: number])[];

export const stone: Material = new Surface();
export const leaves: Material = new Surface();
export const plaster: Material = new Surface();

/** Light is kept at vertices, so this many metres between them is the size of a shadow's finest detail. */
const CELL = 0.5;
const TEXTURE_METRES = 3;

function vertex(x: number, y: number, z: number, normal: Point, paint: number, u: number, v: number): LitVertex {
  const tx = u / TEXTURE_METRES;
  const ty = v / TEXTURE_METRES;
  return { x, y, z, tx, ty, col: paint, normal, paint, red: 0, green: 0, blue: 0 };
}

export function block(material: Material, paint: number, solid: Solid): void {
  const { west, east, north, south, bottom, top } = solid;
  const [width, depth, height] = [east - west, south - north, top - bottom];
  const cells = (metres: number): number => Math.ceil(metres / CELL);
  addSolid(solid);

  for (const y of bottom > 2 ? [bottom, top] : [top]) {
    const normal = { x: 0, y: y === top ? 1 : -1, z: 0 };
    material.add(cells(width), cells(depth), (u, v) => {
      const [x, z] = [west + u * width, north + v * depth];
      return vertex(x, y, z, normal, paint, x, z);
    });
  }
  for (const z of [north, south]) {
    const normal = { x: 0, y: 0, z: z === south ? 1 : -1 };
    material.add(cells(width), cells(height), (u, v) => {
      const [x, y] = [west + u * width, bottom + v * height];
      return vertex(x, y, z, normal, paint, x, y);
    });
  }
  for (const x of [west, east]) {
    const normal = { x: x === east ? 1 : -1, y: 0, z: 0 };
    material.add(cells(depth), cells(height), (u, v) => {
      const [z, y] = [north + u * depth, bottom + v * height];
      return vertex(x, y, z, normal, paint, z, y);
    });
  }
}

/** Spins a profile round an upright line, as a lathe does. It is not solid by itself. */
export function lathe(material: Material, paint: number, foot: Point, profile: Profile, sides = 10): void {
  const last = profile.length - 1;
  const girth = TEXTURE_METRES * Math.ceil(2 * Math.max(...profile.map(([radius]) => radius)));
  // The texture is wrapped along the outline, so it keeps its size where the shape flares.
  const lengths = [0];
  for (let ring = 1; ring <= last; ring++) {
    const [from, to] = [profile[ring - 1], profile[ring]];
    lengths.push(lengths[ring - 1] + Math.hypot(to[0] - from[0], to[1] - from[1]));
  }
  material.add(sides, last, (u, v) => {
    const ring = Math.round(v * last);
    const [radius, height] = profile[ring];
    const [below, above] = [profile[Math.max(ring - 1, 0)], profile[Math.min(ring + 1, last)]];
    const tilt = Math.atan2(below[0] - above[0], above[1] - below[1]);
    const [east, south] = [Math.sin(u * 2 * Math.PI), Math.cos(u * 2 * Math.PI)];
    const normal = { x: east * Math.cos(tilt), y: Math.sin(tilt), z: south * Math.cos(tilt) };
    const [x, y, z] = [foot.x + east * radius, foot.y + height, foot.z + south * radius];
    return vertex(x, y, z, normal, paint, u * girth, lengths[ring]);
  });
}

/** A box of this half-width and height, standing on a point. */
export function around({ x, y, z }: Point, half: number, height: number): Solid {
  return { west: x - half, east: x + half, north: z - half, south: z + half, bottom: y, top: y + height };
}

/** Call it once, when all that casts a shadow has been built. */
export function bakeAll(): void {
  for (const { vertices } of [stone, leaves, plaster]) vertices.forEach(bakeDaylight);
}
