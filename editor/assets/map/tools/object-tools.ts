import { ConsoleError, FileError } from "../../../../runner/base/errors.ts";
import type { Point, Rect } from "../../geometry.ts";
import { boxRound, cornersOf, encloses } from "../areas.ts";
import type { EditedLayer } from "../document/map-document.ts";
import { type Clipping, clippingOf, pasteObjects } from "../edits/clipboard.ts";
import type { Turn } from "../edits/lattice.ts";
import { objectIds } from "../edits/layers.ts";
import {
  cornersOfObject,
  moveObject,
  ObjectSpace,
  objectAt,
  objectsOf,
  positionOf,
  rounded,
} from "../edits/objects.ts";
import { stampOfTile, turnedStamp } from "../edits/stamp.ts";
import type { MapState } from "../map-state.ts";
import { numberIn, type Values } from "../syntax/part.ts";
import type { LayerTools } from "./layer-tools.ts";
import { type Drag, type Pointer, pointsAlong } from "./pointer.ts";

/** How near the pointer must be to a line or a handle, in the screen's pixels. */
const REACH = 6;

const minus = (a: Point, b: Point): Point => ({ x: rounded(a.x - b.x), y: rounded(a.y - b.y) });
const isNear = (a: Point, { point, pixel }: Pointer): boolean =>
  Math.hypot(a.x - point.x, a.y - point.y) <= REACH * pixel;

/** The tools of an object layer. */
export class ObjectTools implements LayerTools {
  /** The box that is being dragged out, in the map's pixels. */
  outline: readonly Point[] = [];
  /** The points of a polygon that is not finished, in the map's pixels. */
  path: Point[] = [];

  constructor(private readonly state: MapState) {
    state.changed.listen(() => {
      if (state.chosen.tool !== "polygon" && state.chosen.tool !== "pan") this.path = [];
    });
  }

  get space(): ObjectSpace {
    return new ObjectSpace(this.state.document, this.layer);
  }

  /** Those of the selected object, if there is just one. */
  get handles(): Point[] {
    const { objects, chosen } = this.state;
    return objects.length === 1 && chosen.tool === "select" ? this.space.handlesOf(objects[0]) : [];
  }

  /** What the brush would place at the pointer. */
  tileObjectAt({ point, ctrl }: Pointer): (Point & { gid: number; width: number; height: number }) | undefined {
    const [{ chosen, document }, { space }] = [this.state, this];
    const gid = chosen.stamp?.cells.find(Boolean) ?? 0;
    const picture = document.map.tilesets.find(gid)?.picture;
    if (!picture || picture instanceof FileError) return undefined;
    const place = chosen.snaps === ctrl ? space.snap(space.toFile(point), 0) : space.placeInCell(gid, point);
    return { gid, ...place, width: picture.w, height: picture.h };
  }

  /** Where a point that is put at the pointer goes, in the map's pixels. */
  pointAt(pointer: Pointer): Point {
    return this.space.fromFile(this.snapped(pointer, 2));
  }

  press(pointer: Pointer): Drag | undefined {
    const { tool } = this.state.chosen;
    if (pointer.isSecondary) {
      const index = objectAt(this.layer, pointer.point, REACH * pointer.pixel);
      const tile = this.layer.model.objects?.[index]?.tile;
      if (this.path.length > 0) this.finishPath("polyline");
      else if (tile) this.state.pick(stampOfTile(tile));
    } else if (tool === "select") return this.select(pointer);
    else if (tool === "brush") return this.placeTiles(pointer);
    else if (tool === "eraser") return this.erase(pointer);
    else if (tool === "point") this.addAndSelect({ ...this.snapped(pointer, 2), point: true });
    else if (tool === "polygon") this.extendPath(pointer);
    else return this.dragOut(pointer, tool === "ellipse");
    return undefined;
  }

  finishPath(shape: "polygon" | "polyline"): void {
    const { space } = this;
    const points = this.path.splice(0).map((point) => space.toFile(point));
    if (points.length < 2) return;
    this.addAndSelect({ ...minus(points[0], { x: 0, y: 0 }), [shape]: points.map((point) => minus(point, points[0])) });
  }

  selectAll(): void {
    this.state.choose({ tool: "select", objects: [...objectsOf(this.layer).keys()] });
  }

