export interface Point {
  x: number;
  y: number;
  z: number;
}

/** A box that stops the walker and casts a shadow. x is east, y is up and z is south. */
export interface Solid {
  west: number;
  east: number;
  north: number;
  south: number;
  bottom: number;
  top: number;
}

export const solids: Solid[] = [];

// The solids again, as a grid of small cubes, which a ray of light can step through quickly.
const PER_METRE = 4;
const SIDE = 256;
const LAYERS = 48;
const MIDDLE = SIDE / 2;
const cubes = new Uint8Array(SIDE * SIDE * LAYERS);

export function addSolid(solid: Solid): void {
  solids.push(solid);
  const across = (metres: number): number => Math.min(Math.max(Math.round(metres * PER_METRE) + MIDDLE, 0), SIDE);
  const [west, east, north, south] = [solid.west, solid.east, solid.north, solid.south].map(across);
  for (let y = Math.round(solid.bottom * PER_METRE); y < Math.round(solid.top * PER_METRE); y++) {
    for (let z = north; z < south; z++) cubes.fill(1, (y * SIDE + z) * SIDE + west, (y * SIDE + z) * SIDE + east);
  }
}

/** Whether a ray meets nothing within `length` metres. `towards` is a direction, one metre long. */
export function isClear(from: Point, towards: Point, length: number): boolean {
  const { x: stepX, y: stepY, z: stepZ } = towards;
  let x = from.x * PER_METRE + MIDDLE;
  let y = from.y * PER_METRE;
  let z = from.z * PER_METRE + MIDDLE;
  for (let steps = length * PER_METRE; steps > 0 && (x | z) >>> 0 < SIDE; steps--) {
    if (cubes[((y | 0) * SIDE + (z | 0)) * SIDE + (x | 0)]) return false;
    x += stepX;
    y += stepY;
    z += stepZ;
  }
  return true;
}
