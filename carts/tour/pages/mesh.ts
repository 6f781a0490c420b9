import { PRIM_QUADS, smColorHSVA, smMatrix, smMesh, type smVertex, smvec3d } from "smelt";
import type { Page } from "../page.ts";
import { HEIGHT, WIDTH } from "../screen.ts";

const [ALONG, ROUND] = [160, 14];
const LIGHT = new smvec3d(-0.3, 0.7, 0.65);

function knotAt(share: number): smvec3d {
  const angle = share * 2 * Math.PI;
  const out = 1.5 + 0.65 * Math.cos(3 * angle);
  return new smvec3d(out * Math.cos(2 * angle), out * Math.sin(2 * angle), 0.8 * Math.sin(3 * angle));
}

// A tube round the knot, with its light baked into the colours of its corners.
const vertices: smVertex[] = [];
const indices: number[] = [];
for (let ring = 0; ring < ALONG; ring++) {
  const middle = knotAt(ring / ALONG);
  const ahead = knotAt((ring + 1) / ALONG)
    .sub(middle)
    .getNormalized();
  const side = ahead.cross(new smvec3d(0, 0, 1)).getNormalized();
  const up = side.cross(ahead);
  const corner = (along: number, round: number): number => (along % ALONG) * ROUND + (round % ROUND);
  for (let step = 0; step < ROUND; step++) {
    const angle = (step / ROUND) * 2 * Math.PI;
    const normal = side.scale(Math.cos(angle)).add(up.scale(Math.sin(angle)));
    const { x, y, z } = middle.add(normal.scale(0.42));
    const lit = (1 + normal.dot(LIGHT)) / 2;
    vertices.push({
      x,
      y,
      z,
      col: new smColorHSVA(ring / ALONG, 0.75 - 0.45 * lit ** 6, 0.25 + 0.75 * lit).getHWColor(),
      tx: 0,
      ty: 0,
    });
    indices.push(corner(ring, step), corner(ring + 1, step), corner(ring + 1, step + 1), corner(ring, step + 1));
  }
}

// show
const knot = new smMesh({ vertices, indices, primitive: PRIM_QUADS });
// hide

export const mesh: Page = {
  title: "Meshes",
  summary: "A shape that goes to the GPU once, and then costs one call to draw.",
  hint: "Point to turn the knot.",
  file: "mesh.ts",
  is3D: true,
  draw(hand, time): void {
    for (const [x, z] of [
      [0, -8],
      [-9, -18],
      [9, -18],
    ]) {
      // show
      const matrix = new smMatrix();
      matrix.loadIdentity();
      matrix.translate(x, 0, z);
      matrix.rotate((hand.x / WIDTH - 0.5) * 2.5, 0, 1, 0);
      matrix.rotate((hand.y / HEIGHT - 0.5) * 2.5, 1, 0, 0);
      matrix.rotate(0.4 * Math.sin(time + x), 0, 0, 1);
      knot.renderTransformed(matrix);
      // hide
    }
  },
};
