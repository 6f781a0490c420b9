// Where objects lie, and the ways to change that.

import { type Affine, apply, chain, moving, turning } from "../../../../runner/formats/map/affine.ts";
import type { MapObject } from "../../../../runner/formats/map/model.ts";
import { outlineOf } from "../../../../runner/formats/map/shapes.ts";
import { isometricProjection } from "../../../../runner/formats/map/tiled/outline.ts";
import type { smMapShape } from "../../../../sdk/protocol/map-types.ts";
import { clamp, type Point, type Rect } from "../../geometry.ts";
import { boxRound, cornersOf } from "../areas.ts";
import type { EditedLayer, MapDocument } from "../document/map-document.ts";
import { inverse, offsetOf } from "../placing.ts";
import { numberIn, type Part, setAll } from "../syntax/part.ts";
import type { Turn } from "./lattice.ts";
import { turnedTile } from "./stamp.ts";

export interface EditedObject {
  readonly part: Part;
  readonly model: MapObject;
}

/** Keeps sums such as 0.1 + 0.2 out of the file. */
export function rounded(value: number): number {
  return Math.round(value * 1e4) / 1e4 + 0;
}

export function objectsOf({ part, model }: EditedLayer): EditedObject[] {
  const parts = part.list("objects");
  return (model.objects ?? []).map((object, index) => ({ part: parts[index], model: object }));
}

/** Its corners on the map. A point has just one. */
export function cornersOfObject({ shape, x, y, width, height, points }: smMapShape): readonly Point[] {
  if (points.length > 0) return points;
  return shape === "point" ? [{ x, y }] : outlineOf(shape, width, height).map((p) => ({ x: p.x + x, y: p.y + y }));
}

