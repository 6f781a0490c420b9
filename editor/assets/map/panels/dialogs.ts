import { MAP_LIMITS } from "../../../../runner/formats/map/model.ts";
import { button, type Child, el } from "../../../../runner/web/dom.ts";
import { showDialog } from "../../../ui/dialog.ts";
import type { ProjectAccess } from "../../asset-view.ts";
import { Choice, labelled, NumberField } from "../../fields.ts";
import { blankMap } from "../edits/blank-map.ts";
import { resizeMap } from "../edits/resize.ts";
import { addTileset } from "../edits/tilesets.ts";
import type { MapState } from "../map-state.ts";
import { projectSource } from "../project-source.ts";
import { TilesetFields } from "./tileset-fields.ts";

const GRIDS = [
  ["orthogonal", "Squares"],
  ["isometric", "Isometric"],
  ["staggered", "Isometric, in staggered rows"],
  ["hexagonal", "Hexagons"],
] as const;
const ANCHORS = ["top left", "top", "top right", "left", "middle", "right", "bottom left", "bottom", "bottom right"];
/** docs/map-editor.md states this. A larger map can be opened, and made smaller. */
const MOST_SIDE = 4096;

/** Resolves to whether the user went ahead. */
function askToGoOn(title: string, action: string, ...fields: Child[]): Promise<boolean> {
  return new Promise((resolve) => {
    const buttons = [button("Cancel", () => dialog.close()), el("button", { className: "button primary" }, action)];
    const form = el("form", {}, ...fields, el("footer", {}, ...buttons));
    form.onsubmit = (event) => {
      event.preventDefault();
      dialog.close(action);
    };
    const dialog = showDialog(title, "question", form);
    dialog.addEventListener("close", () => resolve(dialog.returnValue === action));
    form.querySelector<HTMLElement>("input, select")?.focus();
  });
}

function sizeFields(columns: number, rows: number): NumberField[] {
  const field = (label: string, value: number): NumberField =>
    new NumberField(label, value, { min: 1, max: Math.min(MAP_LIMITS.side, Math.max(MOST_SIDE, value)) });
  return [field("Columns", columns), field("Rows", rows)];
}

/** The fields of the dialog for a new map, and what makes it. */
export function newMapFields(project: ProjectAccess): {
  details: HTMLElement;
  make(path: string): Promise<Uint8Array>;
} {
  const [tiles, [columns, rows]] = [new TilesetFields(project), sizeFields(40, 30)];
  const grid = new Choice("Grid", () => {}).show(
    GRIDS.map(([, label]) => label),
    [0],
  );
  const infinite = el("input", { type: "checkbox" });
  const size = el("div", { className: "field-grid" }, columns.element, rows.element);
  const grows = el("label", { className: "check" }, infinite, "Infinite: it grows as you paint");
  return {
    details: el(
      "div",
      { className: "details map-details" },
      tiles.element,
      labelled("Grid", grid.element),
      size,
      grows,
    ),
    make: async (path) =>
      blankMap(projectSource(project, path), {
        ...{ orientation: GRIDS[grid.element.selectedIndex][0], columns: columns.value, rows: rows.value },
        ...{ tileWidth: tiles.tileWidth.value, tileHeight: tiles.tileHeight.value, isInfinite: infinite.checked },
        tileset: await tiles.tilesetFor(path),
      }),
  };
}

export async function askForTileset(state: MapState, project: ProjectAccess): Promise<void> {
  const { tileWidth, tileHeight } = state.document.map.data;
  const fields = new TilesetFields(project, tileWidth, tileHeight);
  fields.element.classList.add("map-details");
  if (!(await askToGoOn("Add a tileset", "Add", fields.element))) return;
  const tileset = await fields.tilesetFor(state.document.path);
  state.session.edit((document) => addTileset(document, tileset));
  state.showTileset(state.document.tilesets.length - 1);
}

export async function askToResize({ session, document }: MapState): Promise<void> {
  const { w, h } = document.bounds;
  const [columns, rows] = sizeFields(w, h);
  const anchors = ANCHORS.map((name, at) =>
    el("input", { type: "radio", name: "anchor", ariaLabel: name, title: name, checked: at === 0 }),
  );
  const keep = el("div", { className: "anchors", role: "radiogroup", ariaLabel: "Keep the map at the" }, ...anchors);
  const fields = el(
    "div",
    { className: "details map-details" },
    el("div", { className: "field-grid" }, columns.element, rows.element),
    el("div", { className: "field" }, el("span", {}, "Keep it at"), keep),
  );
  if (!(await askToGoOn("Resize the map", "Resize", fields))) return;
  const at = anchors.findIndex(({ checked }) => checked);
  const [x, y] = [((w - columns.value) * (at % 3)) / 2, ((h - rows.value) * Math.floor(at / 3)) / 2].map(Math.trunc);
  session.edit((edited) => resizeMap(edited, { x, y, w: columns.value, h: rows.value }));
}
