import { ConsoleError, FileError } from "../../../../runner/base/errors.ts";
import { type Affine, apply } from "../../../../runner/formats/map/affine.ts";
import { arrowOf, clamp, contains, type Point, type Rect, type Size, spanning } from "../../geometry.ts";
import { cellsIn, cornersOf, grown } from "../areas.ts";
import { cornersOfObject } from "../edits/objects.ts";
import { collisionOf, FRAME_MS, framesOf, setAnimation } from "../edits/tilesets.ts";
import type { MapState } from "../map-state.ts";
import { inverse } from "../placing.ts";
import { NO_MARKS, PLACES, placeAt, setMarks, usesPlace, type WangType } from "../terrain/wang-sets.ts";
import { type Drag, type Pointer, pointsAlong } from "../tools/pointer.ts";
import { drawFitted, drawPicture, INK, Pen, pictureOf, trace } from "./drawing.ts";
import { SheetGrid } from "./sheet-grid.ts";
import { type Content, Viewport, zoomWithin } from "./viewport.ts";

/** In the screen's pixels: the least and the most that a tile starts as, in the palette and in the large view. */
const TILE = { palette: [12, 48], large: [32, 96] };
/** How far from a tile's middle, as a share of the way to its side, a side's or a corner's mark starts. */
const MIDDLE = 1 / 3;

/** The part of a tile that stands for one of its places, with the tile from -1 to 1 each way. */
function regionOf(type: WangType, { x, y }: Point): Point[] {
  if (type === "edge" && (x || y))
    return [MIDDLE, 1, 1, MIDDLE].map((out, at) => ({
      x: (x || (at < 2 ? -1 : 1)) * out,
      y: (y || (at < 2 ? -1 : 1)) * out,
    }));
  const inner = type === "corner" ? 0 : MIDDLE;
  const [left, top] = [x, y].map((side) => (side < 0 ? -1 : side > 0 ? inner : -MIDDLE));
  return cornersOf({ x: left, y: top, w: x ? 1 - inner : 2 * MIDDLE, h: y ? 1 - inner : 2 * MIDDLE });
}

/** The place of a tile at a point of it, or -1 for its middle. */
function placeNear(type: WangType, { x, y }: Point): number {
  if (type === "corner") return placeAt(x < 0 ? -1 : 1, y < 0 ? -1 : 1);
  const [across, down] = [x, y].map((at) => (Math.abs(at) < MIDDLE ? 0 : Math.sign(at)));
  if (type === "mixed") return placeAt(across, down);
  return Math.abs(x) > Math.abs(y) ? placeAt(across, 0) : placeAt(0, down);
}

/** A tileset: as the palette to choose tiles from, or large, where their animation and terrain are marked too. */
export class SheetView implements Content {
  readonly viewport: Viewport;
  private grid: SheetGrid | undefined;
  private chosenTiles: readonly number[] = [];

  constructor(
    private readonly state: MapState,
    private readonly size: "palette" | "large",
  ) {
    this.viewport = new Viewport(
      "Tileset. Arrow keys choose a tile",
      this,
      size === "large" ? 16 : 4,
      size === "palette",
    );
    this.viewport.element.addEventListener("keydown", (event) => this.onKey(event));
    state.changed.listen(() => this.follow());
    this.follow();
  }

  box(): Rect {
    return this.grid?.box ?? { x: 0, y: 0, w: 1, h: 1 };
  }

  limits(): Rect {
    return this.box();
  }

  leastZoom(): number {
    return 4 / (this.grid?.pixelsOf({ x: 0, y: 0 }).w || 1);
  }

  firstZoom({ width, height }: Size): number {
    const [{ w, h }, tile] = [this.box(), this.grid?.pixelsOf({ x: 0, y: 0 }).w || 1];
    const [least, most] = TILE[this.size].map((side) => side / tile);
    if (this.size === "palette") return clamp(width / w < 2 ? width / w : Math.floor(width / w), least, most);
    return zoomWithin(clamp(Math.min(width / w, height / h), least, most));
  }

  pans(): boolean {
    return false;
  }

  press(pointer: Pointer): Drag | undefined {
    const { grid, state } = this;
    if (!grid || grid.ids.length === 0 || !contains(grid.box, pointer.point)) return undefined;
    if (this.tool === "mark") return this.mark(grid, pointer);
    const start = grid.cellAt(pointer.point);
    const [id, { tileset }, [animated]] = [grid.idAt(start), state, state.chosen.tiles];
    if (this.tool === "addFrame") {
      if (!tileset || id === undefined || animated === undefined) return undefined;
      const frames = framesOf(tileset.model, animated);
      state.session.edit(() => setAnimation(tileset, animated, [...frames, { id, ms: frames.at(-1)?.ms ?? FRAME_MS }]));
      return undefined;
    }
    const move = ({ point }: Pointer): void => this.choose(grid, spanning(start, grid.cellAt(point)));
    move(pointer);
    return { move, end() {} };
  }

