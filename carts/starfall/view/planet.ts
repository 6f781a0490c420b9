// The ground is one mesh, a slice of a small planet, which is drawn twice and turned under the camera.
import { smColorRGBA, smMesh, smRandomEngine, type smVertex } from "smelt";
import { clamp, TURN, times } from "../maths.ts";

export const RADIUS = 120;
/** The slice's length in radians, its width in the scene's units, and its cells each way. */
const ARC = TURN / 6;
const BREADTH = 92;
const ROWS = 52;
const COLUMNS = 30;
const PEAKS = 7;
const WATER = 0xff0c5470;
const SHADE = 0xff100c30;
const SLOPE = 0xff2c2468;
const SUNLIT = 0xff8a3c8c;

interface Node {
  readonly across: number;
  /** In radians. */
  readonly along: number;
  readonly height: number;
}

const dice = new smRandomEngine(7);
const ground = new smMesh({ vertices: facets() });

function nodeAt(column: number, row: number): Node {
  // Cells are finest in the middle, which the camera sees from nearest.
  const side = ((column + dice.nextDouble(-0.3, 0.3)) / COLUMNS) * 2 - 1;
  const across = (side * (0.55 + 0.45 * side * side) * BREADTH) / 2;
  const along = ((row + dice.nextDouble(-0.3, 0.3)) / ROWS) * ARC;
  const phase = (along / ARC) * TURN;
  const fromRiver = Math.abs(across - 4 * Math.sin(phase * 2) - 2.5 * Math.sin(phase * 3 + 1));
  const ridges = 0.55 + 0.25 * Math.sin(phase * 7 + across * 0.35) + dice.nextDouble(-0.22, 0.22);
  return { across, along, height: PEAKS * clamp((fromRiver - 2.2) / 11) ** 0.8 * ridges };
}

function mix(from: number, to: number, share: number): number {
  const start = new smColorRGBA(from);
  return start.add(new smColorRGBA(to).sub(start).scale(clamp(share))).getHWColor();
}

/** Slopes that face ahead and to the left catch the light. */
function colourOf([a, b, c]: Node[]): number {
  if (a.height + b.height + c.height < 0.5) return mix(WATER, SLOPE, dice.nextDouble(0, 0.45));
  const [x1, z1, y1] = [b.across - a.across, (b.along - a.along) * RADIUS, b.height - a.height];
  const [x2, z2, y2] = [c.across - a.across, (c.along - a.along) * RADIUS, c.height - a.height];
  const facing = (0.6 * (y1 * z2 - y2 * z1) - 0.7 * (x1 * y2 - x2 * y1)) / (x1 * z2 - x2 * z1);
  return facing > 0 ? mix(SLOPE, SUNLIT, facing * 0.75) : mix(SLOPE, SHADE, -facing * 1.6);
}

function facet(...corners: Node[]): smVertex[] {
  const col = colourOf(corners);
  return corners.map(({ across, along, height }) => {
    const reach = Math.sqrt((RADIUS + height) ** 2 - across ** 2);
    return { x: across, y: reach * Math.cos(along), z: -reach * Math.sin(along), col, tx: 0, ty: 0 };
  });
}

function facets(): smVertex[] {
  const rows = times(ROWS, (row) => times(COLUMNS + 1, (column) => nodeAt(column, row)));
  // It ends as it began, so that slices join.
  rows.push(rows[0].map((node) => ({ ...node, along: node.along + ARC })));
  const vertices: smVertex[] = [];
  for (let row = 0; row < ROWS; row++) {
    const [near, far] = [rows[row], rows[row + 1]];
    for (let at = 0; at < COLUMNS; at++) {
      vertices.push(...facet(near[at], near[at + 1], far[at]), ...facet(near[at + 1], far[at + 1], far[at]));
    }
  }
  return vertices;
}

/** `travelled` is in radians. */
export function drawPlanet(travelled: number): void {
  for (const slice of [0, 1]) {
    const angle = (travelled % ARC) - slice * ARC;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    ground.renderTransformed([1, 0, 0, 0, 0, cos, sin, 0, 0, -sin, cos, 0, 0, -RADIUS, 0, 1]);
  }
}
