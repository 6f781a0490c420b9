import { el, fill } from "../../../../runner/web/dom.ts";
import { iconButton } from "../../../ui/icons.ts";
import { clamp } from "../../geometry.ts";
import type { PropertyValue } from "../edits/properties.ts";
import { orSay } from "../or-say.ts";

export interface Row {
  readonly label: string;
  /** "lines" is text that may have several, and "fixed" is only shown. */
  readonly kind: "text" | "lines" | "whole" | "number" | "flag" | "colour" | "choice" | "fixed";
  readonly value: PropertyValue;
  /** For a choice, each option's text by its value. */
  readonly options?: Readonly<Record<string, string>>;
  readonly range?: readonly [least: number, most: number];
  /** Whether the value comes from a template or a tile. */
  readonly isInherited?: boolean;
  set?(value: PropertyValue): void;
  remove?(): void;
}

export interface Section {
  readonly title: string;
  readonly rows: readonly Row[];
  readonly action?: { readonly icon: string; readonly label: string; run(): unknown };
}

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

const INPUT_TYPES = {
  whole: "number",
  number: "number",
  flag: "checkbox",
  colour: "color",
  text: "text",
  fixed: "text",
};

function controlFor({ kind, options = {} }: Row): Control {
  if (kind === "choice")
    return el("select", {}, ...Object.entries(options).map(([value, text]) => el("option", { value }, text)));
  if (kind !== "lines")
    return el("input", {
      type: INPUT_TYPES[kind],
      readOnly: kind === "fixed",
      spellcheck: false,
      ...(kind === "number" && { step: "any" }),
    });
  const area = el("textarea", { rows: 1, spellcheck: false, title: "Shift+Enter starts a new line" });
  area.onkeydown = (event) => {
    // Undo is the text's own here, as it is in a one-line field.
    if (event.key.toLowerCase() === "z") event.stopPropagation();
    if (event.key !== "Enter" || event.shiftKey) return;
    event.preventDefault();
    area.dispatchEvent(new Event("change"));
  };
  return area;
}

/** Undefined if what was typed is no number. */
function valueIn(
  control: Control,
  { kind, range = [-Number.MAX_VALUE, Number.MAX_VALUE] }: Row,
): PropertyValue | undefined {
  if (!(control instanceof HTMLInputElement) || kind === "text" || kind === "colour") return control.value;
  if (kind === "flag") return control.checked;
  const typed = control.valueAsNumber;
  return Number.isNaN(typed) ? undefined : clamp(kind === "whole" ? Math.round(typed) : typed, ...range);
}

/** Rows of labelled fields. While the rows stay the same only their values change, so that none loses the focus. */
export class Form {
  readonly element = el("div", { className: "map-form" });
  private sections: readonly Section[] = [];
  private controls: Control[] = [];
  private shape = "";

  show(sections: readonly Section[]): void {
    const describe = ({ label, kind, options, remove }: Row): unknown => [label, kind, options, Boolean(remove)];
    const shape = JSON.stringify(sections.map(({ title, rows, action }) => [title, action?.label, rows.map(describe)]));
    this.sections = sections;
    if (shape !== this.shape) this.build();
    this.shape = shape;
    for (const [index, { value, kind, isInherited }] of this.rows.entries()) {
      const control = this.controls[index];
      if (kind === "flag" && control instanceof HTMLInputElement) control.checked = value === true;
      else if (control.value !== `${value}`) control.value = `${value}`;
      if (control instanceof HTMLTextAreaElement) control.rows = control.value.split("\n").length;
      control.classList.toggle("inherited", isInherited === true);
    }
  }

  private get rows(): Row[] {
    return this.sections.flatMap(({ rows }) => rows);
  }

  private build(): void {
    // A field that is taken away while it is typed in must not write to the row that takes its place.
    for (const control of this.controls) control.onchange = null;
    this.controls = [];
    const parts = this.sections.flatMap(({ title, rows, action }, index) => {
      const run = (): unknown => orSay(() => this.sections[index].action?.run());
      const header = el("header", {}, el("h3", {}, title), action && iconButton(action.icon, action.label, run));
      return [title !== "" && header, ...rows.map((row) => this.buildRow(row))];
    });
    fill(this.element, ...parts);
  }

  private buildRow(first: Row): HTMLElement {
    const control = controlFor(first);
    const index = this.controls.push(control) - 1;
    control.ariaLabel = first.label;
    control.onchange = () => {
      const row = this.rows[index];
      const value = valueIn(control, row);
      if (value !== undefined && value !== row.value) orSay(() => row.set?.(value));
      this.show(this.sections);
    };
    const remove =
      first.remove && iconButton("close", `Remove ${first.label}`, () => orSay(() => this.rows[index].remove?.()));
    return el(
      "div",
      { className: "row" },
      el("label", {}, el("span", { title: first.label }, first.label), control),
      remove,
    );
  }
}
