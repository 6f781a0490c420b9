import { PRIM_QUADS, smEntity2D, smMesh, type smOptionFile, type smVertex } from "smelt";
import { options } from "../options.ts";
import { sm } from "../system.ts";
import type { Canvas } from "./canvas.ts";
import type { KeyRange } from "./keys.ts";
import type { Layout } from "./layout.ts";
import type { Lens } from "./lens.ts";
import { fill, quad, rectangle, shade } from "./paint.ts";

const [SKY_TOP, SKY_BOTTOM] = [0xff05060d, 0xff161a30];
const TILE = 12;
/** In tiles. The floor fades out towards it. */
const FLOOR_RADIUS = 11;

/** Cropped to the shape of the picture, which it fills when drawn at `scale`. */
function loadImage({ name, data }: smOptionFile): { entity: smEntity2D; scale: number } {
  const texture = sm.smTextureLoadFromMemory(data);
  if (!texture) throw new Error(`${name}: the background must be a PNG, JPEG, BMP, GIF or WebP image`);
  const [width, height] = [sm.smTextureGetWidth(texture, true), sm.smTextureGetHeight(texture, true)];
  const scale = Math.max(options.wwidth / width, options.wheight / height);
  const [w, h] = [options.wwidth / scale, options.wheight / scale];
  return { entity: new smEntity2D(texture, (width - w) / 2, (height - h) / 2, w, h), scale };
}

function chequers({ floorHeight }: Layout): smVertex[] {
  const vertices: smVertex[] = [];
  for (let row = -FLOOR_RADIUS; row < FLOOR_RADIUS; row++) {
    for (let column = -FLOOR_RADIUS + (row & 1); column < FLOOR_RADIUS; column += 2) {
      const nearness = 1 - Math.hypot(row + 0.5, column + 0.5) / FLOOR_RADIUS;
      const [x, y] = [(column + (options.horizontal ? 2 : 0)) * TILE, (row + (options.horizontal ? 0 : 1)) * TILE];
      const colour = shade(options.chkrtint, 1, 0.2 * nearness ** 1.5);
      if (nearness > 0) vertices.push(...quad(rectangle(x, x + TILE, y, y + TILE, floorHeight), colour));
    }
  }
  return vertices;
}

/** A band up the road from each octave's C, D and E. */
function stripes({ all, x }: KeyRange, reach: number): smVertex[] {
  const colour = shade(options.chkrtint, 1, 0.08);
  return all.flatMap((key) => (key % 12 === 0 ? quad(rectangle(x[key] - 0.5, x[key] + 2.5, 0, reach, 0), colour) : []));
}

/** The sky or the user's image, and over it the floor. */
export class Backdrop {
  private readonly image = options.background && loadImage(options.background);
  private readonly floor: smMesh;

  constructor(
    private readonly canvas: Canvas,
    private readonly layout: Layout,
    keys: KeyRange,
    reach: number,
  ) {
    this.floor = new smMesh({
      vertices: options.flat ? stripes(keys, reach) : chequers(layout),
      primitive: PRIM_QUADS,
    });
  }

  draw(lens: Lens): void {
    const { target, scale } = this.canvas;
    sm.smRenderBegin2D(false, target);
    sm.smClrscr(SKY_TOP);
    if (this.image) this.image.entity.render(0, 0, 0, scale * this.image.scale);
    else fill(0, 0, options.wwidth * scale, options.wheight * scale, SKY_TOP, SKY_BOTTOM);
    sm.smRenderEnd();
    lens.begin(false);
    lens.enter(options.flat ? this.layout.lanes[0].road : undefined);
    this.floor.render();
    sm.smRenderEnd();
  }
}
