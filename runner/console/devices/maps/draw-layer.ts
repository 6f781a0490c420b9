import type { ArgumentsOf } from "../../../../sdk/protocol/calls.ts";
import { multiplyColours } from "../../../../sdk/protocol/colours.ts";
import type { smMapPoint } from "../../../../sdk/protocol/map-types.ts";
import type { MAP_CALLS } from "../../../../sdk/protocol/tables/map-calls.ts";
import type { TileMap } from "../../../formats/map/model.ts";
import type { Draw } from "../../../formats/map/view/layer-view.ts";
import { type HalfPlane, Region } from "../../../formats/map/view/region.ts";
import type { Surface } from "../../../graphics/backend.ts";
import type { Batcher } from "../../../graphics/batcher.ts";
import type { Matrix } from "../../../graphics/matrix.ts";
import type { Texture } from "../drawing/textures.ts";

export type LayerDraw = ArgumentsOf<(typeof MAP_CALLS)["smMap.render"]["parameters"]>;

/** In texels. Pixels of a shrunken picture often fall just between two, and then take the first, as in Tiled. */
const TIE_BREAK = 1 / 512;

/** A layer's pixel (x, y) is drawn at (this.x + x * scale, this.y + y * scale, z). */
export interface Placement extends smMapPoint {
  readonly z: number;
  readonly scale: number;
}

/** The x, y, z and w of clip space, each as a sum over a layer's x and y. */
function clipRows(m: Matrix, { x, y, z, scale }: Placement): HalfPlane[] {
  return [0, 1, 2, 3].map((row) => [
    m[row] * scale,
    m[4 + row] * scale,
    m[row] * x + m[4 + row] * y + m[8 + row] * z + m[12 + row],
  ]);
}

export function regionSeen(matrix: Matrix, placement: Placement): Region | undefined {
  const [x, y, z, w] = clipRows(matrix, placement);
  // In a flat scene, depth is the same all over the layer and hides no part of it.
  const limited = w[0] === 0 && w[1] === 0 ? [x, y] : [x, y, z];
  return Region.within(
    limited.flatMap((row) =>
      [1, -1].map((sign): HalfPlane => [w[0] + sign * row[0], w[1] + sign * row[1], w[2] + sign * row[2]]),
    ),
  );
}

/** How far the view has scrolled from where parallax layers line up, in the map's pixels. */
function scrollOf(matrix: Matrix, target: Surface, draw: LayerDraw, origin: smMapPoint): smMapPoint {
  const [[a, b, c], [d, e, f], , w] = clipRows(matrix, draw);
  const determinant = a * e - b * d;
  const [x, y] = [(b * f - c * e) / determinant, (c * d - a * f) / determinant];
  if (!Number.isFinite(x + y)) return { x: 0, y: 0 };
  if (!Number.isNaN(draw.originX + draw.originY)) return { x: x - draw.originX, y: y - draw.originY };
  // Going by the centre and the zoom, and not by the view's corner, keeps the layers still while the camera turns.
  const zoom =
    Math.sqrt(Math.abs(determinant * target.width * target.height) / 4) / Math.abs(w[0] * x + w[1] * y + w[2]);
  return { x: x - target.width / 2 / zoom - origin.x, y: y - target.height / 2 / zoom - origin.y };
}

export function placeLayer(matrix: Matrix, target: Surface, map: TileMap, draw: LayerDraw): Placement {
  const { parallaxX, parallaxY, scale } = draw;
  const scroll = parallaxX === 1 && parallaxY === 1 ? { x: 0, y: 0 } : scrollOf(matrix, target, draw, map.data.origin);
  const own = map.layers[draw.layer].scale ?? 1;
  return {
    x: draw.x + scale * (draw.offsetX + scroll.x * (1 - parallaxX) + (map.data.width / 2) * (1 - own)),
    y: draw.y + scale * (draw.offsetY + scroll.y * (1 - parallaxY) + (map.data.height / 2) * (1 - own)),
    z: draw.z,
    scale: scale * own,
  };
}

/** Turns a layer's stamps into quads. */
export function quadWriter(
  batcher: Batcher,
  textureOf: (image: number) => Texture,
  { x: originX, y: originY, z, scale }: Placement,
  { color, opacity, blend }: LayerDraw,
): Draw {
  const tint = multiplyColours(color, (Math.round(255 * Math.min(1, Math.max(0, opacity))) << 24) | 0xffffff);
  let [image, lastColour, shade] = [-1, Number.NaN, 0];
  let texture: Texture | undefined;
  return ({ picture, place }, x, y, colour) => {
    if ((picture?.image ?? -1) !== image) {
      image = picture?.image ?? -1;
      texture = picture && textureOf(image);
    }
    if (colour !== lastColour) {
      lastColour = colour;
      shade = multiplyColours(tint, colour);
    }
    let u0 = 0;
    let v0 = 0;
    let u1 = 0;
    let v1 = 0;
    if (picture && texture) {
      const u = picture.x - (Math.abs(place[0]) + Math.abs(place[1]) < picture.w ? TIE_BREAK : 0);
      const v = picture.y - (Math.abs(place[2]) + Math.abs(place[3]) < picture.h ? TIE_BREAK : 0);
      u0 = u / texture.width;
      v0 = v / texture.height;
      u1 = (u + picture.w) / texture.width;
      v1 = (v + picture.h) / texture.height;
    }
    // These sums are exact, so neighbours agree on their shared edge and no seam opens.
    const x0 = x + place[4];
    const y0 = y + place[5];
    const x1 = x0 + place[0];
    const y1 = y0 + place[1];
    // With or without cleanEdges, a tile samples only its own texels.
    let at = batcher.reserve(4, texture?.source ?? null, blend, 4, "own");
    at = batcher.vertex(at, originX + scale * x0, originY + scale * y0, z, u0, v0, shade);
    at = batcher.vertex(at, originX + scale * x1, originY + scale * y1, z, u1, v0, shade);
    at = batcher.vertex(at, originX + scale * (x1 + place[2]), originY + scale * (y1 + place[3]), z, u1, v1, shade);
    batcher.vertex(at, originX + scale * (x0 + place[2]), originY + scale * (y0 + place[3]), z, u0, v1, shade);
  };
}
