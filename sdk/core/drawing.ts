import { addCommand, ints } from "../bridge/command-stream.ts";
import { bytesOf, connect } from "../bridge/host.ts";
import { checkTexture } from "../bridge/known-textures.ts";
import { checkCount, checkNumber, checkVector, wrongArgument } from "../bridge/misuse.ts";
import { checkTextureCoordinates, checkVertices, packVertices, roomFor, writeVertices } from "../bridge/vertices.ts";
import { Command, VERTEX_WORDS } from "../protocol/commands.ts";
import { BLEND_ALPHABLEND, PRIM_LINES, PRIM_QUADS, PRIM_TRIANGLES } from "../protocol/constants.ts";
import type { SMTEX } from "../protocol/handles.ts";
import { SCENE_CALLS } from "../protocol/tables/core-calls.ts";
import type { smQuad, smTriangle, smVertex } from "./types.ts";

/** Lines, triangles and quads. For sprites, `smEntity2D` is both easier and faster. */
export interface DrawingFunctions {
  /** Draws a line one pixel wide, alpha-blended. */
  smRenderLinefd(x1: number, y1: number, z1: number, x2: number, y2: number, z2: number, color: number): void;
  /** Draws a line one pixel wide between two `[x, y, z]` points. */
  smRenderLinefvd(p1: ArrayLike<number>, p2: ArrayLike<number>, color: number): void;
  /** Draws a triangle, whichever way it faces. */
  smRenderTriangle(t: smTriangle): void;
  /** Draws a quadrilateral as two triangles, so a texture bends at the diagonal unless it is a parallelogram. */
  smRenderQuad(q: smQuad): void;
  /** The console's array of 4,000 vertices, which keep their last values. Fill it from the start, then call `smDrawVertArray`. */
  smGetVertArray(): smVertex[];
  /** Draws `primcnt` lines, triangles or quads, as the `PRIM_*` value says, from the array of `smGetVertArray`. */
  smDrawVertArray(prim: number, texture: SMTEX, blend: number, primcnt: number): void;
  /** Draws triangles from the first `ibc` indices in `ib`, three each, which point into the first `vbc` of `vb`. */
  smDrawCustomIndexedVertices(
    vb: readonly smVertex[],
    ib: ArrayLike<number>,
    vbc: number,
    ibc: number,
    blend: number,
    texture: SMTEX,
  ): void;
}

const VERTEX_ARRAY_LENGTH = 4000;

const host = connect(SCENE_CALLS);
/** For a line, a triangle or a quad, by its corners. */
const SHAPE_ROOMS = [0, 1, 2, 3, 4].map(roomFor);
let vertexArray: smVertex[] | undefined;

function vertexAt(x: number, y: number, z: number, col: number): smVertex {
  return { x, y, z, col, tx: 0, ty: 0 };
}

function draw(caller: string, primitive: number, { v, tex, blend }: smQuad, count: number): void {
  checkVertices(caller, v, count);
  checkTexture(caller, tex);
  checkNumber(caller, "blend", blend);
  // Reading a vertex can throw, or run a getter that calls the console, so no command may be half written meanwhile.
  const words = count < SHAPE_ROOMS.length ? SHAPE_ROOMS[count] : roomFor(count);
  writeVertices(caller, words, v);
  if (tex !== 0 && count > 0) checkTextureCoordinates(caller, v[0]);
  const at = addCommand(Command.primitives, count * VERTEX_WORDS);
  ints[at] = primitive;
  ints[at + 1] = tex;
  ints[at + 2] = blend;
  ints[at + 3] = count;
  ints.set(words.ints, at + 4);
}

function drawShape(caller: string, corners: number, shape: smQuad): void {
  if (typeof shape !== "object" || !shape) throw wrongArgument(caller, "its argument", "{ v, tex, blend }", shape);
  draw(caller, corners, shape, corners);
}

function drawLine(caller: string, from: smVertex, to: smVertex): void {
  checkNumber(caller, "color", from.col);
  draw(caller, PRIM_LINES, { v: [from, to], tex: 0, blend: BLEND_ALPHABLEND }, 2);
}

function smGetVertArray(): smVertex[] {
  vertexArray ??= Array.from({ length: VERTEX_ARRAY_LENGTH }, () => vertexAt(0, 0, 0, 0));
  return vertexArray;
}

export const drawingFunctions: DrawingFunctions = {
  smRenderLinefd(x1, y1, z1, x2, y2, z2, color) {
    drawLine("smRenderLinefd", vertexAt(x1, y1, z1, color), vertexAt(x2, y2, z2, color));
  },
  smRenderLinefvd(p1, p2, color) {
    checkVector("smRenderLinefvd", "p1", p1, 3);
    checkVector("smRenderLinefvd", "p2", p2, 3);
    drawLine("smRenderLinefvd", vertexAt(p1[0], p1[1], p1[2], color), vertexAt(p2[0], p2[1], p2[2], color));
  },
  smRenderTriangle: (triangle) => drawShape("smRenderTriangle", PRIM_TRIANGLES, triangle),
  smRenderQuad: (quad) => drawShape("smRenderQuad", PRIM_QUADS, quad),
  smGetVertArray,
  smDrawVertArray(prim, tex, blend, primcnt) {
    if (prim !== PRIM_LINES && prim !== PRIM_TRIANGLES && prim !== PRIM_QUADS) {
      throw wrongArgument("smDrawVertArray", "prim", "PRIM_LINES, PRIM_TRIANGLES or PRIM_QUADS", prim);
    }
    checkCount("smDrawVertArray", "primcnt", primcnt, Math.floor(VERTEX_ARRAY_LENGTH / prim));
    draw("smDrawVertArray", prim, { v: smGetVertArray(), tex, blend }, prim * primcnt);
  },
  smDrawCustomIndexedVertices(vb, ib, vbc, ibc, blend, tex) {
    const caller = "smDrawCustomIndexedVertices";
    checkVertices(caller, vb, 0);
    checkVector(caller, "ib", ib, 0);
    const vertices = packVertices(caller, vb, checkCount(caller, "vbc", vbc, vb.length));
    const indices = new Uint32Array(ib).subarray(0, checkCount(caller, "ibc", ibc, ib.length));
    host.smDrawCustomIndexedVertices({ vertices, indices: bytesOf(indices), blend, tex: checkTexture(caller, tex) });
  },
};
