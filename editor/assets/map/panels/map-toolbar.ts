import { el, isMac } from "../../../../runner/web/dom.ts";
import { type MenuItem, showMenu } from "../../../ui/dialog.ts";
import { icon } from "../../../ui/icons.ts";
import { attempt } from "../../../ui/notices.ts";
import { spacer, toolbar } from "../../fields.ts";
import { keyOf, TOOL_ICONS, ToolPicker, TURN_TOOLS, toolButton } from "../../tool-picker.ts";
import type { Clipping } from "../edits/clipboard.ts";
import { type MapState, OBJECT_TOOLS, TILE_TOOLS, type ToolName } from "../map-state.ts";
import { orSay } from "../or-say.ts";
import type { MapView } from "../view/map-view.ts";
import { askToResize } from "./dialogs.ts";

interface Action extends MenuItem {
  readonly key?: string;
}

const TOOLS: Record<ToolName, readonly [label: string, key: string, icon: string]> = {
  pan: ["Pan", "H", TOOL_ICONS.pan],
  select: ["Select and move", "M", TOOL_ICONS.select],
  brush: ["Brush", "B", TOOL_ICONS.pencil],
  rectangle: ["Rectangle", "R", TOOL_ICONS.rectangle],
  fill: ["Fill", "G", TOOL_ICONS.fill],
  eraser: ["Eraser", "E", TOOL_ICONS.eraser],
  pick: ["Pick from the map", "I", TOOL_ICONS.picker],
  ellipse: ["Ellipse", "C", "M2 8a6 4.5 0 1 0 12 0a6 4.5 0 1 0-12 0"],
  polygon: ["Polygon or path", "L", "M2.5 6.5l5-4 6 3-2 8-7.5-1.5z"],
  point: ["Point", "P", "M8 14.5l-3.8-5.7a4.6 4.6 0 1 1 7.6 0zM6.7 6.2a1.3 1.3 0 1 0 2.6 0a1.3 1.3 0 1 0-2.6 0"],
};
const TURNS = (["across", "down", "anticlockwise", "clockwise"] as const).map((tool) => ({
  tool,
  ...TURN_TOOLS[tool],
}));

/** It is shared by all maps, so that one level's parts can be pasted into another. */
let clipboard: Clipping | undefined;

/** The map's tools and commands, with their keys. */
export class MapToolbar {
  readonly element: HTMLElement;
  private readonly pickers: readonly ToolPicker<ToolName>[];

  constructor(
    private readonly state: MapState,
    private readonly view: MapView,
    viewSwitch: HTMLElement,
    sheetZoom: HTMLElement,
  ) {
    this.pickers = [TILE_TOOLS, OBJECT_TOOLS].map((tools) => {
      const entries = tools.map((tool) => ({ tool, label: TOOLS[tool][0], key: TOOLS[tool][1], icon: TOOLS[tool][2] }));
      return new ToolPicker<ToolName>(entries, (tool) => state.choose({ tool }));
    });
    const edit = el(
      "button",
      { className: "button small", ariaLabel: "Edit the map", ariaHasPopup: "menu" },
      "Edit",
      icon("chevron-down"),
    );
    edit.onclick = () => showMenu(edit, this.menu());
    const turns = TURNS.map((entry) => toolButton(entry, () => orSay(() => view.tools.turn(entry.tool))));
    const group = el("div", { className: "tool-group" }, ...turns, edit);
    const [forTiles, forObjects] = this.pickers.map(({ element }) => element);
    const mapZoom = view.viewport.controls;
    this.element = toolbar("Map tools", viewSwitch, forTiles, forObjects, group, spacer(), mapZoom, sheetZoom);
    const render = (): void => {
      const isMap = state.chosen.view === "map";
      for (const picker of this.pickers) {
        picker.show(state.chosen.tool);
        picker.element.hidden = !isMap || picker !== this.picker;
      }
      [group.hidden, mapZoom.hidden, sheetZoom.hidden] = [!isMap, !isMap, isMap];
    };
    state.changed.listen(render);
    render();
  }

  runByKey(event: KeyboardEvent): void {
    const pressed = event.altKey ? "" : keyOf(event);
    const turn = TURNS.find(({ key }) => key === pressed)?.tool;
    const action = this.actions()
      .flat()
      .find(({ key }) => key === pressed);
    if (turn) orSay(() => this.view.tools.turn(turn));
    else if (action) void attempt(action.run);
    else this.picker.chooseByKey(event);
    if (turn || action) event.preventDefault();
  }

  private get picker(): ToolPicker<ToolName> {
    return this.pickers[this.state.tools === TILE_TOOLS ? 0 : 1];
  }

  private menu(): MenuItem[][] {
    const mod = isMac() ? "⌘" : "Ctrl";
    const focused = (action: Action): MenuItem => ({
      ...action,
      hint: action.key?.replace("Mod", mod),
      run: () => {
        this.view.viewport.element.focus();
        return action.run();
      },
    });
    return this.actions().map((group) => group.map(focused));
  }

  private actions(): Action[][] {
    const { state } = this;
    const { tools, viewport } = this.view;
    const { chosen, layer, document } = state;
    const act = (label: string, icon: string, key: string, run: () => void): Action => ({
      label,
      icon,
      key,
      run: () => orSay(run),
    });
    const copy = (): void => {
      clipboard = tools.copy() ?? clipboard;
    };
    const cut = (): void => {
      copy();
      tools.remove();
    };
    const toggle = (label: string, key: string, name: "showsGrid" | "showsWalls" | "snaps"): Action =>
      act(label, chosen[name] ? "check" : "blank", key, () => state.choose({ [name]: !chosen[name] }));
    const hasSelection = layer?.model.objects ? chosen.objects.length > 0 : chosen.selection !== undefined;
    const copied = clipboard;
    return [
      [
        ...(hasSelection ? [act("Cut", "blank", "Mod+X", cut), act("Copy", "copy", "Mod+C", copy)] : []),
        ...(copied ? [act("Paste", "clippy", "Mod+V", () => tools.paste(copied, viewport.pointer?.point))] : []),
        ...(hasSelection ? [act("Delete", "trash", "Delete", () => tools.remove())] : []),
        act("Select all", "screen-full", "Mod+A", () => tools.selectAll()),
        act("Deselect", "blank", "Escape", () => tools.deselect()),
      ],
      [
        toggle("Show the grid", "D", "showsGrid"),
        toggle("Show solid tiles", "W", "showsWalls"),
        toggle("Snap objects to the grid", "S", "snaps"),
      ],
      document.frame.isInfinite
        ? []
        : [{ label: "Resize the map…", icon: "arrow-both", run: () => askToResize(state) }],
    ];
  }
}
