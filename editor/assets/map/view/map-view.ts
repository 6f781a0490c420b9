import type { TileMap } from "../../../../runner/formats/map/model.ts";
import { placeInBox } from "../../../../runner/formats/map/tilesets.ts";
import { CellStamps } from "../../../../runner/formats/map/view/stamps.ts";
import { el } from "../../../../runner/web/dom.ts";
import type { Point, Rect, Size } from "../../geometry.ts";
import { cornersOf } from "../areas.ts";
import { eachTile, type Stamp } from "../edits/stamp.ts";
import type { MapState } from "../map-state.ts";
import { middleOf, outlineOfCells, pixelsOfCells } from "../placing.ts";
import type { LayerTools } from "../tools/layer-tools.ts";
import { ObjectTools } from "../tools/object-tools.ts";
import type { Drag, Pointer } from "../tools/pointer.ts";
import { TileTools } from "../tools/tile-tools.ts";
import { cssColour, drawPicture, INK, Pen, pictureOf, trace } from "./drawing.ts";
import { drawGrid, drawObjects, drawWalls, inLayer, isShown } from "./map-overlays.ts";
import { Pages } from "./pages.ts";
import { Scene } from "./scene.ts";
import { type Content, Viewport, zoomWithin } from "./viewport.ts";

const LABEL = "Map. Arrow keys move the cursor or the selection, and Enter uses the tool";
const MARGIN = 20;
/** In the screen's pixels: the least that a cell can be, and the least and most that it starts as. */
const CELL = { least: 0.25, readable: 12, large: 48 };
/** A larger brush shows only its outline. */
const MOST_GHOSTS = 1024;
const GHOST_OPACITY = 0.75;

/** The map, with what the tools show over it. */
export class MapView implements Content {
  readonly viewport = new Viewport(LABEL, this, MARGIN);
  private readonly position = el("output", { className: "pointer-position", ariaLabel: "Cell", ariaLive: "off" });
  readonly element = el("div", { className: "stage-frame" }, this.viewport.element, this.position);
  readonly tileTools: TileTools;
  readonly objectTools: ObjectTools;
  private readonly pages = new Pages();
  private shown: TileMap | undefined;

  constructor(private readonly state: MapState) {
    [this.tileTools, this.objectTools] = [new TileTools(state), new ObjectTools(state)];
    this.viewport.element.dataset.main = "";
    state.changed.listen(() => this.follow());
    this.follow();
  }

  get tools(): LayerTools {
    return this.state.layer?.model.objects ? this.objectTools : this.tileTools;
  }

  box(): Rect {
    const { map, bounds } = this.state.document;
    return pixelsOfCells(map.layout, bounds);
  }

  /** With the objects that lie outside the map. */
  limits(): Rect {
    const { width, height } = this.state.document.map.layout;
    const objects = this.state.document.map.layers.flatMap((layer) => layer.objects ?? []);
    const [x, y] = (["x", "y"] as const).map((key) => objects.reduce((least, each) => Math.min(least, each[key]), 0));
    const right = objects.reduce((most, each) => Math.max(most, each.x + each.width), width);
    const bottom = objects.reduce((most, each) => Math.max(most, each.y + each.height), height);
    return { x, y, w: right - x, h: bottom - y };
  }

  leastZoom(): number {
    return CELL.least / this.state.document.map.layout.cellHeight;
  }

  /** All of the map if its tiles can then be made out, or else all of its shorter side, or else its top left. */
  firstZoom({ width, height }: Size): number {
    const [{ w, h }, { cellWidth }] = [this.box(), this.state.document.map.layout];
    const fits = [Math.min(width / w, height / h), Math.max(width / w, height / h)].map(zoomWithin);
    const zoom = fits.find((each) => each * cellWidth >= CELL.readable) ?? zoomWithin((2 * CELL.readable) / cellWidth);
    return Math.min(zoom, zoomWithin(Math.max(1, CELL.large / cellWidth)));
  }

  pans(): boolean {
    return this.state.chosen.tool === "pan";
  }

  press(pointer: Pointer): Drag | undefined {
    return this.tools.press(pointer);
  }

  /** Moves the cursor by cells, for the keyboard. */
  stepCursor({ x, y }: Point): void {
    const [{ viewport }, { layout }] = [this, this.state.document.map];
    const { seen, pointer, zoom } = viewport;
    const from = pointer?.point ?? { x: seen.x + seen.w / 2, y: seen.y + seen.h / 2 };
    const cell = this.tileTools.cellAt(from);
    const [here, there] = [middleOf(layout, cell), middleOf(layout, { x: cell.x + x, y: cell.y + y })];
    const point = { x: from.x + there.x - here.x, y: from.y + there.y - here.y };
    const { cellWidth: w, cellHeight: h } = layout;
    viewport.reveal({ x: point.x - w, y: point.y - h, w: 2 * w, h: 2 * h });
    viewport.moveTo({ point, pixel: 1 / zoom, shift: false, ctrl: false, isSecondary: false });
  }

  draw(context: CanvasRenderingContext2D, seen: Rect, zoom: number): number {
    const { document, chosen, layer } = this.state;
    const { layout, data } = document.map;
    const pen = new Pen(context, zoom);
    context.beginPath();
    trace(context, outlineOfCells(layout, { x: 0, y: 0, w: data.columns, h: data.rows }));
    pen.fill(data.backgroundColor ? cssColour(data.backgroundColor) : INK.paper);
    pen.stroke(INK.grid, 2);
    const next = this.pages.draw(context, seen, zoom * devicePixelRatio);
    if (chosen.showsGrid) inLayer(pen, document, layer, seen, (own) => drawGrid(pen, layout, own));
    for (const each of document.layers) {
      if (!isShown(document, each)) continue;
      if (each.cells && chosen.showsWalls)
        inLayer(pen, document, each, seen, (own) => drawWalls(pen, document, each, own));
      if (each.model.objects) drawObjects(pen, each, seen, each === layer ? new Set(chosen.objects) : undefined);
    }
    context.imageSmoothingEnabled = false;
    if (layer?.cells) inLayer(pen, document, layer, seen, () => this.drawTileTool(pen));
    if (layer?.model.objects) this.drawObjectTool(pen);
    this.showPosition();
    return next;
  }