function distanceToSide(point: Point, from: Point, to: Point): number {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const share = clamp(((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return Math.hypot(from.x + share * dx - point.x, from.y + share * dy - point.y);
}

function touches(object: MapObject, point: Point, reach: number): boolean {
  const corners = cornersOfObject(object);
  const isOpen = object.shape === "polyline";
  let isInside = false;
  for (const [index, to] of corners.entries()) {
    const from = corners.at(isOpen && index === 0 ? 0 : index - 1) ?? to;
    if (distanceToSide(point, from, to) <= reach) return true;
    const crosses = from.y > point.y !== to.y > point.y;
    if (crosses && point.x < from.x + ((point.y - from.y) * (to.x - from.x)) / (to.y - from.y)) isInside = !isInside;
  }
  return isInside && !isOpen;
}

/** The index of the smallest object at a point, as a large one may cover others, or -1. */
export function objectAt({ model: { objects = [] } }: EditedLayer, point: Point, reach: number): number {
  let [found, least] = [-1, Number.POSITIVE_INFINITY];
  for (const [index, object] of objects.entries()) {
    if (!touches(object, point, reach)) continue;
    const { w, h } = boxRound(cornersOfObject(object));
    if (w * h <= least) [found, least] = [index, w * h];
  }
  return found;
}

function pointsIn({ part, model }: EditedObject): { key: string; points: Point[] } | undefined {
  const key = ["polygon", "polyline"].find((each) => Array.isArray(part.get(each)));
  const listed = key && !model.tile && part.get(key);
  if (!key || !Array.isArray(listed)) return undefined;
  return { key, points: listed.map(({ x, y }: Point) => ({ x: Number(x), y: Number(y) })) };
}

/** An object layer's two kinds of coordinates: those of the file, and the map's pixels. */
export class ObjectSpace {
  /** A cell's size in the file's coordinates. */
  readonly unit: Point;
  private readonly toPixels: Affine;
  private readonly isIsometric: boolean;

  constructor(
    private readonly document: MapDocument,
    private readonly layer: EditedLayer,
  ) {
    const { map, frame } = document;
    const { orientation, tileWidth, tileHeight, origin } = map.data;
    const [corner, offset] = [map.layout.corner(-frame.extent.x, -frame.extent.y), offsetOf(map, layer.model)];
    this.isIsometric = orientation === "isometric";
    const projection = this.isIsometric
      ? isometricProjection(tileWidth, tileHeight, corner.x + tileWidth / 2, corner.y)
      : moving(origin.x, origin.y);
    this.toPixels = chain(projection, moving(offset.x, offset.y));
    const { stepX, stepY, columnStep } = map.layout;
    this.unit = this.isIsometric ? { x: tileHeight, y: tileHeight } : { x: stepX / columnStep, y: stepY };
  }

  toFile({ x, y }: Point): Point {
    return apply(inverse(this.toPixels), x, y);
  }

  fromFile({ x, y }: Point): Point {
    return apply(this.toPixels, x, y);
  }

  /** To the nearest of `parts` steps in a cell, or with 0 to the nearest pixel. */
  snap({ x, y }: Point, parts: number): Point {
    const [across, down] = parts > 0 ? [this.unit.x / parts, this.unit.y / parts] : [1, 1];
    return { x: rounded(Math.round(x / across) * across), y: rounded(Math.round(y / down) * down) };
  }

  /** Where a tile object's position lies in its box, as shares of its size. */
  anchorOf(tile: number): readonly [number, number] {
    return this.document.map.tilesets.find(tile)?.tileset.anchor ?? [this.isIsometric ? 0.5 : 0, 1];
  }

  /** The position at which a tile object stands in the cell round a pixel. */
  placeInCell(tile: number, point: Point): Point {
    const { map } = this.document;
    const { layout } = map;
    const offset = offsetOf(map, this.layer.model);
    const { column, row } = layout.cellAt(point.x - offset.x, point.y - offset.y);
    const [{ x, y }, [across, down]] = [layout.corner(column, row), this.anchorOf(tile)];
    const place = this.toFile({
      x: offset.x + x + across * layout.cellWidth,
      y: offset.y + y + down * layout.cellHeight,
    });
    return { x: rounded(place.x), y: rounded(place.y) };
  }

  /** The pixels that can be dragged to change an object's shape: a polygon's points, or a box's corners. */
  handlesOf(object: EditedObject): Point[] {
    const own = pointsIn(object)?.points ?? (this.hasBox(object) ? cornersOf(this.boxOf(object)) : []);
    const place = this.placeOf(object);
    return own.map(({ x, y }) => apply(place, x, y));
  }

  /** Gives a function that takes one of those handles to a pixel. */
  reshaper(object: EditedObject, handle: number): (pixel: Point) => void {
    const { part, model } = object;
    const [place, outline, box] = [this.placeOf(object), pointsIn(object), this.boxOf(object)];
    return (pixel) => {
      const own = apply(inverse(place), pixel.x, pixel.y);
      const to = { x: rounded(own.x), y: rounded(own.y) };
      if (outline) return part.set(outline.key, outline.points.with(handle, to));
      const { x, y, w, h } = boxRound([cornersOf(box)[(handle + 2) % 4], to]);
      if (w === 0 || h === 0) return;
      const [across, down] = model.tile ? this.anchorOf(model.tile) : [0, 0];
      const position = this.toFile(apply(place, x + across * w, y + down * h));
      setAll(part, { x: rounded(position.x), y: rounded(position.y), width: rounded(w), height: rounded(h) });
    };
  }

  /** Flips or turns an object about its middle. */
  turn(object: EditedObject, turn: Turn): void {
    const { part, model } = object;
    const outline = pointsIn(object);
    if (turn === "across" || turn === "down") {
      if (model.tile) part.set("gid", turnedTile(model.tile, turn));
      if (!outline) return;
      const { x, y, w, h } = boxRound(outline.points);
      const mirror = (p: Point): Point =>
        turn === "across" ? { x: rounded(2 * x + w - p.x), y: p.y } : { x: p.x, y: rounded(2 * y + h - p.y) };
      part.set(outline.key, outline.points.map(mirror));
    } else if (model.shape !== "point") {
      const degrees = turn === "clockwise" ? 90 : 270;
      const { x, y, w, h } = boxRound(cornersOfObject(model));
      const about = chain(moving(-x - w / 2, -y - h / 2), turning(degrees), moving(x + w / 2, y + h / 2));
      const position = this.toFile(apply(about, model.anchor.x, model.anchor.y));
      const rotation = rounded((degreesOf(object) + degrees) % 360);
      setAll(part, { x: rounded(position.x), y: rounded(position.y), rotation });
    }
  }

  private hasBox(object: EditedObject): boolean {
    const { w, h } = this.boxOf(object);
    return w > 0 && h > 0 && object.model.shape !== "point";
  }

  /** From its position, before it is turned. */
  private boxOf({ part, model }: EditedObject): Rect {
    const [w, h] = [numberIn(part, "width") || model.width, numberIn(part, "height") || model.height];
    const [across, down] = model.tile ? this.anchorOf(model.tile) : [0, 0];
    return { x: -across * w, y: -down * h, w, h };
  }

  /** From its own coordinates to pixels. Pictures and text stay upright on an isometric map. */
  private placeOf(object: EditedObject): Affine {
    const { tile, text, anchor } = object.model;
    const [a, b, c, d] = tile || text ? moving(0, 0) : this.toPixels;
    return chain([a, b, c, d, 0, 0], turning(degreesOf(object)), moving(anchor.x, anchor.y));
  }
}

export function degreesOf({ part, model }: EditedObject): number {
  return numberIn(part, "rotation", rounded((model.rotation * 180) / Math.PI));
}

export function positionOf(part: Part): Point {
  return { x: numberIn(part, "x"), y: numberIn(part, "y") };
}

export function moveObject(part: Part, from: Point, by: Point): void {
  setAll(part, { x: by.x ? rounded(from.x + by.x) : from.x, y: by.y ? rounded(from.y + by.y) : from.y });
}
