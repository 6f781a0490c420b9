import { findPath } from "../../../../runner/base/paths.ts";
import { resolveLink } from "../../../../runner/formats/documents/linked-files.ts";
import { el } from "../../../../runner/web/dom.ts";
import { confirmAction, type MenuItem, showMenu } from "../../../ui/dialog.ts";
import { iconButton } from "../../../ui/icons.ts";
import type { ProjectAccess } from "../../asset-view.ts";
import { Choice } from "../../fields.ts";
import { removeTileset } from "../edits/tilesets.ts";
import type { MapState } from "../map-state.ts";
import { textIn } from "../syntax/part.ts";
import { askForTileset } from "./dialogs.ts";

function commandsFor(state: MapState, project: ProjectAccess): MenuItem[] {
  const { tileset } = state;
  const add = { label: "Add a tileset…", icon: "add", run: () => askForTileset(state, project) };
  if (!tileset) return [add];
  const link = tileset.part ? textIn(tileset.part, "image") : "";
  const paint = (): void => {
    const path = resolveLink(tileset.path, link);
    project.open(findPath(project.files(), path, () => {}) ?? path);
  };
  const remove = async (): Promise<void> => {
    const question = `Take "${tileset.model.name}" out of this map, with all its tiles that have been placed?`;
    if (!(await confirmAction("Remove the tileset", question, "Remove"))) return;
    state.session.edit((document) => state.tileset && removeTileset(document, state.tileset));
  };
  return [
    ...(link ? [{ label: "Paint its image", icon: "edit", run: paint }] : []),
    add,
    { label: "Remove the tileset…", icon: "trash", run: remove },
  ];
}

/** Chooses among the map's tilesets, and adds and removes them. */
export function tilesetBar(state: MapState, project: ProjectAccess): HTMLElement {
  const choice = new Choice("Tileset", ([index]) => state.showTileset(index));
  const more = iconButton("ellipsis", "Tileset commands", () => showMenu(more, [commandsFor(state, project)]));
  const render = (): void => {
    const names = state.document.tilesets.map(({ model, path }) => model.name || path);
    choice.show(names.length > 0 ? names : ["No tileset yet"], [state.chosen.tileset]).element.disabled =
      names.length === 0;
  };
  state.changed.listen(render);
  render();
  return el("div", { className: "tileset-bar" }, choice.element, more);
}