  deselect(): void {
    this.path = [];
    this.state.choose({ objects: [] });
  }

  copy(): Clipping | undefined {
    const { objects, document } = this.state;
    return objects.length > 0 ? clippingOf(document, { objects: objects.map(({ part }) => part) }) : undefined;
  }

  paste(clipping: Clipping, at: Point | undefined): void {
    const { space, state } = this;
    const first = clipping.objects?.at(0);
    if (!first) throw new ConsoleError("Choose a layer of tiles to paste these into");
    const by = at ? space.snap(minus(space.toFile(at), positionOf(first)), Number(state.chosen.snaps)) : space.unit;
    const count = objectsOf(this.layer).length;
    this.edit(() => pasteObjects(state.document, this.layer, clipping, by));
    state.choose({ tool: "select", objects: [...objectsOf(this.layer).keys()].slice(count) });
  }

  remove(): void {
    const { objects } = this.state;
    if (objects.length === 0) return;
    this.edit(() => {
      for (const { part } of objects) this.layer.part.remove("objects", part);
    });
    this.deselect();
  }

  /** Turns the selected objects, or flips the brush. */
  turn(turn: Turn): void {
    const [{ objects, chosen, lattice }, { space }] = [this.state, this];
    if (chosen.tool !== "brush") {
      this.edit(() => {
        for (const object of objects) space.turn(object, turn);
      });
    } else if (chosen.stamp && (turn === "across" || turn === "down")) {
      this.state.choose({ stamp: turnedStamp(chosen.stamp, turn, lattice) });
    }
  }

  nudge({ x, y }: Point, isFine: boolean): boolean {
    const [{ objects, chosen }, { unit }] = [this.state, this.space];
    const by = chosen.snaps === isFine ? { x, y } : { x: x * unit.x, y: y * unit.y };
    if (objects.length === 0) return false;
    this.edit(() => {
      for (const { part } of objects) moveObject(part, positionOf(part), by);
    });
    return true;
  }

  private get layer(): EditedLayer {
    const { layer, obstacle } = this.state;
    if (layer) return layer;
    throw new ConsoleError(obstacle);
  }

  private edit(change: () => void, gesture?: object): void {
    const { obstacle, session } = this.state;
    if (obstacle) throw new ConsoleError(obstacle);
    session.edit(change, gesture);
  }

  /** In the file's coordinates. Ctrl turns snapping off, or on. */
  private snapped({ point, ctrl }: Pointer, parts: number): Point {
    const { space } = this;
    return space.snap(space.toFile(point), this.state.chosen.snaps === ctrl ? 0 : parts);
  }

  private add(values: Values, gesture?: object): void {
    this.edit(() => this.layer.part.add("objects", { id: objectIds(this.state.document)(), ...values }), gesture);
  }

  private addAndSelect(values: Values): void {
    this.add(values);
    this.state.choose({ objects: [objectsOf(this.layer).length - 1] });
  }

  /** A drag whose steps are undone together. */
  private gesture(start: Pointer | undefined, step: (pointer: Pointer, gesture: object) => void): Drag {
    const gesture = {};
    if (start) step(start, gesture);
    return {
      move: (pointer) => step(pointer, gesture),
      end: (isCancelled) => this.state.session.finish(gesture, isCancelled),
    };
  }

  /** With snapping, a drag puts one in each cell. */
  private placeTiles(start: Pointer): Drag {
    if (!this.tileObjectAt(start)) throw new ConsoleError("Choose a tile to place");
    const isFree = this.state.chosen.snaps === start.ctrl;
    let from = start.point;
    return this.gesture(start, (pointer, gesture) => {
      if (isFree && pointer !== start) return;
      for (const point of pointsAlong(from, pointer.point, this.space.unit.y / 2)) {
        const wanted = this.tileObjectAt({ ...start, point });
        const isThere = objectsOf(this.layer).some(
          ({ part, model }) =>
            model.tile === wanted?.gid && numberIn(part, "x") === wanted.x && numberIn(part, "y") === wanted.y,
        );
        if (wanted && !isThere) this.add({ ...wanted }, gesture);
      }
      from = pointer.point;
    });
  }

