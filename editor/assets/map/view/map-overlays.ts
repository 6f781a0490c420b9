// The grid, walls and objects of a map, which the game does not draw.

import type { Layout } from "../../../../runner/formats/map/layouts.ts";
import type { MapObject } from "../../../../runner/formats/map/model.ts";
import { transformShape } from "../../../../runner/formats/map/shapes.ts";
import { placeInCell } from "../../../../runner/formats/map/tilesets.ts";
import type { Point, Rect } from "../../geometry.ts";
import { boxRound, cellsIn, grown, intersection } from "../areas.ts";
import type { EditedLayer, MapDocument } from "../document/map-document.ts";
import { cornersOfObject } from "../edits/objects.ts";
import { collisionOf } from "../edits/tilesets.ts";
import { cellsWithin, offsetOf, outlineOfCells, withGroups } from "../placing.ts";
import { cssColour, INK, type Pen, pictureOf, trace } from "./drawing.ts";

/** Cells smaller than this on the screen get no grid and no walls. */
const LEAST_CELL = 7;
const MOST_LABELS = 200;
const LABEL_LENGTH = 32;

export function isShown({ map }: MapDocument, { model }: EditedLayer): boolean {
  return withGroups(map, model).every(({ look }) => look.visible);
}

/** Draws in a layer's own pixels. */
export function inLayer(
  pen: Pen,
  { map }: MapDocument,
  layer: EditedLayer | undefined,
  seen: Rect,
  draw: (seen: Rect) => void,
): void {
  const { x, y } = layer ? offsetOf(map, layer.model) : { x: 0, y: 0 };
  pen.context.save();
  pen.context.translate(x, y);
  draw({ ...seen, x: seen.x - x, y: seen.y - y });
  pen.context.restore();
}

function cellsSeen(pen: Pen, layout: Layout, seen: Rect): Rect {
  const { columns, rows } = layout.shape;
  const isLarge = Math.min(layout.cellWidth, layout.cellHeight) * pen.zoom >= LEAST_CELL;
  return intersection(cellsWithin(layout, seen), { x: 0, y: 0, w: isLarge ? columns : 0, h: rows });
}

export function drawGrid(pen: Pen, layout: Layout, seen: Rect): void {
  const [{ context }, cells] = [pen, cellsSeen(pen, layout, seen)];
  const { x, y, w, h } = cells;
  if (w === 0) return;
  context.save();
  // A line of one pixel is sharp only along the middle of the screen's.
  context.translate(0.5 / pen.zoom / devicePixelRatio, 0.5 / pen.zoom / devicePixelRatio);
  context.beginPath();
  if (layout.shape.orientation === "orthogonal" || layout.shape.orientation === "isometric") {
    for (let at = x; at <= x + w; at++)
      trace(context, outlineOfCells(layout, { x: at, y, w: 0, h }).slice(1, 3), false);
    for (let at = y; at <= y + h; at++)
      trace(context, outlineOfCells(layout, { x, y: at, w, h: 0 }).slice(0, 2), false);
  } else {
    // Its neighbours draw the other half of each cell's outline.
    for (const cell of cellsIn(cells))
      trace(context, outlineOfCells(layout, { ...cell, w: 1, h: 1 }).slice(0, 4), false);
  }
  pen.stroke(INK.grid, 1 / devicePixelRatio);
  context.restore();
}

/** Marks what the kit's `Walls` take from a layer's tiles. */
export function drawWalls(pen: Pen, document: MapDocument, { cells }: EditedLayer, seen: Rect): void {
  const { layout, tilesets } = document.map;
  const origin = layout.corner(0, 0);
  const whole = outlineOfCells(layout, { x: 0, y: 0, w: 1, h: 1 }).map(({ x, y }) => ({
    x: x - origin.x,
    y: y - origin.y,
  }));
  const known = new Map<number, { path: Path2D; outlines: (readonly Point[])[] } | undefined>();
  const paths = { solid: new Path2D(), oneWay: new Path2D() };
  for (const { x, y } of cellsIn(cellsSeen(pen, layout, seen))) {
    const number = cells?.get(x, y) ?? 0;
    if (!known.has(number)) {
      const [tile, picture] = [tilesets.find(number), pictureOf(document, number)];
      const collision = tile ? collisionOf(tile.tileset, tile.index) : "none";
      const place = tile && picture && placeInCell(number, tile.tileset, picture, layout);
      const shapes = place ? tile.shapes.map((shape) => cornersOfObject(transformShape(shape, place))) : [];
      known.set(
        number,
        collision === "none" ? undefined : { path: paths[collision], outlines: shapes.length > 0 ? shapes : [whole] },
      );
    }
    const [wall, corner] = [known.get(number), layout.corner(x, y)];
    if (wall)
      for (const each of wall.outlines)
        trace(
          wall.path,
          each.map((p) => ({ x: p.x + corner.x, y: p.y + corner.y })),
        );
  }
  for (const kind of ["solid", "oneWay"] as const) {
    pen.context.fillStyle = `${INK[kind]}70`;
    pen.context.fill(paths[kind]);
  }
}

function drawText({ context }: Pen, { text, x, y, width, rotation }: MapObject): void {
  if (!text) return;
  const [textAlign, share] =
    text.align === "right" ? ["right", 1] : text.align === "center" ? ["center", 0.5] : ["left", 0];
  context.save();
  context.translate(x, y);
  context.rotate(rotation);
  Object.assign(context, {
    font: `${text.size}px sans-serif`,
    fillStyle: cssColour(text.color),
    textAlign,
    textBaseline: "top",
  });
  for (const [row, line] of text.text.split("\n").entries())
    context.fillText(line, share * width, 1.2 * row * text.size, width || undefined);
  context.restore();
}

/** `selected` is undefined for a layer that is not being edited, whose objects stand back. */
export function drawObjects(
  pen: Pen,
  { model }: EditedLayer,
  seen: Rect,
  selected: ReadonlySet<number> | undefined,
): void {
  const labels: [string, Point, string][] = [];
  for (const [index, object] of (model.objects ?? []).entries()) {
    const isSelected = selected?.has(index) === true;
    const corners = cornersOfObject(object);
    const box = boxRound(corners);
    if (intersection(grown(box, 8 / pen.zoom), seen).w === 0) continue;
    const colour = isSelected ? INK.chosen : selected && object.visible ? INK.object : `${INK.object}90`;
    if (object.visible) drawText(pen, object);
    if (box.w + box.h === 0) pen.dot(box, colour, isSelected ? 5 : 4);
    else if (!object.tile) pen.outline(corners, colour, selected ? 0.14 : 0, object.shape !== "polyline");
    else if (isSelected || (selected && !object.visible)) pen.outline(corners, colour);
    const text = object.name || (isSelected || !object.tile ? object.type : "");
    if (text && selected) labels.push([text.slice(0, LABEL_LENGTH), { x: box.x + box.w / 2, y: box.y }, colour]);
  }
  if (labels.length <= MOST_LABELS) for (const label of labels) pen.label(...label);
}