  private follow(): void {
    const { map, images, layers, frame } = this.state.document;
    const { shown, viewport } = this;
    viewport.redraw();
    if (map === shown) return;
    this.shown = map;
    const [from, to] = [shown?.data.origin ?? map.data.origin, map.data.origin];
    const by = frame.isInfinite ? { x: to.x - from.x, y: to.y - from.y } : { x: 0, y: 0 };
    this.pages.show(
      new Scene(
        map,
        images,
        layers.map(({ cells }) => cells),
      ),
      by.x === 0 && by.y === 0,
    );
    // An infinite map's pixels are counted from another place when it grows, and a finite one may have shrunk.
    if (shown && (by.x || by.y || !viewport.isDragging)) viewport.scrollBy(by);
  }

  private showPosition(): void {
    const { pointer } = this.viewport;
    const { document, obstacle, chosen } = this.state;
    const { extent } = document.frame;
    const [cell, area] = [pointer && this.tileTools.cellAt(pointer.point), this.tileTools.spanned ?? chosen.selection];
    const isInside = cell && cell.x >= 0 && cell.y >= 0 && cell.x < extent.w && cell.y < extent.h;
    const notes = [
      isInside && `${cell.x + extent.x}, ${cell.y + extent.y}`,
      area && `${area.w} × ${area.h}`,
      pointer && obstacle,
    ];
    const text = notes.filter(Boolean).join("  ·  ");
    if (this.position.value !== text) this.position.value = text;
  }

  private drawTileTool(pen: Pen): void {
    const { tileTools, viewport } = this;
    const { chosen, document, terrain, obstacle } = this.state;
    const { layout } = document.map;
    const area = tileTools.spanned ?? chosen.selection;
    if (area) pen.outline(outlineOfCells(layout, area), INK.chosen, chosen.tool === "rectangle" ? 0 : 0.16);
    const { pointer } = viewport;
    if (!pointer || obstacle || tileTools.spanned || chosen.tool === "pan") return;
    const cell = tileTools.cellAt(pointer.point);
    const colour = chosen.tool === "eraser" ? INK.erasing : INK.cursor;
    const isBrush = chosen.tool === "brush" || chosen.tool === "eraser";
    if (terrain?.set.type === "corner" && isBrush && !pointer.ctrl)
      pen.dot(tileTools.cornerAt(pointer.point).at, colour, 6);
    else if (!terrain && chosen.tool === "brush" && chosen.stamp && !viewport.isDragging) {
      this.drawGhost(pen, chosen.stamp, tileTools.placeOf(chosen.stamp, cell));
    } else pen.outline(outlineOfCells(layout, { ...cell, w: 1, h: 1 }), colour, 0.15);
  }

  private drawGhost(pen: Pen, stamp: Stamp, at: Point): void {
    const [{ context }, { document, lattice }] = [pen, this.state];
    const { layout, tilesets } = document.map;
    const stamps = new CellStamps(tilesets, layout);
    const drawTile = (cell: Point, tile: number): void => {
      const [{ x, y }, shown] = [layout.corner(cell.x, cell.y), stamps.of(tile)];
      if (!shown?.picture) return;
      context.save();
      context.globalAlpha = GHOST_OPACITY;
      context.translate(x, y);
      context.transform(...shown.place);
      drawPicture(context, document, shown.picture, { x: 0, y: 0, w: 1, h: 1 });
      context.restore();
    };
    if (stamp.cells.length <= MOST_GHOSTS) eachTile(stamp, at, lattice, drawTile);
    pen.outline(outlineOfCells(layout, { ...at, w: stamp.w, h: stamp.h }), INK.cursor);
  }

  private drawObjectTool(pen: Pen): void {
    const { objectTools, state } = this;
    const { pointer, isDragging } = this.viewport;
    const { tool } = state.chosen;
    if (objectTools.outline.length > 0) pen.outline(objectTools.outline, INK.chosen, 0.12);
    for (const handle of objectTools.handles) pen.dot(handle, INK.cursor, 3.5);
    const next = pointer && (tool === "polygon" || tool === "point") ? [objectTools.pointAt(pointer)] : [];
    pen.outline([...objectTools.path, ...next], INK.chosen, 0, false);
    for (const point of [...objectTools.path, ...next]) pen.dot(point, INK.chosen, 3);

    const ghost = pointer && tool === "brush" && !isDragging && !state.obstacle && objectTools.tileObjectAt(pointer);
    const [tile, picture] = ghost
      ? [state.document.map.tilesets.find(ghost.gid), pictureOf(state.document, ghost.gid)]
      : [];
    if (!ghost || !tile || !picture) return;
    const [{ context }, { space }, { w, h }] = [pen, objectTools, picture];
    const [foot, [across, down]] = [space.fromFile(ghost), space.anchorOf(ghost.gid)];
    const box = { x: foot.x - across * w, y: foot.y - down * h, w, h };
    context.save();
    context.globalAlpha = GHOST_OPACITY;
    context.translate(box.x, box.y);
    context.transform(...placeInBox(ghost.gid, tile.tileset, picture, [w, h], state.lattice.isHexagonal));
    drawPicture(context, state.document, picture, { x: 0, y: 0, w, h });
    context.restore();
    pen.outline(cornersOf(box), INK.cursor);
  }
}