  private erase(start: Pointer): Drag {
    this.deselect();
    let erased = 0;
    return this.gesture(start, ({ point, pixel }, gesture) => {
      const index = objectAt(this.layer, point, REACH * pixel);
      const object = objectsOf(this.layer)[index];
      // A click that wobbles must not also take the larger object behind.
      if (!object || (erased > 0 && isNear(point, start))) return;
      erased++;
      this.edit(() => this.layer.part.remove("objects", object.part), gesture);
    });
  }

  private extendPath(pointer: Pointer): void {
    const { path } = this;
    if (path.length > 2 && isNear(path[0], pointer)) this.finishPath("polygon");
    else if (path.length > 0 && isNear(path[path.length - 1], { ...pointer, point: this.pointAt(pointer) }))
      this.finishPath("polyline");
    else path.push(this.pointAt(pointer));
  }

  /** With snapping, it covers the cells from the first to the last. */
  private dragOut(start: Pointer, isEllipse: boolean): Drag {
    const { space } = this;
    let box: Rect;
    const move = (pointer: Pointer): void => {
      const { x, y, w, h } = boxRound([start.point, pointer.point].map((point) => space.toFile(point)));
      const unit = this.state.chosen.snaps === pointer.ctrl ? { x: 1, y: 1 } : space.unit;
      const from = { x: Math.floor(x / unit.x) * unit.x, y: Math.floor(y / unit.y) * unit.y };
      box = boxRound([
        from,
        { x: Math.floor((x + w) / unit.x + 1) * unit.x, y: Math.floor((y + h) / unit.y + 1) * unit.y },
      ]);
      this.outline = cornersOf(box).map((corner) => space.fromFile(corner));
    };
    move(start);
    const end = (isCancelled: boolean): void => {
      this.outline = [];
      if (!isCancelled)
        this.addAndSelect({ x: box.x, y: box.y, width: box.w, height: box.h, ellipse: isEllipse || undefined });
    };
    return { move, end };
  }

  private select(start: Pointer): Drag | undefined {
    const { state, space } = this;
    // The handles of a small object must leave room to take hold of it.
    const { w, h } = boxRound(this.handles);
    const pixel = Math.min(start.pixel, Math.max(w, h) / 4 / REACH);
    const handle = this.handles.findIndex((each) => isNear(each, { ...start, pixel }));
    if (handle >= 0) {
      const reshape = space.reshaper(state.objects[0], handle);
      return this.onceMoved(start, (pointer, gesture) => this.edit(() => reshape(this.pointAt(pointer)), gesture));
    }
    const index = objectAt(this.layer, start.point, REACH * start.pixel);
    const before = state.chosen.objects;
    if (index < 0) return this.enclose(start, start.shift ? before : []);
    if (start.shift) {
      state.choose({
        objects: before.includes(index) ? before.filter((other) => other !== index) : [...before, index],
      });
      return undefined;
    }
    state.choose({ objects: before.includes(index) ? before : [index] });
    const moved = state.objects.map(({ part }) => ({ part, from: positionOf(part) }));
    let last = "0 0";
    return this.onceMoved(start, ({ point, ctrl }, gesture) => {
      const by = space.snap(minus(space.toFile(point), space.toFile(start.point)), Number(state.chosen.snaps !== ctrl));
      if (last === `${by.x} ${by.y}`) return;
      last = `${by.x} ${by.y}`;
      this.edit(() => {
        for (const { part, from } of moved) moveObject(part, from, by);
      }, gesture);
    });
  }

  /** A click changes nothing. */
  private onceMoved(start: Pointer, step: (pointer: Pointer, gesture: object) => void): Drag {
    let hasMoved = false;
    return this.gesture(undefined, (pointer, gesture) => {
      hasMoved ||= !isNear(pointer.point, { ...start, pixel: start.pixel / 2 });
      if (hasMoved) step(pointer, gesture);
    });
  }

  private enclose(start: Pointer, kept: readonly number[]): Drag {
    const move = ({ point }: Pointer): void => {
      this.outline = cornersOf(boxRound([start.point, point]));
    };
    move(start);
    const end = (isCancelled: boolean): void => {
      const box = boxRound(this.outline);
      const inside = objectsOf(this.layer).flatMap(({ model }, index) =>
        encloses(box, boxRound(cornersOfObject(model))) ? index : [],
      );
      this.outline = [];
      if (!isCancelled) this.state.choose({ objects: [...new Set([...kept, ...inside])] });
    };
    return { move, end };
  }
}