  draw(context: CanvasRenderingContext2D, seen: Rect, zoom: number): number {
    const { grid, state } = this;
    if (!grid || grid.ids.length === 0) return Number.POSITIVE_INFINITY;
    const [pen, { sheet, first }] = [new Pen(context, zoom), grid.tileset];
    const shown = spanning(grid.cellAt(seen), grid.cellAt({ x: seen.x + seen.w, y: seen.y + seen.h }));
    const tiles = [...cellsIn(shown)].flatMap((cell) => {
      const id = grid.idAt(cell);
      return id === undefined ? [] : { id, box: grid.pixelsOf(cell) };
    });
    context.beginPath();
    for (const { box } of tiles) context.rect(box.x, box.y, box.w, box.h);
    pen.fill(INK.paper);
    context.imageSmoothingEnabled = zoom * devicePixelRatio < 1;
    if (sheet && !(sheet instanceof FileError)) drawPicture(context, state.document, sheet, sheet);
    for (const { id, box } of sheet ? [] : tiles) {
      const picture = pictureOf(state.document, first + id);
      if (picture) drawFitted(context, state.document, picture, grown(box, -2));
    }
    pen.stroke(INK.grid, 1);
    if (this.size === "large") for (const { id, box } of tiles) this.drawNotes(pen, grid, id, box);
    const cells = state.chosen.tiles.map((id) => grid.cellOf(id));
    const showsChoice = this.size === "large" ? this.tool !== "mark" : !state.terrain;
    if (cells.length > 0 && showsChoice) {
      const bottom = cells.slice(-grid.columns);
      pen.outline(cornersOf(grid.pixelsOf(spanning(...cells.slice(0, grid.columns), ...bottom))), INK.chosen, 0.12);
    }
    this.drawHover(pen, grid);
    return Number.POSITIVE_INFINITY;
  }

  private get tool(): MapState["chosen"]["sheetTool"] {
    return this.size === "large" ? this.state.chosen.sheetTool : "choose";
  }

  private follow(): void {
    const { tileset, chosen } = this.state;
    const [before, model] = [this.grid, tileset?.model];
    if (model !== before?.tileset) this.grid = model && new SheetGrid(model, this.size === "large" ? 6 : 4);
    const [was, now] = [before, this.grid].map((grid) =>
      JSON.stringify([grid?.tileset.first, grid?.box.w, grid?.box.h]),
    );
    if (was !== now) this.viewport.restart();
    const isPicked = chosen.tiles !== this.chosenTiles && chosen.tiles.length === 1 && !this.viewport.isDragging;
    this.chosenTiles = chosen.tiles;
    if (isPicked && this.grid && this.viewport.seen.w > 0)
      this.viewport.reveal(this.grid.pixelsOf(this.grid.cellOf(chosen.tiles[0])));
    this.viewport.redraw();
  }

  private choose(grid: SheetGrid, area: Rect): void {
    const ids = [...cellsIn(area)].map((cell) => grid.idAt(cell));
    const tiles = ids.filter((id) => id !== undefined);
    const cells = Uint32Array.from(ids, (id) => (id === undefined ? 0 : grid.tileset.first + id));
    if (tiles.length > 0) this.state.takeUp({ tiles, stamp: { ...area, x: 0, y: 0, cells } });
  }

  private onKey(event: KeyboardEvent): void {
    const [arrow, { grid }, [id = 0]] = [arrowOf(event.key), this, this.state.chosen.tiles];
    if (!arrow || !grid || this.tool !== "choose") return;
    event.preventDefault();
    const { x, y } = grid.cellOf(id);
    this.choose(
      grid,
      spanning({ x: clamp(x + arrow.x, 0, grid.columns - 1), y: clamp(y + arrow.y, 0, grid.rows - 1) }),
    );
  }

  /** From a tile's square, which runs from -1 to 1, to the sheet. On a grid of diamonds it is the diamond on which the tile stands. */
  private squareOf({ tileset }: SheetGrid, { x, y, w, h }: Rect): Affine {
    const { orientation, tileWidth, tileHeight } = this.state.document.map.data;
    if (orientation === "orthogonal") return [w / 2, 0, 0, h / 2, x + w / 2, y + h / 2];
    const [across, down] = [w / 4, Math.min(h, (w * tileHeight) / tileWidth) / 4];
    return [across, down, -across, down, x + w / 2, y + h - 2 * down - clamp(tileset.offsetY, 0, h - 4 * down)];
  }

