import { PRIM_QUADS, smEntity3D, smMesh, type smVertex } from "smelt";
import { activeColours, inactiveColours, options } from "../options.ts";
import type { Cursor } from "../playhead.ts";
import { BLACK_LENGTH, BLACK_WIDTH, IS_BLACK, type KeyRange, WHITE_LENGTH } from "./keys.ts";
import { makeTexture, type Point, quad, rectangle } from "./paint.ts";

const BODY_DEPTH = 0.7;
const BLACK_HEIGHT = 0.35;
const GAP = 1 / 16;
const FELT_LENGTH = 0.22;
/** Enough for the depth test to tell a lit key from the key under it. */
const LIFT = 0.04;

/** The upright face under the edge from one point to another. */
function wall([x1, y1]: readonly number[], [x2, y2]: readonly number[], top: number, bottom: number): Point[] {
  return [
    [x1, y1, top],
    [x2, y2, top],
    [x2, y2, bottom],
    [x1, y1, bottom],
  ];
}

function whiteTop(edge: number): smVertex[] {
  return quad(rectangle(-edge, edge, -WHITE_LENGTH, 0, 0), 0xffd3d7e2, 0xff8b91a6);
}

/** The gaps between the keys are a texture, as thin quads would break up in the distance. */
function solidWhiteKeys({ width }: KeyRange, keyPixels: number): smMesh {
  const texels = Math.min(Math.max(Math.round(keyPixels), 6), 48);
  const texture = makeTexture(width * texels, 1, (x) => (x % texels < texels * GAP ? 0xff5c5c5c : 0xffffffff));
  const edge = width / 2;
  const front = quad(wall([-edge, -WHITE_LENGTH], [edge, -WHITE_LENGTH], 0, -BODY_DEPTH), 0xff666b7e, 0xff363a4a);
  return new smMesh({ vertices: [...front, ...whiteTop(edge)], primitive: PRIM_QUADS, texture });
}

/** Without a GPU, plain quads are much quicker than a texture. */
function flatWhiteKeys({ width }: KeyRange, keyPixels: number): smMesh {
  const half = Math.ceil(keyPixels * GAP * 0.75) / keyPixels / 2;
  const places = Array.from({ length: width - 1 }, (_, index) => index + 1 - width / 2);
  const gaps = places.flatMap((x) => quad(rectangle(x - half, x + half, -WHITE_LENGTH, 0, 0), 0xff464a58));
  return new smMesh({ vertices: [...whiteTop(width / 2), ...gaps], primitive: PRIM_QUADS });
}

function blackKey(x: number): smVertex[] {
  const [left, right] = [x - BLACK_WIDTH / 2, x + BLACK_WIDTH / 2];
  const inner = x < 0 ? right : left;
  return [
    ...quad(wall([inner, -BLACK_LENGTH], [inner, 0], BLACK_HEIGHT, 0), 0xff08090d),
    ...quad(wall([left, -BLACK_LENGTH], [right, -BLACK_LENGTH], BLACK_HEIGHT, 0), 0xff08090d),
    ...quad(rectangle(left, right, -BLACK_LENGTH, 0, BLACK_HEIGHT), 0xff20232e),
  ];
}

/** A keyboard whose back edge is the x axis, with z up. It is drawn from the bottom up, and so needs no depth test. */
export class Keyboard {
  private readonly whites: smMesh;
  private readonly blacks: smMesh;
  private readonly light = new smEntity3D(0, 0, 0, 1, 1);

  /** `keyPixels` is about how wide a white key comes out. */
  constructor(
    private readonly keys: KeyRange,
    keyPixels: number,
  ) {
    this.whites = (options.flat ? flatWhiteKeys : solidWhiteKeys)(keys, keyPixels);
    const vertices = keys.all.flatMap((key) => (IS_BLACK[key] ? blackKey(keys.x[key]) : []));
    this.blacks = new smMesh({ vertices, primitive: PRIM_QUADS });
    this.light.setCentre(0.5, 1);
  }

  /** `felt` is the colour of the strip along the back. */
  draw(cursors: readonly Cursor[], felt: number): void {
    this.whites.render();
    this.drawPressed(cursors, false);
    this.blacks.render();
    this.drawPressed(cursors, true);
    this.light.setColor(felt);
    this.light.render9f(0, 0, 2 * LIFT, 0, 0, 0, 0, this.keys.width, FELT_LENGTH);
  }

  private drawPressed(cursors: readonly Cursor[], black: boolean): void {
    const { light } = this;
    const [width, length, z] = black ? [BLACK_WIDTH, BLACK_LENGTH, BLACK_HEIGHT + LIFT] : [0.92, WHITE_LENGTH, LIFT];
    const lit = new Set<number>();
    for (const { part, sounding } of cursors) {
      if (sounding.length === 0) continue;
      // The paler, active colour alone would hardly show on a white key.
      light.setColor(activeColours[part.channel]);
      for (const corner of [0, 1]) light.setColor(inactiveColours[part.channel], corner);
      for (const note of sounding) {
        const key = part.keys[note];
        if (IS_BLACK[key] !== black || lit.has(key)) continue;
        lit.add(key);
        light.render9f(this.keys.x[key], 0, z, 0, 0, 0, 0, width, length);
      }
    }
  }
}
