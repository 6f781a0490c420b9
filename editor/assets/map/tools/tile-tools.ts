import { ConsoleError } from "../../../../runner/base/errors.ts";
import type { Layout } from "../../../../runner/formats/map/layouts.ts";
import { contains, isSameRect, type Point, type Rect, spanning } from "../../geometry.ts";
import { cellsIn, intersection, unionOf } from "../areas.ts";
import type { LayerCells } from "../document/layer-cells.ts";
import { type Cells, Draft, flood } from "../edits/cells.ts";
import { type Clipping, clippingOf, stampFrom } from "../edits/clipboard.ts";
import type { Turn } from "../edits/lattice.ts";
import { eachTile, patternAt, type Stamp, turnedStamp } from "../edits/stamp.ts";
import type { MapState } from "../map-state.ts";
import { cellAt, middleOf, offsetOf } from "../placing.ts";
import { TerrainBrush } from "../terrain/terrain-brush.ts";
import { PLACES } from "../terrain/wang-sets.ts";
import type { LayerTools } from "./layer-tools.ts";
import { type Drag, type Pointer, pointsAlong } from "./pointer.ts";

/** A larger rectangle or selection shows only its outline until it is let go. */
const LIVE_CELLS = 2500;
/** docs/map-editor.md states this. */
const MOST_TERRAIN_CELLS = 100_000;

/** The tools of a tile layer. */
export class TileTools implements LayerTools {
  /** The cells that a drag spans. */
  spanned: Rect | undefined;
  /** Where the last stroke ended, for a line from there. */
  private lastPoint: Point | undefined;

  constructor(private readonly state: MapState) {}

  /** The cell of the layer at a pixel of the map. */
  cellAt(point: Point): Point {
    return cellAt(this.layout, this.inLayer(point));
  }

  /** The corner of its cell that is nearest to a pixel, and where that lies in the layer. */
  cornerAt(point: Point): { place: number; at: Point } {
    const [cell, { x, y }, { layout }] = [this.cellAt(point), this.inLayer(point), this];
    const middle = middleOf(layout, cell);
    const corners = [1, 3, 5, 7].map((place) => {
      const beyond = middleOf(layout, this.state.lattice.step(cell, PLACES[place]));
      return { place, at: { x: (middle.x + beyond.x) / 2, y: (middle.y + beyond.y) / 2 } };
    });
    const away = ({ at }: { at: Point }): number =>
      Math.hypot((at.x - x) / layout.cellWidth, (at.y - y) / layout.cellHeight);
    return corners.reduce((nearest, other) => (away(other) < away(nearest) ? other : nearest));
  }

  /** Where a stamp's top left goes, for its middle to be on a cell. */
  placeOf({ w, h }: Stamp, { x, y }: Point): Point {
    return { x: x - ((w - 1) >> 1), y: y - ((h - 1) >> 1) };
  }

  press(pointer: Pointer): Drag | undefined {
    const { tool, selection } = this.state.chosen;
    const cell = this.cellAt(pointer.point);
    if (pointer.isSecondary || tool === "pick") return this.span(cell, (area) => this.state.pick(this.lift(area)));
    if (tool === "select" && selection && contains(selection, cell)) return this.dragSelection(selection, pointer);
    if (tool === "select")
      return this.span(cell, (area, hasMoved) => this.select(hasMoved || !selection ? area : undefined));
    if (tool === "rectangle") return this.rectangle(cell, pointer.shift);
    if (tool !== "fill") return this.stroke(pointer, tool === "eraser");
    this.fill(cell, pointer.shift);
    return undefined;
  }

  selectAll(): void {
    this.state.choose({ tool: "select", selection: this.state.document.bounds });
  }

  deselect(): void {
    this.state.choose({ selection: undefined });
  }

  copy(): Clipping | undefined {
    const { selection } = this.state.chosen;
    return selection && clippingOf(this.state.document, { stamp: this.lift(selection) });
  }

  /** What was copied becomes the brush. */
  paste(clipping: Clipping): void {
    const stamp = stampFrom(this.state.document, clipping);
    if (!stamp) throw new ConsoleError("Choose a layer of objects to paste these into");
    this.state.choose({ stamp, terrain: undefined, tiles: [], tool: "brush" });
  }

