import { messageOf } from "../../../runner/base/errors.ts";
import { needsShaping } from "../../../runner/formats/typesetting/complex-text.ts";
import { el, fill } from "../../../runner/web/dom.ts";
import { toolbar } from "../fields.ts";

const SAMPLE = "Sphinx of black quartz, judge my vow! 0123456789";
const UNSHAPED = "This preview shows each character alone. In a cart, an smTTFont joins and orders them.";
const MAX_CHARACTERS = 100;
/** Longer lines are cut off here, as browsers refuse a canvas much wider. */
export const MAX_LINE_PIXELS = 8192;

export interface SpecimenFont {
  /** The name of each size, and what draws a line at it. */
  readonly sizes: readonly { readonly label: string; draw(codePoints: readonly number[]): HTMLElement }[];
  has(codePoint: number): boolean;
}

/** A text of the user's choosing, in a font at several sizes. */
export class Specimen {
  private readonly text = el("input", {
    type: "text",
    ariaLabel: "Sample text",
    value: SAMPLE,
    maxLength: MAX_CHARACTERS,
  });
  private readonly lines = el("div", { className: "specimen" });
  readonly element: HTMLElement;
  private font: SpecimenFont | undefined;

  constructor({ tools, below }: { tools?: HTMLElement; below?: HTMLElement }) {
    this.text.dataset.main = "";
    this.text.spellcheck = false;
    this.text.oninput = () => this.render();
    const page = el("div", { className: "asset-page" }, this.lines, below);
    this.element = el("div", { className: "asset-tool" }, toolbar("Sample", this.text, tools), page);
  }

  show(font: SpecimenFont): void {
    this.font = font;
    this.render();
  }

  private render(): void {
    const { font } = this;
    if (!font) return;
    const codePoints = [...this.text.value].map((character) => character.codePointAt(0) ?? 0);
    const missing = String.fromCodePoint(...new Set(codePoints.filter((codePoint) => !font.has(codePoint))));
    try {
      const rows = font.sizes.map(({ label, draw }) => {
        const line = Object.assign(draw(codePoints), { role: "img", ariaLabel: `The sample at ${label}` });
        return el("div", {}, el("small", {}, label), line);
      });
      fill(
        this.lines,
        missing.trim() !== "" && el("p", { role: "status" }, `Not in this font: ${missing}`),
        needsShaping(this.text.value) && el("p", {}, UNSHAPED),
        ...rows,
      );
    } catch (error) {
      fill(this.lines, el("p", { className: "problem-text", role: "alert" }, messageOf(error)));
    }
  }
}
