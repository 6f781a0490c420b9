import { messageOf } from "../../../../runner/base/errors.ts";
import { button, el } from "../../../../runner/web/dom.ts";
import { icon } from "../../../ui/icons.ts";
import type { MapDocument } from "../document/map-document.ts";
import { adjustTileset, needsAdjusting } from "../edits/tilesets.ts";
import type { MapState } from "../map-state.ts";
import { orSay } from "../or-say.ts";

const MOST_SHOWN = 2;

/** Why a game could not load the map, though it can be edited. */
function faultIn({ layers, map }: MapDocument): string | undefined {
  for (const { cells } of layers) {
    for (const tile of cells?.used ?? []) {
      const fault = map.tilesets.faultOf(tile);
      if (fault && cells?.holds(tile)) return `A game cannot load this map: ${messageOf(fault)}`;
    }
  }
  return undefined;
}

/** A banner for what is wrong with the map, with a way to mend a tileset whose image was resized. */
export function warningBanner(state: MapState): HTMLElement {
  const text = el("p");
  const adjust = button("Adjust", () => orSay(adjustFirst), "small");
  const element = el("div", { className: "banner", role: "note" }, icon("warning"), text, adjust);

  function adjustFirst(): void {
    state.session.edit((document) => {
      const tileset = document.tilesets.find((each) => needsAdjusting(document, each));
      if (tileset) adjustTileset(document, tileset);
    });
  }

  function render(): void {
    const { document } = state;
    const resized = document.tilesets.find((each) => needsAdjusting(document, each));
    const warnings = [faultIn(document) ?? [], document.warnings].flat().slice(0, MOST_SHOWN);
    const others = resized?.path === document.path ? "" : " Other maps that use this tileset are not adjusted.";
    text.textContent = resized
      ? `The image of "${resized.model.name}" has another size now, which mixes up the tiles.${others}`
      : warnings.join(". ");
    [element.hidden, adjust.hidden] = [text.textContent === "", !resized];
  }

  state.session.changed.listen(render);
  state.session.saved.listen(render);
  render();
  return element;
}
