import { layoutOf } from "../../../../runner/formats/map/layouts.ts";
import type { Rect } from "../../geometry.ts";
import type { MapDocument } from "../document/map-document.ts";
import { numberIn, type Part, setAll, textIn } from "../syntax/part.ts";
import { rounded } from "./objects.ts";

function shift(part: Part, keys: readonly [string, string], x: number, y: number): void {
  for (const [at, by] of [x, y].entries()) if (by !== 0) part.set(keys[at], rounded(numberIn(part, keys[at]) + by));
}

/** Makes a finite map of this area of its cells. Objects and images stay with the tiles, and no object is lost. */
export function resizeMap({ root, map, layers }: MapDocument, area: Rect): void {
  const { shape } = map.layout;
  const isStaggered = shape.orientation === "staggered" || shape.orientation === "hexagonal";
  // The lines that were shifted must still be so.
  const swapsLines = isStaggered && (shape.staggersColumns ? area.x : area.y) % 2 !== 0;
  if (swapsLines) root.set("staggerindex", textIn(root, "staggerindex") === "even" ? "odd" : "even");
  setAll(root, { width: area.w, height: area.h });
  const resized = layoutOf({
    ...shape,
    columns: area.w,
    rows: area.h,
    staggersEven: shape.staggersEven !== swapsLines,
  });
  const [from, to] = [map.layout.corner(area.x, area.y), resized.corner(0, 0)];
  const [x, y] = [to.x - from.x, to.y - from.y];
  // An isometric map measures its objects along its cells, in tile heights.
  const isIsometric = shape.orientation === "isometric";
  const [objectX, objectY] = isIsometric ? [-area.x * shape.tileHeight, -area.y * shape.tileHeight] : [x, y];
  for (const { part, cells, model } of layers) {
    cells?.rewrite(area);
    if (model.data.kind === "image") shift(part, ["offsetx", "offsety"], x, y);
    for (const object of part.list("objects")) shift(object, ["x", "y"], objectX, objectY);
  }
}
