import type { Row, RowsRequest, ValueRow, Viewpoint } from "../../runner/player/index.ts";
import { el, fill } from "../../runner/web/dom.ts";
import { icon, iconButton } from "../ui/icons.ts";
import type { Marks } from "./marks.ts";
import type { DebugSession } from "./session.ts";

export interface TreeOptions {
  readonly session: DebugSession;
  readonly marks: Marks;
  viewpoint(): Viewpoint;
  /** The user wants other rows. */
  refresh(): void;
}

interface View {
  readonly element: HTMLElement;
  update(row: Row): void;
}

type Pages = Extract<Row, { kind: "pages" }>;

const PAGE = 50;

/** A tree of a cart's values, with its filter and its field for expressions. What is open stays so from one moment to the next. */
export class ValueTree {
  private readonly list = el("div", { className: "value-rows" });
  private readonly filter = el("input", {
    type: "search",
    placeholder: "Filter",
    ariaLabel: "Filter by name or value",
    spellcheck: false,
  });
  private readonly expression = el("input", {
    type: "text",
    placeholder: "Evaluate and watch…",
    ariaLabel: "Expression to evaluate and watch",
    spellcheck: false,
  });
  readonly element = el(
    "div",
    { className: "value-tree" },
    el("div", { className: "value-fields" }, this.expression, this.filter),
    this.list,
  );
  private readonly open: Record<string, boolean> = {};
  private readonly starts: Record<string, number> = {};
  private views = new Map<string, View>();

  constructor(private readonly options: TreeOptions) {
    this.filter.oninput = options.refresh;
    this.expression.onkeydown = ({ key }) => {
      const text = this.expression.value.trim();
      if (key !== "Enter" || !text) return;
      this.expression.value = "";
      this.list.scrollTop = 0;
      options.marks.setWatched(text, true);
    };
    options.marks.changed.listen(options.refresh);
  }

  get request(): RowsRequest {
    return { watches: this.options.marks.watches, open: this.open, starts: this.starts, filter: this.filter.value };
  }

  // Rows are kept from one refresh to the next, so that a click or the focus is not lost under the user's hand.
  show(rows: readonly Row[]): void {
    const views = new Map(rows.map((row) => [row.id, this.views.get(row.id) ?? this.createView(row)]));
    for (const row of rows) views.get(row.id)?.update(row);
    for (const [id, { element }] of this.views) if (!views.has(id)) element.remove();
    for (const [index, { element }] of [...views.values()].entries())
      if (this.list.children[index] !== element) this.list.insertBefore(element, this.list.children[index] ?? null);
    this.views = views;
  }

  private createView(row: Row): View {
    if (row.kind === "value") return this.valueView(row);
    if (row.kind === "pages") return this.pagesView(row);
    const element = el("h3", { className: "value-heading" });
    return { element, update: (next) => next.kind === "heading" && fill(element, next.text) };
  }

  private pagesView(first: Pages): View {
    let row = first;
    const goTo = (start: number): void => {
      this.starts[row.of] = Math.max(0, Math.min(Math.floor(start) || 0, row.total - 1));
      this.options.refresh();
    };
    const start = el("input", {
      type: "number",
      min: "0",
      ariaLabel: "First item to show",
      onchange: () => goTo(start.valueAsNumber),
    });
    const rest = el("span");
    const previous = iconButton("chevron-left", "Previous items", () => goTo(row.start - PAGE));
    const next = iconButton("chevron-right", "Next items", () => goTo(row.end));
    const element = el("div", { className: "value-pages" }, previous, start, rest, next);
    element.style.setProperty("--depth", `${row.depth}`);
    const update = (latest: Row): void => {
      if (latest.kind === "pages") row = latest;
      if (document.activeElement !== start) start.value = `${row.start}`;
      rest.textContent = `to ${row.end - 1} of ${row.total}`;
      [previous.disabled, next.disabled] = [row.start === 0, row.end === row.total];
    };
    return { element, update };
  }

  private valueView(first: ValueRow): View {
    let row = first;
    const [key, value, actions] = [
      el("span", { className: "key" }),
      el("span"),
      el("span", { className: "value-actions" }),
    ];
    const toggle = (): void => {
      if (row.isOpen === undefined) return;
      this.open[row.id] = !row.isOpen;
      this.options.refresh();
    };
    const face = el(
      "button",
      {
        className: "value-face",
        onclick: toggle,
        ondblclick: () => row.isOpen === undefined && row.isStored && this.edit(row, face),
      },
      icon("chevron-right"),
      key,
      value,
    );
    const element = el("div", { className: "value-row" }, face, actions);
    // Buttons for every row would slow each refresh, so a row gets its own when the pointer or the focus comes.
    let offered: string | undefined;
    const offer = (): void => {
      const wanted = `${row.isStored} ${row.text === "NaN"}`;
      if (offered !== wanted) fill(actions, ...this.actionsFor(() => row, face));
      offered = wanted;
    };
    element.onpointerenter = face.onfocus = offer;
    element.style.setProperty("--depth", `${row.depth}`);
    const update = (latest: Row): void => {
      if (latest.kind === "value") row = latest;
      face.ariaExpanded = row.isOpen === undefined ? null : `${row.isOpen}`;
      value.className = `value ${row.text === "NaN" ? "error" : row.type}`;
      if (key.textContent !== row.label) key.textContent = row.label;
      if (value.textContent !== row.text) value.textContent = face.title = row.text;
      if (offered) offer();
    };
    return { element, update };
  }

  private actionsFor(rowNow: () => ValueRow, face: HTMLElement): (HTMLElement | false)[] {
    const { session, marks, viewpoint } = this.options;
    const { isStored, isWatch, text } = rowNow();
    const trace = (write: "write" | "NaN") => (): unknown =>
      session.goToWrite(viewpoint(), rowNow().path, rowNow().expression, write);
    return [
      isStored && text === "NaN" && iconButton("bug", "Where did this become NaN?", trace("NaN")),
      isStored && iconButton("history", "Who changed this?", trace("write")),
      isStored && iconButton("edit", "Change the value", () => this.edit(rowNow(), face)),
      iconButton(isWatch ? "close" : "pin", isWatch ? "Stop watching" : "Pin as a watch", () =>
        marks.setWatched(rowNow().expression, !isWatch),
      ),
    ];
  }

  private edit({ path, text, type, expression }: ValueRow, face: HTMLElement): void {
    const value = type === "object" || type === "function" ? "" : text;
    const input = el("input", {
      type: "text",
      value,
      className: "value-input",
      ariaLabel: `New value of ${expression}`,
      spellcheck: false,
    });
    input.onblur = () => input.remove();
    input.onkeydown = ({ key }) => {
      if (key === "Enter" && input.value.trim())
        void this.options.session.change(this.options.viewpoint(), path, input.value).then(this.options.refresh);
      if (key === "Enter" || key === "Escape") face.focus();
    };
    face.after(input);
    input.select();
  }
}
