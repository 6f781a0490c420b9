import { button, el, fill } from "../../../../runner/web/dom.ts";
import { askText } from "../../../ui/dialog.ts";
import { attempt } from "../../../ui/notices.ts";
import type { Panel } from "../../../ui/panel-group.ts";
import { Choice, labelled } from "../../fields.ts";
import type { MapState } from "../map-state.ts";
import { addColour, addWangSet, removeColour, type WangSet, type WangType } from "../terrain/wang-sets.ts";
import { thumbnail } from "../view/drawing.ts";
import { Form, type Section } from "./form.ts";

const KINDS: readonly (readonly [WangType, string])[] = [
  ["corner", "Corners: patches of grass, sand or water"],
  ["edge", "Sides: platforms, roads, fences"],
  ["mixed", "Both: walls and caves, with up to 47 tiles"],
];
const SIDES_HELP = "Mark where each tile meets more of it. Click the middle of the tile for a cell on its own.";
const HELP = { corner: "Mark each tile's corners that lie in this terrain.", edge: SIDES_HELP, mixed: SIDES_HELP };

/** The tile that stands for a colour: the one that the set names, or else that with the most of it. */
function tileFor({ colours, marks, tileset }: WangSet, colour: number): number {
  const count = (id: number): number => marks.get(id)?.filter((each) => each === colour).length ?? 0;
  const fullest = [...marks.keys()].reduce((best, id) => (count(id) > count(best) ? id : best), -1);
  const id = colours[colour - 1].tile >= 0 ? colours[colour - 1].tile : fullest;
  return id < 0 ? 0 : tileset.model.first + id;
}

/** The list of terrains: all of the map's to paint with, or those of one tileset to define. */
export class TerrainPanel implements Panel {
  readonly title = "Terrain";
  private readonly list = el("div", { className: "map-list", role: "radiogroup", ariaLabel: "Terrains" });
  private readonly help = el("p", { className: "map-help" });
  private readonly form = new Form();
  readonly element: HTMLElement;
  private rows: { row: HTMLElement; set: number; colour: number }[] = [];
  private listed = "";

  /** With `define`, it is for painting, and that leads to where terrain is defined. */
  constructor(
    private readonly state: MapState,
    private readonly define?: () => void,
  ) {
    const action = button(
      define ? "Define terrain" : "New terrain…",
      define ?? (() => void attempt(() => this.add())),
      "small",
    );
    this.element = el("div", { className: "map-panel scrolls" }, this.list, this.help, action, this.form.element);
    state.changed.listen(() => this.element.hidden || this.shown());
  }

  shown(): void {
    const { wangSets, tileset, chosen, document } = this.state;
    const sets = wangSets.filter((set) => this.define || set.tileset === tileset);
    const entries = sets.map((set) => ({
      heading: set.colours.length > 1 || sets.length > 1 ? set.name : "",
      set: wangSets.indexOf(set),
      colours: set.colours.map(({ name, color }, at) => ({ name, color, tile: tileFor(set, at + 1) })),
    }));
    const listed = JSON.stringify(entries);
    if (listed !== this.listed) {
      this.rows = [];
      const parts = entries.flatMap(({ heading, set, colours }) => [
        heading !== "" && heading !== colours[0].name && el("h3", {}, heading),
        ...colours.map((colour, at) => this.makeRow(colour, set, at + 1)),
      ]);
      fill(this.list, ...parts);
    }
    this.listed = listed;
    for (const { row, set, colour } of this.rows) {
      row.ariaChecked = `${chosen.terrain?.set === set && chosen.terrain.colour === colour}`;
      thumbnail(document, tileFor(wangSets[set], colour), row.querySelector("canvas") ?? undefined);
    }
    const terrain = !this.define && this.state.terrain?.set.tileset === tileset ? this.state.terrain : undefined;
    const none = "Terrain picks tiles for you, so that their edges join up.";
    this.help.textContent = sets.length === 0 ? none : terrain ? HELP[terrain.set.type] : "";
    this.form.show(terrain ? this.sections(terrain.set, terrain.colour) : []);
  }

  private makeRow({ name, color }: { name: string; color: string }, set: number, colour: number): HTMLElement {
    const terrain = { set, colour };
    const onclick = (): void => this.state.takeUp({ terrain });
    const swatch = el("span", { className: "dot" });
    swatch.style.background = color;
    const row = el(
      "button",
      { role: "radio", onclick },
      el("canvas"),
      el("span", { className: "name" }, name || "(no name)"),
      swatch,
    );
    this.rows.push({ row, set, colour });
    return row;
  }

  private sections(set: WangSet, colour: number): Section[] {
    const [part, { name, color }, { session }] = [
      set.part?.list("colors")[colour - 1],
      set.colours[colour - 1],
      this.state,
    ];
    if (!part) return [];
    const remove = (): void => {
      session.edit(() => removeColour(set, colour));
      this.state.choose({ terrain: undefined });
    };
    return [
      {
        title: "This terrain",
        action: { icon: "trash", label: "Delete the terrain", run: remove },
        rows: [
          { label: "Name", kind: "text", value: name, set: (value) => session.edit(() => part.set("name", value)) },
          {
            label: "Marks",
            kind: "colour",
            value: color,
            set: (value) => session.edit(() => part.set("color", value)),
          },
        ],
      },
    ];
  }

  private async add(): Promise<void> {
    const { state } = this;
    const ownSets = (): WangSet[] => state.wangSets.filter((set) => set.tileset === state.tileset && set.part);
    const beside = ownSets().map(({ name }) => `As ${name}, with tiles that lead into it`);
    const kind = new Choice("Joins at", () => {}).show([...KINDS.map(([, text]) => text), ...beside], [0]);
    const details = el("div", { className: "details" }, labelled("Joins at", kind.element));
    const name = await askText({ title: "New terrain", label: "Name", value: "ground", action: "Add", details });
    const [{ tileset }, index] = [state, kind.element.selectedIndex];
    if (!name || !tileset) return;
    const joined = index < KINDS.length ? undefined : ownSets()[index - KINDS.length]?.part;
    state.session.edit(() => (joined ? addColour(joined, name) : addWangSet(tileset, name, KINDS[index][0])));
    const set = ownSets().findLast(({ part }) => !joined || part === joined);
    if (set) state.takeUp({ terrain: { set: state.wangSets.indexOf(set), colour: set.colours.length } });
  }
}
