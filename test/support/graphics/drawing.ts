import fc from "fast-check";
import { flatProjection, perspectiveProjection } from "../../../runner/graphics/matrix.ts";
import { VERTEX_WORDS } from "../../../runner/graphics/vertices.ts";
import { BLEND_ALPHABLEND } from "../../../sdk/protocol/constants.ts";

export function surfaceOf(width, height, samples = 0) {
  return { kind: "surface", width, height, samples };
}

/** A picture whose texels come from `texelAt(x, y)`, as [r, g, b, a]. */
export function pictureFrom(width, height, texelAt, mipmap = false) {
  const data = new Uint8Array(width * height * 4);
  for (let at = 0; at < width * height; at++) data.set(texelAt(at % width, Math.floor(at / width)), at * 4);
  return { kind: "picture", width, height, data, mipmap, revision: 0 };
}

/** Untextured, alpha-blended quads in pixels, but for `changes`. With `fov`, in perspective. */
export function stateOf(target, { fov, ...changes } = {}) {
  const { width, height } = target;
  return {
    target,
    source: null,
    primitive: 4,
    blend: BLEND_ALPHABLEND,
    nearest: false,
    repeat: false,
    sampleArea: null,
    cleanEdges: false,
    depthTest: "off",
    depthWrite: false,
    matrix: new Float32Array(fov ? perspectiveProjection(fov, width / height) : flatProjection(width, height)),
    ...changes,
  };
}

export function verticesOf(points) {
  const floats = new Float32Array(points.length * VERTEX_WORDS);
  const ints = new Int32Array(floats.buffer);
  points.forEach(({ x, y, z = 0.5, u = 0, v = 0, colour = 0xffffffff }, index) => {
    floats.set([x, y, z, u, v], index * VERTEX_WORDS);
    ints[index * VERTEX_WORDS + 5] = colour;
  });
  return floats;
}

export function rectangle(x, y, width, height, more = {}) {
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  return verticesOf(corners.map(([u, v]) => ({ x: x + u * width, y: y + v * height, u, v, ...more })));
}

export const anyColour = fc.integer({ min: 0, max: 0xffffffff });

/** Evenly spread, which `fc.double` is not. */
export function between(min, max) {
  return fc.noBias(fc.integer({ min: min * 1000, max: max * 1000 })).map((thousandths) => thousandths / 1000);
}

/** Changes for `stateOf`. */
export const anyOptions = fc.record({
  primitive: fc.constantFrom(2, 3, 4),
  blend: fc.constantFrom(0, 1, 2, 3, 8),
  nearest: fc.boolean(),
  repeat: fc.boolean(),
  depthTest: fc.constantFrom("off", "greater-or-equal", "less"),
  depthWrite: fc.boolean(),
});

/** Twelve vertices: a whole number of every primitive. */
export function anyVertices(place, z = between(0, 1), uv = between(-1, 2)) {
  const point = fc.record({ x: place, y: place, z, u: uv, v: uv, colour: anyColour });
  return fc.array(point, { minLength: 12, maxLength: 12 }).map(verticesOf);
}