  remove(): void {
    const { selection } = this.state.chosen;
    if (!selection) return;
    this.clear(this.writable, selection);
    this.state.session.save();
  }

  /** Turns the selected tiles where they lie, or else the brush. */
  turn(turn: Turn): void {
    const { chosen, lattice } = this.state;
    const { selection, stamp } = chosen;
    if (selection) {
      const turned = turnedStamp(this.lift(selection), turn, lattice);
      const [x, y] = [Math.trunc((selection.w - turned.w) / 2), Math.trunc((selection.h - turned.h) / 2)];
      this.replaceSelection(selection, turned, { x: selection.x + x, y: selection.y + y });
    } else if (stamp) this.state.choose({ stamp: turnedStamp(stamp, turn, lattice) });
  }

  nudge({ x, y }: Point): boolean {
    const { selection } = this.state.chosen;
    if (selection) this.replaceSelection(selection, this.lift(selection), { x: selection.x + x, y: selection.y + y });
    return selection !== undefined;
  }

  private get layout(): Layout {
    return this.state.document.map.layout;
  }

  private get cells(): LayerCells {
    const cells = this.state.layer?.cells;
    if (cells) return cells;
    throw new ConsoleError(this.state.obstacle);
  }

  private get writable(): LayerCells {
    const { obstacle } = this.state;
    if (obstacle) throw new ConsoleError(obstacle);
    return this.cells;
  }

  private inLayer({ x, y }: Point): Point {
    const { layer, document } = this.state;
    const offset = layer ? offsetOf(document.map, layer.model) : { x: 0, y: 0 };
    return { x: x - offset.x, y: y - offset.y };
  }

  private within(area: Rect): Rect {
    return intersection(area, { ...this.state.document.frame.extent, x: 0, y: 0 });
  }

  private lift(area: Rect): Stamp {
    return { ...area, cells: this.cells.read(area) };
  }

  private clear(cells: Cells, area: Rect): void {
    for (const { x, y } of cellsIn(area)) cells.set(x, y, 0);
  }

  private put(cells: Cells, stamp: Stamp, at: Point): void {
    eachTile(stamp, at, this.state.lattice, ({ x, y }, tile) => cells.set(x, y, tile));
  }

  private select(area: Rect | undefined): void {
    this.state.choose({ selection: area && area.w > 0 ? area : undefined });
  }

  private replaceSelection(selection: Rect, stamp: Stamp, at: Point): void {
    const area = { ...at, w: stamp.w, h: stamp.h };
    if (!isSameRect(this.within(area), area)) throw new ConsoleError("The selection would leave the map");
    this.clear(this.writable, selection);
    this.put(this.cells, stamp, at);
    this.state.session.save();
    this.select(area);
  }

  private terrainBrush(cells: Cells, erases: boolean): TerrainBrush | undefined {
    const { terrain, lattice } = this.state;
    const brush = terrain && new TerrainBrush(cells, lattice, terrain.set, erases ? 0 : terrain.colour);
    if (brush && !brush.hasTiles) throw new ConsoleError("This terrain has no tiles yet. Mark some in the tileset");
    if (!brush && !erases && !this.state.chosen.stamp) throw new ConsoleError("Choose a tile to paint with");
    return brush;
  }

  /** Fills cells with the terrain, or with the stamp repeated from `origin`. */
  private cover(cells: Cells, covered: Iterable<Point>, origin: Point, erases: boolean): void {
    const [brush, { stamp }] = [this.terrainBrush(cells, erases), this.state.chosen];
    const listed: Point[] = [];
    for (const cell of covered) {
      const tile = brush || erases || !stamp ? 0 : patternAt(stamp, origin, cell);
      if (!brush && (tile || erases)) cells.set(cell.x, cell.y, tile);
      if (brush && listed.push(cell) > MOST_TERRAIN_CELLS) {
        throw new ConsoleError(
          `Terrain covers ${MOST_TERRAIN_CELLS} cells at a time. Fill this with a tile, or in parts`,
        );
      }
    }
    brush?.paintCells(listed);
  }

  private fill(start: Point, erases: boolean): void {
    const { writable: cells, state } = this;
    const tile = cells.get(start.x, start.y);
    const isAlike = this.terrainBrush(cells, erases)?.alike(tile) ?? ((other: number) => other === tile);
    const area = this.within(unionOf([state.document.bounds, { ...start, w: 1, h: 1 }]));
    const joined = flood(start, area, state.lattice, ({ x, y }) => isAlike(cells.get(x, y)));
    this.cover(cells, joined, start, erases);
    state.session.save();
  }

