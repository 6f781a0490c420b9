import { el } from "../../../runner/web/dom.ts";
import { type Panel, PanelGroup } from "../../ui/panel-group.ts";
import type { ProjectAccess } from "../asset-view.ts";
import { arrowOf } from "../geometry.ts";
import type { ToolHistory } from "../tool.ts";
import type { MapSession } from "./document/session.ts";
import { type Choices, MapState } from "./map-state.ts";
import { orSay } from "./or-say.ts";
import { LayersPanel } from "./panels/layers-panel.ts";
import { MapToolbar } from "./panels/map-toolbar.ts";
import { PropertiesPanel } from "./panels/properties-panel.ts";
import { TerrainPanel } from "./panels/terrain-panel.ts";
import { TilePanel } from "./panels/tile-panel.ts";
import { tilesetBar } from "./panels/tileset-bar.ts";
import { warningBanner } from "./panels/warnings.ts";
import { MapView } from "./view/map-view.ts";
import { SheetView } from "./view/sheet-view.ts";

const VIEWS = [
  ["map", "Map", "Paint the map"],
  ["tileset", "Tileset", "Make tiles solid or animated, and define terrain"],
] as const;

/** The parts of an open map, laid out. */
export class MapWorkspace implements ToolHistory {
  readonly element: HTMLElement;
  private readonly state: MapState;
  private readonly view: MapView;
  private readonly palette: SheetView;
  private readonly sheet: SheetView;
  private readonly tile: TilePanel;
  private readonly toolbar: MapToolbar;

  constructor(
    private readonly session: MapSession,
    project: ProjectAccess,
  ) {
    const state = new MapState(session);
    this.state = state;
    this.view = new MapView(state);
    [this.palette, this.sheet] = [new SheetView(state, "palette"), new SheetView(state, "large")];
    this.tile = new TilePanel(state);

    const marking = new TerrainPanel(state);
    const defining = new PanelGroup("Tileset", [this.tile, marking]);
    defining.switched.listen(() => {
      const set = state.wangSets.findIndex(({ tileset }) => tileset === state.tileset);
      const wantsTerrain = defining.current === marking && !state.terrain && set >= 0;
      state.choose({
        sheetTool: defining.current === marking ? "mark" : "choose",
        ...(wantsTerrain && { terrain: { set, colour: 1 } }),
      });
    });
    const define = (): void => {
      const { terrain, tileset, document } = state;
      if (terrain && terrain.set.tileset !== tileset) state.showTileset(document.tilesets.indexOf(terrain.set.tileset));
      state.choose({ view: "tileset" });
      defining.show(marking);
    };
    const tiles = {
      title: "Tiles",
      element: el("div", { className: "map-panel" }, tilesetBar(state, project), this.palette.viewport.element),
    };
    const properties = new PropertiesPanel(state);
    const painting = new PanelGroup("Painting", [tiles, new TerrainPanel(state, define), properties]);
    this.followSelection(painting, tiles, properties);

    const side = (...parts: HTMLElement[]): HTMLElement => el("aside", { className: "map-side" }, ...parts);
    const pages = [
      el(
        "div",
        { className: "map-body" },
        this.view.element,
        side(new LayersPanel(state, project).element, painting.element),
      ),
      el(
        "div",
        { className: "map-body" },
        this.sheet.viewport.element,
        side(tilesetBar(state, project), defining.element),
      ),
    ];
    const buttons = VIEWS.map(([view, label, title]) =>
      el("button", { title, onclick: () => state.choose({ view }) }, label),
    );
    const render = (): void => {
      for (const [index, [view]] of VIEWS.entries()) {
        pages[index].hidden = view !== state.chosen.view;
        buttons[index].ariaPressed = `${view === state.chosen.view}`;
      }
    };
    state.changed.listen(render);
    render();
    this.tile.shown();
    const viewSwitch = el("div", { className: "segments", role: "group", ariaLabel: "View" }, ...buttons);
    this.toolbar = new MapToolbar(state, this.view, viewSwitch, this.sheet.viewport.controls);
    this.element = el(
      "div",
      { className: "asset-tool map-editor" },
      this.toolbar.element,
      warningBanner(state),
      ...pages,
    );
    this.element.onkeydown = (event) => this.onKey(event);
    session.changed.listen((isReread) => {
      // A drag holds parts of the document that is gone.
      if (isReread) for (const { viewport } of this.views) viewport.release(true);
    });
  }

  get canUndo(): boolean {
    return this.session.canUndo;
  }

  get canRedo(): boolean {
    return this.session.canRedo;
  }

  travel(direction: "undo" | "redo"): void {
    for (const { viewport } of this.views) viewport.release(false);
    orSay(() => this.session[direction]());
  }

  dispose(): void {
    this.tile.dispose();
    for (const { viewport } of this.views) viewport.dispose();
    this.session.stop();
  }

  private get views(): readonly (MapView | SheetView)[] {
    return [this.view, this.palette, this.sheet];
  }

  /** An object's properties come up when it is selected, and the tiles when there is something to paint. */
  private followSelection(group: PanelGroup, tiles: Panel, properties: Panel): void {
    const { state } = this;
    let before: Choices = state.chosen;
    state.changed.listen(() => {
      const now = state.chosen;
      const wantsTiles =
        (now.tool === "brush" && before.tool !== "brush") || (now.layer !== before.layer && before.objects.length > 0);
      const isSelected = now.objects.length > 0 && now.objects.join() !== before.objects.join();
      const isOnObjects = now.layer !== before.layer && state.layer?.model.objects !== undefined;
      before = now;
      if (isSelected) group.show(properties);
      else if (group.current === properties ? wantsTiles : isOnObjects) group.show(tiles);
    });
  }

  private onKey(event: KeyboardEvent): void {
    const { state, view } = this;
    const { viewport, tools, objectTools } = view;
    const isTyping = event.target instanceof Element && event.target.matches("input, textarea, select");
    if (isTyping || event.defaultPrevented || state.chosen.view !== "map" || viewport.isDragging) return;
    const arrow = arrowOf(event.key);
    if (event.target !== viewport.element || (!arrow && event.key !== "Enter")) this.toolbar.runByKey(event);
    else if (arrow) {
      event.preventDefault();
      if (orSay(() => tools.nudge(arrow, event.shiftKey)) === false) view.stepCursor(arrow);
    } else if (objectTools.path.length > 0) orSay(() => objectTools.finishPath("polyline"));
    else if (viewport.pointer && state.chosen.tool !== "pan") {
      viewport.press({ ...viewport.pointer, isSecondary: false, shift: event.shiftKey });
      viewport.release(false);
    }
    viewport.redraw();
  }
}
