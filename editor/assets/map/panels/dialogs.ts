import { el } from "../../../../runner/web/dom.ts";
import { askToGoOn } from "../../../ui/dialog.ts";
import type { ProjectAccess } from "../../asset-view.ts";
import { Choice, labelled, NumberField } from "../../fields.ts";
import { askSize } from "../../resize-dialog.ts";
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
/** docs/map-editor.md states this. A larger map can be opened, and made smaller. */
const MOST_SIDE = 4096;

/** The fields of the dialog for a new map, and what makes it. */
export function newMapFields(project: ProjectAccess): {
  details: HTMLElement;
  make(path: string): Promise<Uint8Array>;
} {
  const [tiles, range] = [new TilesetFields(project), { min: 1, max: MOST_SIDE }];
  const [columns, rows] = [new NumberField("Columns", 40, range), new NumberField("Rows", 30, range)];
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
        orientation: GRIDS[grid.element.selectedIndex][0],
        columns: columns.value,
        rows: rows.value,
        tileWidth: tiles.tileWidth.value,
        tileHeight: tiles.tileHeight.value,
        isInfinite: infinite.checked,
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
  const answer = await askSize({
    title: "Resize the map",
    labels: ["Columns", "Rows"],
    now: { width: w, height: h },
    range: { min: 1, max: Math.max(MOST_SIDE, w, h) },
    note: "Its tiles and objects stay at this side. Tiles that no longer fit are cut off.",
  });
  if (!answer) return;
  const [{ width, height }, { anchor }] = [answer.size, answer];
  const [x, y] = [(w - width) * anchor.x, (h - height) * anchor.y].map(Math.trunc);
  session.edit((edited) => resizeMap(edited, { x, y, w: width, h: height }));
}
