import type { Player } from "../../runner/player/index.ts";
import { el } from "../../runner/web/dom.ts";
import { icon } from "../ui/icons.ts";
import type { Panel } from "../ui/panel-group.ts";
import { type ValueRow, valueRows } from "./value-rows.ts";

const REFRESH_MS = 200;

interface RowView {
  readonly element: HTMLElement;
  readonly value: HTMLElement;
}

/** A live view of what the cart's entry module exports. */
export class ExportsPanel implements Panel {
  readonly title = "Exports";
  private readonly list = el("div");
  private readonly hint = el(
    "p",
    { className: "empty" },
    "What the cart exports is shown here as it changes. Try ",
    el("code", {}, "export const state = { score: 0 }"),
  );
  readonly element = el("div", { className: "panel exports" }, this.list, this.hint);
  /** The rows that the user has toggled. Top-level rows start open, and the others closed. */
  private readonly toggled = new Set<string>();
  private views = new Map<string, RowView>();
  private exports: unknown;
  private isStale = true;

  constructor(private readonly player: Player) {
    for (const event of ["position", "problems", "status"] as const) player.on(event, () => this.shown());
    void this.refreshForever();
  }

  shown(): void {
    this.isStale = true;
  }

  private async refreshForever(): Promise<void> {
    while (true) {
      await new Promise((resolve) => setTimeout(resolve, REFRESH_MS));
      if (!this.isStale || this.element.hidden) continue;
      this.isStale = false;
      // A cart that has just stopped cannot answer, and its last values are the ones worth seeing.
      const exports = await this.player.readExports().catch(() => undefined);
      if (exports !== undefined || this.player.status !== "faulted") this.exports = exports;
      this.render();
    }
  }

  // Rows are kept from one refresh to the next, so that a click or the focus is not lost under the user's hand.
  private render(): void {
    const rows = valueRows(this.exports, (id, depth) => (depth === 0) !== this.toggled.has(id));
    const views = new Map(rows.map((row) => [row.id, this.viewOf(row)]));
    for (const [id, { element }] of this.views) if (!views.has(id)) element.remove();
    for (const [index, { element }] of [...views.values()].entries()) {
      if (this.list.children[index] !== element) this.list.insertBefore(element, this.list.children[index] ?? null);
    }
    this.views = views;
    this.hint.hidden = rows.length > 0;
  }

  private viewOf(row: ValueRow): RowView {
    const view = this.views.get(row.id) ?? this.createView(row);
    view.element.ariaExpanded = row.isOpen === undefined ? null : `${row.isOpen}`;
    view.element.tabIndex = row.isOpen === undefined ? -1 : 0;
    view.value.className = `value ${row.kind}`;
    if (view.value.textContent !== row.text) view.value.textContent = row.text;
    return view;
  }

  private createView({ id, depth, key }: ValueRow): RowView {
    const onclick = (): void => {
      if (!this.toggled.delete(id)) this.toggled.add(id);
      this.render();
    };
    const value = el("span");
    const name = el("span", { className: "key" }, key);
    const element = el("button", { className: "value-row", onclick }, icon("chevron-right"), name, value);
    element.style.setProperty("--depth", `${depth}`);
    return { element, value };
  }
}
