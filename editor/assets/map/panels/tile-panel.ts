import { tileAt } from "../../../../runner/formats/map/view/stamps.ts";
import { button, el } from "../../../../runner/web/dom.ts";
import { countOf } from "../../../ui/format.ts";
import type { Panel } from "../../../ui/panel-group.ts";
import type { EditedTileset } from "../document/map-document.ts";
import { setClass } from "../edits/properties.ts";
import { stampOfTile } from "../edits/stamp.ts";
import {
  type AnimationFrame,
  collisionOf,
  editTile,
  FRAME_MS,
  framesOf,
  notesOn,
  setAnimation,
  setCollision,
} from "../edits/tilesets.ts";
import type { MapState } from "../map-state.ts";
import { orSay } from "../or-say.ts";
import { thumbnail } from "../view/drawing.ts";
import { customProperties, type EditEach } from "./custom-properties.ts";
import { Form, type Row, type Section } from "./form.ts";

const COLLISIONS = { none: "None", solid: "Solid", oneWay: "One-way platform" };
const PREVIEW_MS = 40;

/** What the chosen tiles are: solid or not, their class, their animation and their properties. */
export class TilePanel implements Panel {
  readonly title = "Tile";
  private readonly preview = el("canvas");
  private readonly name = el("strong");
  private readonly kind = new Form();
  private readonly walls = el(
    "p",
    { className: "map-help" },
    "The kit collides with these: ",
    el("code", {}, "new Walls(map)"),
  );
  private readonly frames = new Form();
  private readonly animate = button("", () => orSay(() => this.startAnimation()), "small");
  private readonly properties = new Form();
  readonly element = el(
    "div",
    { className: "map-panel scrolls" },
    el("div", { className: "tile-heading" }, this.preview, this.name),
    ...[this.kind.element, this.walls, this.frames.element, this.animate, this.properties.element],
  );
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly state: MapState) {
    state.changed.listen(() => this.element.hidden || this.shown());
  }

  shown(): void {
    const { tileset, chosen, session } = this.state;
    const [{ tiles }, id] = [chosen, chosen.tiles.at(0)];
    this.name.textContent =
      id === undefined ? "Choose a tile" : tiles.length > 1 ? countOf(tiles.length, "tile") : `Tile ${id}`;
    this.animate.hidden = id === undefined;
    this.walls.hidden = !tileset || id === undefined || collisionOf(tileset.model, id) === "none";
    this.showPreview();
    if (!tileset || id === undefined) {
      for (const form of [this.kind, this.frames, this.properties]) form.show([]);
      return;
    }
    const each = (change: (id: number) => void): void => session.edit(() => tiles.forEach(change));
    const edit: EditEach = (change) => each((tile) => editTile(tileset, tile, change));
    const { type = "", properties = {} } = tileset.model.notes.get(id) ?? {};
    const collisions = new Set(tiles.map((tile) => collisionOf(tileset.model, tile)));
    const rows: Row[] = [
      {
        label: "Collision",
        kind: "choice",
        options: COLLISIONS,
        value: collisions.size > 1 ? "" : collisionOf(tileset.model, id),
        set: (value) =>
          each((tile) => setCollision(tileset, tile, value === "solid" || value === "oneWay" ? value : "none")),
      },
      { label: "Class", kind: "text", value: type, set: (name) => edit((tile) => setClass(tile, `${name}`)) },
    ];
    this.kind.show([{ title: "", rows }]);
    this.frames.show([this.animationOf(tileset, id)]);
    const isAdding = chosen.sheetTool === "addFrame";
    this.animate.textContent = isAdding
      ? "Click tiles to add. Done"
      : tiles.length > 1
        ? "Play these in turn"
        : "Add frames";
    this.animate.classList.toggle("primary", isAdding);
    this.properties.show([customProperties("Tile's properties", notesOn(tileset, id), properties, edit)]);
  }

  dispose(): void {
    clearTimeout(this.timer);
  }

  private showPreview(): void {
    const { document, tileset, chosen } = this.state;
    const tile = tileset && chosen.tiles.length > 0 ? tileset.model.first + chosen.tiles[0] : 0;
    const frame = tileAt(document.map.tilesets, tile, performance.now());
    thumbnail(document, frame ? frame.tileset.first + frame.index : 0, this.preview);
    clearTimeout(this.timer);
    const plays =
      chosen.view === "tileset" && !this.element.hidden && document.map.tilesets.find(tile)?.animation.length;
    if (plays) this.timer = setTimeout(() => this.showPreview(), PREVIEW_MS);
  }

  private animationOf(tileset: EditedTileset, id: number): Section {
    const frames = framesOf(tileset.model, id);
    const set = (changed: readonly AnimationFrame[]): void =>
      this.state.session.edit(() => setAnimation(tileset, id, changed));
    const rows = frames.map(
      (frame, at): Row => ({
        label: `Tile ${frame.id}, ms`,
        kind: "whole",
        value: frame.ms,
        range: [1, 3_600_000],
        set: (ms) => set(frames.with(at, { ...frame, ms: Number(ms) })),
        remove: () => set(frames.toSpliced(at, 1)),
      }),
    );
    const clear = { icon: "trash", label: "Remove the animation", run: () => set([]) };
    return { title: "Animation", rows, action: frames.length > 0 ? clear : undefined };
  }

  /** Several tiles become the frames of the first. One gets its frames from clicks. */
  private startAnimation(): void {
    const { state } = this;
    const [{ tileset }, { tiles, sheetTool }] = [state, state.chosen];
    if (!tileset) return;
    if (sheetTool === "addFrame" || tiles.length === 1) {
      state.choose({ sheetTool: sheetTool === "addFrame" ? "choose" : "addFrame" });
      return;
    }
    state.session.edit(() =>
      setAnimation(
        tileset,
        tiles[0],
        tiles.map((id) => ({ id, ms: FRAME_MS })),
      ),
    );
    state.pick(stampOfTile(tileset.model.first + tiles[0]));
  }
}