  private stroke(pointer: Pointer, erases: boolean): Drag {
    const { writable: cells, state } = this;
    const [brush, { stamp }, gesture] = [this.terrainBrush(cells, erases), state.chosen, {}];
    let from = (pointer.shift && this.lastPoint) || pointer.point;
    const start = this.cellAt(from);
    let last = "";
    const dab = (point: Point, isWhole: boolean): void => {
      const [cell, place] = [
        this.cellAt(point),
        brush?.paintsCorners && !isWhole ? this.cornerAt(point).place : undefined,
      ];
      const here = `${cell.x} ${cell.y} ${place}`;
      if (here === last) return;
      last = here;
      if (brush && place !== undefined) brush.paintCorner(cell, place);
      else if (brush) brush.paintCells([cell]);
      else if (erases) cells.set(cell.x, cell.y, 0);
      else if (stamp) {
        // A large stamp is laid edge to edge, not smeared.
        const x = start.x + Math.round((cell.x - start.x) / stamp.w) * stamp.w;
        const y = start.y + Math.round((cell.y - start.y) / stamp.h) * stamp.h;
        this.put(cells, stamp, this.placeOf(stamp, { x, y }));
      }
    };
    const move = ({ point, ctrl }: Pointer): void => {
      const step = Math.min(this.layout.cellWidth, this.layout.cellHeight) / 8;
      for (const each of pointsAlong(from, point, step)) dab(each, ctrl);
      from = this.lastPoint = point;
      state.session.saveSoon(gesture);
    };
    move(pointer);
    return { move, end: (isCancelled) => state.session.finish(gesture, isCancelled) };
  }

  private span(start: Point, done: (area: Rect, hasMoved: boolean) => void): Drag {
    let area = spanning(start);
    this.spanned = this.within(area);
    return {
      move: ({ point }) => {
        area = spanning(start, this.cellAt(point));
        this.spanned = this.within(area);
      },
      end: (isCancelled) => {
        this.spanned = undefined;
        if (!isCancelled) done(this.within(area), area.w * area.h > 1);
      },
    };
  }

  /** A drag that draws its result anew for each area that the pointer gives. */
  private redrawn(first: Rect, areaAt: (point: Point) => Rect, draw: (cells: Cells, area: Rect) => void): Drag {
    const [draft, gesture, { session }] = [new Draft(this.writable), {}, this.state];
    let area = first;
    const isLive = (): boolean => area.w * area.h <= LIVE_CELLS;
    const show = (): void => {
      draft.revert();
      if (isLive()) draw(draft, area);
      this.spanned = area;
      session.saveSoon(gesture);
    };
    show();
    return {
      move({ point }) {
        const next = areaAt(point);
        if (isSameRect(next, area)) return;
        area = next;
        show();
      },
      end: (isCancelled) => {
        this.spanned = undefined;
        try {
          if (!isLive() && !isCancelled) draw(this.cells, area);
        } finally {
          session.finish(gesture, isCancelled);
        }
      },
    };
  }

  private rectangle(start: Point, erases: boolean): Drag {
    return this.redrawn(
      this.within(spanning(start)),
      (point) => this.within(spanning(start, this.cellAt(point))),
      (cells, area) => this.cover(cells, cellsIn(area), area, erases),
    );
  }

  /** With Ctrl, the tiles are also left where they were. */
  private dragSelection(selection: Rect, { point, ctrl }: Pointer): Drag {
    const [stamp, start] = [this.lift(selection), this.cellAt(point)];
    const areaAt = (to: Point): Rect => {
      const { x, y } = this.cellAt(to);
      return { ...selection, x: selection.x + x - start.x, y: selection.y + y - start.y };
    };
    const drag = this.redrawn(selection, areaAt, (cells, area) => {
      if (!ctrl) this.clear(cells, selection);
      this.put(cells, stamp, area);
    });
    const end = (isCancelled: boolean): void => {
      const area = this.spanned ?? selection;
      drag.end(isCancelled);
      this.select(isCancelled ? selection : this.within(area));
    };
    return { move: drag.move, end };
  }
}
