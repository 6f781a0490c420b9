// The ground is a slice of a small planet, in a few meshes that turn under the camera.
import { ARGB, GETB, GETG, GETR, smMesh, smRandomEngine, type smVertex } from "smelt";
import { clamp, lerp, TURN, times } from "../maths.ts";

const RADIUS = 120;
/** The slice's length in radians, its width in the scene's units, and its cells each way. */
const ARC = TURN / 6;
const BREADTH = 92;
const ROWS = 54;
const COLUMNS = 28;
const PIECES = 6;
const PEAKS = 7;
const WATER = 0xff0c5074;
const SHADE = 0xff0a0824;
const SLOPE = 0xff241c5c;
const SUNLIT = 0xff6c3484;
const GLASS = [0xff3c9cc8, 0xff8858d0, 0xff3c68c8];

interface Node {
  readonly across: number;
  /** In radians. */
  readonly along: number;
  readonly height: number;
}

const dice = new smRandomEngine(7);
const pieces = buildPieces();

function nodeAt(column: number, row: number): Node {
  // Cells are finest in the middle, which the camera sees from nearest.
  const side = ((column + dice.nextDouble(-0.3, 0.3)) / COLUMNS) * 2 - 1;
  const across = (side * (0.45 + 0.55 * side * side) * BREADTH) / 2;
  const along = ((row + dice.nextDouble(-0.3, 0.3)) / ROWS) * ARC;
  const phase = (along / ARC) * TURN;
  const fromRiver = Math.abs(across - 3 * Math.sin(phase * 2) - 2 * Math.sin(phase * 5 + 1));
  const ridges = 0.55 + 0.25 * Math.sin(phase * 9 + across * 0.45) + dice.nextDouble(-0.25, 0.25);
  return { across, along, height: PEAKS * clamp((fromRiver - 1.8) / 10) ** 0.8 * ridges };
}

function mix(from: number, to: number, share: number): number {
  const at = clamp(share);
  return ARGB(255, lerp(GETR(from), GETR(to), at), lerp(GETG(from), GETG(to), at), lerp(GETB(from), GETB(to), at));
}

function vertexAt({ across, along, height }: Node, col: number): smVertex {
  const reach = Math.sqrt((RADIUS + height) ** 2 - across ** 2);
  return { x: across, y: reach * Math.cos(along), z: -reach * Math.sin(along), col, tx: 0, ty: 0 };
}

/** Slopes that face ahead and to the left catch the light, and the river lights its banks. */
function facet(a: Node, b: Node, c: Node): smVertex[] {
  const [x1, z1, y1] = [b.across - a.across, (b.along - a.along) * RADIUS, b.height - a.height];
  const [x2, z2, y2] = [c.across - a.across, (c.along - a.along) * RADIUS, c.height - a.height];
  const facing = (0.5 * (y1 * z2 - y2 * z1) - 0.9 * (x1 * y2 - x2 * y1)) / (x1 * z2 - x2 * z1);
  const rock = facing > 0 ? mix(SLOPE, SUNLIT, facing * 0.8) : mix(SLOPE, SHADE, -facing * 1.4);
  const wetness = dice.nextDouble(0.6, 1);
  return [a, b, c].map((node) => vertexAt(node, mix(rock, WATER, wetness - node.height * 0.7)));
}

/** A leaning spire with four faces, which brightens towards its tip. */
function crystal({ across, along, height }: Node, colour: number): smVertex[] {
  const size = dice.nextDouble(0.5, 1);
  const place = (right: number, ahead: number, up: number): Node => ({
    across: across + right * size,
    along: along + (ahead * size) / RADIUS,
    height: height + up * size,
  });
  const tip = place(dice.nextDouble(-1.3, 1.3), dice.nextDouble(-1, 1), 3.2);
  const feet = [place(-0.7, 0, -0.8), place(0, -0.7, -0.8), place(0.7, 0, -0.8), place(0, 0.7, -0.8)];
  return [1, 0.5, 0.3, 0.8].flatMap((shine, face) => [
    vertexAt(feet[face], mix(SHADE, colour, shine * 0.2)),
    vertexAt(feet[(face + 1) % 4], mix(SHADE, colour, shine * 0.2)),
    vertexAt(tip, mix(SHADE, colour, shine)),
  ]);
}

function strip(near: readonly Node[], far: readonly Node[], row: number): smVertex[] {
  const cells = times(COLUMNS, (at) => [
    facet(near[at], near[at + 1], far[at]),
    facet(near[at + 1], far[at + 1], far[at]),
  ]);
  const root = near[dice.nextInt(6, COLUMNS - 6)];
  return [...cells.flat(2), ...times(3, () => crystal(root, GLASS[row % GLASS.length])).flat()];
}

function buildPieces(): smMesh[] {
  const rows = times(ROWS, (row) => times(COLUMNS + 1, (column) => nodeAt(column, row)));
  // It ends as it began, so that it joins itself.
  rows.push(rows[0].map((node) => ({ ...node, along: node.along + ARC })));
  const strips = times(ROWS, (row) => strip(rows[row], rows[row + 1], row));
  return times(PIECES, () => new smMesh({ vertices: strips.splice(0, ROWS / PIECES).flat() }));
}

/** `travelled` is in radians. A piece that has passed under the camera goes back beyond the horizon. */
export function drawPlanet(travelled: number): void {
  for (const [index, piece] of pieces.entries()) {
    const end = ((index + 1) / PIECES) * ARC;
    const angle = ((travelled + ARC - end) % ARC) + end - ARC;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    piece.renderTransformed([1, 0, 0, 0, 0, cos, sin, 0, 0, -sin, cos, 0, 0, -RADIUS, 0, 1]);
  }
}
