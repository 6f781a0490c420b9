import type { smMapShape } from "../../../../sdk/protocol/map-types.ts";
import type { Fields } from "../../documents/fields.ts";
import { type Affine, apply, chain, moving, turning } from "../affine.ts";
import { outlineOf, transformShape } from "../shapes.ts";

export const SHAPE_KEYS = ["polygon", "polyline", "ellipse", "capsule", "point"] as const;
export const UNPROJECTED: Affine = [1, 0, 0, 1, 0, 0];

export function radiansOf(degrees: number): number {
  return (degrees * Math.PI) / 180;
}

/** Turns a shape about (0,0), and then moves it. It keeps its kind and its size. */
export function turnAndMove(shape: smMapShape, degrees: number, x: number, y: number): smMapShape {
  if (degrees % 360 === 0) return transformShape(shape, moving(x, y));
  const m = chain(turning(degrees), moving(x, y));
  const outline = (): smMapShape["points"] =>
    outlineOf(shape.shape, shape.width, shape.height).map((p) => ({ x: p.x + shape.x, y: p.y + shape.y }));
  const points = (shape.points.length > 0 ? shape.points : outline()).map((point) => apply(m, point.x, point.y));
  return { ...shape, ...apply(m, shape.x, shape.y), rotation: radiansOf(degrees), points };
}

/** The outline of an object that is no tile. Tiled projects it first, and then turns it about its position. */
export function readOutline(object: Fields, projection: Affine): smMapShape {
  const shape = SHAPE_KEYS.find((key) => object.has(key) && object.get(key) !== false) ?? "rectangle";
  const hasPoints = shape === "polygon" || shape === "polyline";
  const points = hasPoints ? object.children(shape).map((p) => ({ x: p.number("x"), y: p.number("y") })) : [];
  if (hasPoints && points.length === 0) throw object.error(`the ${shape} has no points`);
  const [width, height] = ["width", "height"].map((key) =>
    hasPoints || shape === "point" ? 0 : object.number(key, 0),
  );
  const [a, b, c, d] = projection;
  const local: smMapShape = { shape, x: 0, y: 0, width, height, rotation: 0, points };
  // A text object's box stays upright on an isometric map.
  const projected = object.has("text") ? local : transformShape(local, [a, b, c, d, 0, 0]);
  const { x, y } = apply(projection, object.number("x", 0), object.number("y", 0));
  return turnAndMove(projected, object.number("rotation", 0), x, y);
}

/** From the pixels in which an isometric grid's objects are measured, with its cell (0,0)'s top corner at `x`, `y`. */
export function isometricProjection(tileWidth: number, tileHeight: number, x: number, y: number): Affine {
  const across = tileWidth / tileHeight / 2;
  return [across, 0.5, -across, 0.5, x, y];
}
