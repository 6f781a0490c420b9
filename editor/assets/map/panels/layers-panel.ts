import { el, keepChildren } from "../../../../runner/web/dom.ts";
import { kindOf } from "../../../project/file-kinds.ts";
import { askText, type MenuItem, showMenu } from "../../../ui/dialog.ts";
import { icon, iconButton, setIconButton } from "../../../ui/icons.ts";
import { attempt } from "../../../ui/notices.ts";
import { showQuickPick } from "../../../ui/quick-pick.ts";
import type { ProjectAccess } from "../../asset-view.ts";
import type { EditedLayer } from "../document/map-document.ts";
import { addLayer, duplicateLayer, type LayerType, moveLayer } from "../edits/layers.ts";
import { linkTo } from "../edits/tilesets.ts";
import type { MapState } from "../map-state.ts";
import { orSay } from "../or-say.ts";
import { withGroups } from "../placing.ts";
import { flagIn, type Values } from "../syntax/part.ts";
import { isShown } from "../view/map-overlays.ts";

const ICONS = { tiles: "table", objects: "location", image: "file-media", group: "folder", intGrid: "table" };

/** The list of layers, with the front one at the top. */
export class LayersPanel {
  private readonly list = el("div", { className: "map-list", role: "listbox", ariaLabel: "Layers" });
  readonly element: HTMLElement;
  private readonly rows: HTMLElement[] = [];
  /** The index of each row's layer. */
  private order: number[] = [];

  constructor(
    private readonly state: MapState,
    private readonly project: ProjectAccess,
  ) {
    const add = iconButton("add", "Add a layer", () => showMenu(add, [this.additions()]));
    const more = iconButton("ellipsis", "Layer commands", () => showMenu(more, this.commands()));
    const header = el("header", { className: "pane-header" }, el("h2", {}, "Layers"), add, more);
    this.element = el("section", { className: "map-layers" }, header, this.list);
    this.list.onkeydown = (event) => this.onKey(event);
    state.changed.listen(() => this.render());
    this.render();
  }

  private render(): void {
    const { document, chosen } = this.state;
    const inside = (parent: number): number[] =>
      document.layers
        .flatMap(({ model }, index) => (model.parent === parent ? index : []))
        .reverse()
        .flatMap((index) => [index, ...(document.layers[index].model.data.kind === "group" ? inside(index) : [])]);
    this.order = inside(-1);
    for (const [at, row] of keepChildren(this.list, this.rows, this.order.length, (at) => this.makeRow(at)).entries()) {
      const layer = document.layers[this.order[at]];
      const { data, look } = layer.model;
      const [kind, name, lock, eye] = row.children;
      const isChosen = this.order[at] === chosen.layer;
      if (isChosen && row.ariaSelected !== "true")
        requestAnimationFrame(() => row.scrollIntoView({ block: "nearest" }));
      Object.assign(row, { ariaSelected: `${isChosen}`, tabIndex: isChosen ? 0 : -1, ariaLabel: data.name });
      row.style.setProperty("--depth", `${withGroups(document.map, layer.model).length - 1}`);
      row.classList.toggle("faded", !isShown(document, layer));
      kind.className = `codicon codicon-${ICONS[data.kind]}`;
      name.textContent = data.name || "(no name)";
      lock.toggleAttribute("hidden", !flagIn(layer.part, "locked"));
      if (eye instanceof HTMLButtonElement)
        setIconButton(eye, look.visible ? "eye" : "eye-closed", `${look.visible ? "Hide" : "Show"} ${data.name}`);
    }
  }

