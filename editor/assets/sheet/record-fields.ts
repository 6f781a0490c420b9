import { LIMITS } from "../../../runner/base/limits.ts";
import { el } from "../../../runner/web/dom.ts";
import { labelled, NumberField } from "../fields.ts";
import type { Rect } from "../geometry.ts";

const KEYS = ["x", "y", "w", "h"] as const;
const RANGE = { min: -2 * LIMITS.textureSide, max: 2 * LIMITS.textureSide, fractions: true };

export class RectFields {
  readonly element: HTMLElement;
  private readonly fields: readonly NumberField[];

  constructor(changed: (changes: Partial<Rect>, gesture: string) => void) {
    this.fields = KEYS.map(
      (key) => new NumberField(key.toUpperCase(), 0, RANGE, (value) => changed({ [key]: value }, key)),
    );
    this.element = el("div", { className: "field-grid" }, ...this.fields.map((field) => field.element));
  }

  show(rect: Rect): void {
    for (const [index, key] of KEYS.entries()) this.fields[index].value = rect[key];
  }
}

export class NameField {
  readonly input = el("input", { type: "text", spellcheck: false, autocomplete: "off" });
  private readonly problem = el("p", { className: "problem-text", role: "alert" });
  readonly element = el("div", {}, labelled("Name", this.input), this.problem);

  /** `use` takes a name, or says why it cannot. */
  constructor(use: (name: string) => string | undefined) {
    this.input.onchange = () => {
      this.problem.textContent = use(this.input.value.trim().normalize()) ?? "";
    };
  }

  get isValid(): boolean {
    return this.problem.textContent === "";
  }

  show(name: string): void {
    this.input.value = name;
    this.problem.textContent = "";
  }

  startTyping(): void {
    this.input.focus();
    this.input.select();
  }
}
