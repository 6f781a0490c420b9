import { type Child, el, keepChildren } from "../../runner/web/dom.ts";

export function toolbar(label: string, ...children: Child[]): HTMLElement {
  return el("div", { className: "asset-toolbar", role: "group", ariaLabel: label }, ...children);
}

export function spacer(): HTMLElement {
  return el("span", { className: "spacer" });
}

export function labelled(label: string, control: HTMLElement): HTMLElement {
  return el("label", { className: "field" }, el("span", {}, label), control);
}

export interface NumberRange {
  readonly min: number;
  readonly max: number;
  /** Whole numbers if absent. */
  readonly fractions?: boolean;
}

/** A number that is always within its range: a value outside it is clamped, and text that is no number is undone. */
export class NumberField {
  readonly element: HTMLElement;
  private readonly input: HTMLInputElement;
  private current = 0;

  constructor(label: string, value: number, { min, max, fractions }: NumberRange, changed?: (value: number) => void) {
    this.input = el("input", { type: "number", min: `${min}`, max: `${max}`, step: fractions ? "any" : "1" });
    this.element = labelled(label, this.input);
    this.value = value;
    this.input.onchange = () => {
      const [before, typed] = [this.current, this.input.valueAsNumber];
      this.value = Number.isNaN(typed) ? before : Math.min(max, Math.max(min, fractions ? typed : Math.round(typed)));
      if (this.current !== before) changed?.(this.current);
    };
  }

  get value(): number {
    return this.current;
  }

  set value(value: number) {
    this.current = value;
    this.input.value = `${value}`;
  }
}

/** A select whose options are texts, known by their index. */
export class Choice {
  readonly element: HTMLSelectElement;
  private readonly options: HTMLOptionElement[] = [];

  constructor(label: string, changed: (indexes: number[]) => void, list?: "single" | "multiple") {
    this.element = el("select", { ariaLabel: label, size: list ? 2 : 0, multiple: list === "multiple" });
    this.element.onchange = () => changed([...this.element.selectedOptions].map((option) => option.index));
  }

  show(texts: readonly string[], selected: readonly number[]): this {
    const chosen = new Set(selected);
    for (const [index, option] of keepChildren(this.element, this.options, texts.length, () =>
      el("option"),
    ).entries()) {
      if (option.text !== texts[index]) option.text = texts[index];
      if (option.selected !== chosen.has(index)) option.selected = chosen.has(index);
    }
    return this;
  }
}