  private makeRow(at: number): HTMLElement {
    const choose = (): void => this.state.showLayer(this.order[at]);
    const eye = iconButton("eye", "", (event) => {
      event.stopPropagation();
      this.toggle(this.state.document.layers[this.order[at]], "visible", true);
    });
    eye.ondblclick = (event) => event.stopPropagation();
    eye.tabIndex = -1;
    const oncontextmenu = (event: MouseEvent): void => {
      event.preventDefault();
      choose();
      showMenu(event, this.commands());
    };
    const ondblclick = (): Promise<void> => attempt(() => this.rename());
    return el(
      "div",
      { role: "option", onclick: choose, ondblclick, oncontextmenu },
      icon(""),
      el("span", { className: "name" }),
      icon("lock-small"),
      eye,
    );
  }

  private toggle({ part }: EditedLayer, key: string, fallback: boolean): void {
    orSay(() => this.state.session.edit(() => part.set(key, !flagIn(part, key, fallback))));
  }

  private additions(): MenuItem[] {
    const { state } = this;
    const add = (type: LayerType, more?: Values): void =>
      state.editLayers((document) => addLayer(document, type, state.layer, more));
    const images = [...this.project.files().keys()].filter((path) => kindOf(path) === "image");
    const choices = images.map((path) => ({
      label: path,
      icon: ICONS.image,
      run: () => add("imagelayer", { image: linkTo(state.document.path, path) }),
    }));
    return [
      { label: "Tile layer", icon: ICONS.tiles, run: () => add("tilelayer") },
      { label: "Object layer", icon: ICONS.objects, run: () => add("objectgroup") },
      { label: "Image layer…", icon: ICONS.image, run: () => showQuickPick("The layer's image", choices) },
      { label: "Group", icon: ICONS.group, run: () => add("group") },
    ];
  }

  private commands(): MenuItem[][] {
    const { state } = this;
    const { layer } = state;
    if (!layer) return [this.additions()];
    const isLocked = flagIn(layer.part, "locked");
    return [
      [
        { label: "Bring forward", icon: "arrow-up", hint: "Alt+↑", run: () => this.move(1) },
        { label: "Send back", icon: "arrow-down", hint: "Alt+↓", run: () => this.move(-1) },
      ],
      [
        { label: "Rename…", icon: "edit", hint: "F2", run: () => this.rename() },
        {
          label: layer.model.look.visible ? "Hide" : "Show",
          icon: "eye",
          hint: "Space",
          run: () => this.toggle(layer, "visible", true),
        },
        {
          label: isLocked ? "Unlock" : "Lock",
          icon: isLocked ? "unlock" : "lock",
          run: () => this.toggle(layer, "locked", false),
        },
        {
          label: "Duplicate",
          icon: "files",
          run: () => state.editLayers((document) => duplicateLayer(document, layer)),
        },
        { label: "Delete", icon: "trash", run: () => this.remove(layer) },
      ],
    ];
  }

  private remove({ owner, part }: EditedLayer): void {
    this.state.session.edit(() => owner.remove("layers", part));
    this.state.choose({ objects: [] });
  }

  private move(step: 1 | -1): void {
    const { layer } = this.state;
    if (!layer) return;
    this.state.editLayers((document) => {
      moveLayer(document, layer, step);
      return layer.part;
    });
  }

  private async rename(): Promise<void> {
    const value = this.state.layer?.model.data.name ?? "";
    const name = await askText({ title: "Rename the layer", label: "Name", value, action: "Rename" });
    if (name) this.state.session.edit(() => this.state.layer?.part.set("name", name));
  }

  private onKey(event: KeyboardEvent): void {
    const { state, order } = this;
    const step = event.key === "ArrowUp" ? 1 : event.key === "ArrowDown" ? -1 : 0;
    if (event.key === "F2") void attempt(() => this.rename());
    else if (event.key === " " && state.layer) this.toggle(state.layer, "visible", true);
    else if (step === 0) return;
    else if (event.altKey) orSay(() => this.move(step));
    else state.showLayer(order[order.indexOf(state.chosen.layer) - step] ?? state.chosen.layer);
    event.preventDefault();
    if (step !== 0) this.rows[this.order.indexOf(state.chosen.layer)]?.focus();
  }
}