  private spotAt(grid: SheetGrid, type: WangType, point: Point): { id: number; place: number; box: Rect } | undefined {
    const cell = grid.cellAt(point);
    const [id, box] = [grid.idAt(cell), grid.pixelsOf(cell)];
    if (id === undefined || !contains(box, point)) return undefined;
    return { id, box, place: placeNear(type, apply(inverse(this.squareOf(grid, box)), point.x, point.y)) };
  }

  /** A drag gives places the terrain's colour, or clears them if the first one had it. */
  private mark(grid: SheetGrid, start: Pointer): Drag | undefined {
    const { session, terrain } = this.state;
    if (!terrain || terrain.set.tileset !== this.state.tileset) throw new ConsoleError("Add or choose a terrain first");
    const [{ set, colour }, gesture] = [terrain, {}];
    const { part, type } = set;
    if (!part)
      throw new ConsoleError("This terrain is from Tiled before 1.5. Save the tileset in a newer one to change it");
    const first = this.spotAt(grid, type, start.point);
    if (first?.place === -1 && !set.marks.has(first.id)) {
      const lone = set.colours[colour - 1].tile === first.id ? -1 : first.id;
      session.edit(() => part.list("colors")[colour - 1].set("tile", lone));
      return undefined;
    }
    const wanted = start.isSecondary || (first && set.marks.get(first.id)?.[first.place] === colour) ? 0 : colour;
    const marks = new Map(set.marks);
    let from = start.point;
    const move = ({ point, pixel }: Pointer): void => {
      for (const each of pointsAlong(from, point, 3 * pixel)) {
        const spot = this.spotAt(grid, type, each);
        const old = (spot && marks.get(spot.id)) ?? NO_MARKS;
        if (!spot || spot.place < 0 || old[spot.place] === wanted) continue;
        marks.set(spot.id, old.with(spot.place, wanted));
        session.edit(() => setMarks(part, spot.id, old.with(spot.place, wanted)), gesture);
      }
      from = point;
    };
    move(start);
    return { move, end: (isCancelled) => session.finish(gesture, isCancelled) };
  }

  private region(grid: SheetGrid, box: Rect, type: WangType, place: number): Point[] {
    const square = this.squareOf(grid, box);
    return regionOf(type, PLACES[place] ?? { x: 0, y: 0 }).map(({ x, y }) => apply(square, x, y));
  }

  private drawHover(pen: Pen, grid: SheetGrid): void {
    const [point, type] = [this.viewport.pointer?.point, this.state.terrain?.set.type];
    const spot = point && this.spotAt(grid, type ?? "corner", point);
    if (!spot) return;
    pen.context.beginPath();
    trace(
      pen.context,
      this.tool === "mark" && type ? this.region(grid, spot.box, type, spot.place) : cornersOf(spot.box),
    );
    pen.fill(INK.cursor, 0.25);
  }

  private drawNotes(pen: Pen, grid: SheetGrid, id: number, box: Rect): void {
    const [{ context }, { terrain, tileset }] = [pen, this.state];
    if (this.tool === "mark") {
      if (!terrain || terrain.set.tileset !== tileset) return;
      const { type, marks, colours } = terrain.set;
      for (const [index, { color, tile }] of colours.entries()) {
        const own = [...PLACES.keys()].filter(
          (place) => usesPlace(type, place) && marks.get(id)?.[place] === index + 1,
        );
        context.beginPath();
        for (const place of tile === id && type !== "corner" && !marks.has(id) ? [-1] : own)
          trace(context, this.region(grid, box, type, place));
        pen.fill(color, index + 1 === terrain.colour ? 0.55 : 0.22);
      }
      context.beginPath();
      trace(context, cornersOf(box));
      pen.stroke(INK.shadow, 1);
      return;
    }
    const [collision, notes] = [collisionOf(grid.tileset, id), grid.tileset.notes.get(id)];
    if (collision !== "none") {
      const shapes = grid.tileset.sheet ? (notes?.shapes ?? []).map(cornersOfObject) : [];
      const whole = { ...grown(box, -1.5 / pen.zoom), ...(collision === "oneWay" && { h: box.h / 5 }) };
      context.beginPath();
      for (const shape of shapes)
        trace(
          context,
          shape.map(({ x, y }) => ({ x: box.x + x, y: box.y + y })),
        );
      if (shapes.length === 0) trace(context, cornersOf(whole));
      pen.fill(INK[collision], 0.22);
      pen.stroke(INK[collision], 1.5);
    }
    const badge = [
      [-12, -13],
      [-4, -8.5],
      [-12, -4],
    ].map(([x, y]) => ({ x: box.x + box.w + x / pen.zoom, y: box.y + box.h + y / pen.zoom }));
    if (notes?.animation.length) pen.outline(badge, INK.cursor, 1);
  }
}
