import { LIMITS } from "../../../runner/base/limits.ts";
import { button, el } from "../../../runner/web/dom.ts";
import { countOf } from "../../ui/format.ts";
import { NumberField } from "../fields.ts";
import type { Rect } from "../geometry.ts";
import type { Box, Layout, Mode, SheetEditing } from "./mode.ts";
import { NameField } from "./record-fields.ts";
import { cellsOf, checkName } from "./sheet-edits.ts";

const MAX_CELLS = 4096;

/** Slices the image into sprites of one size, and shows the cuts before they are made. */
export class GridMode implements Mode {
  readonly title = "Grid";
  readonly element: HTMLElement;
  private readonly stem = new NameField((name) => checkName([], name));
  private readonly numbers = {
    w: this.numberField("Width", 16, 1),
    h: this.numberField("Height", 16, 1),
    left: this.numberField("Left", 0, 0),
    top: this.numberField("Top", 0, 0),
    gap: this.numberField("Gap", 0, 0),
  };
  private readonly skipsEmpty = el("input", { type: "checkbox", checked: true, onchange: () => this.editing.render() });
  private readonly sliceButton: HTMLButtonElement;
  private readonly hint = el("small", { role: "status" });
  private cells: readonly Rect[] = [];

  constructor(
    private readonly editing: SheetEditing,
    slice: (cells: readonly Rect[], stem: string) => void,
  ) {
    this.stem.show("tile");
    const onclick = (): void =>
      this.stem.isValid ? slice(this.cells, this.stem.input.value.trim().normalize()) : this.stem.startTyping();
    this.sliceButton = button("", onclick, "primary");
    const numbers = el(
      "div",
      { className: "field-grid" },
      ...Object.values(this.numbers).map((field) => field.element),
    );
    const skip = el("label", { className: "field" }, this.skipsEmpty, "Skip empty cells");
    this.element = el(
      "div",
      { className: "sheet-panel" },
      this.stem.element,
      numbers,
      skip,
      this.sliceButton,
      this.hint,
    );
  }

  render(): Layout {
    const { sheet, image, pictures } = this.editing;
    const { w, h, left, top, gap } = this.numbers;
    const grid = { w: w.value, h: h.value, left: left.value, top: top.value, gap: gap.value };
    const sprites = sheet.sprites.filter((sprite) => sprite.image === image);
    const keyOf = (rect: Rect): string => [rect.x, rect.y, rect.w, rect.h].join();
    const [cut, cells]: [Set<string>, Rect[]] = [new Set(sprites.map(keyOf)), []];
    for (const cell of cellsOf(pictures.get(image).image, { ...grid, skipsEmpty: this.skipsEmpty.checked })) {
      if (!cut.has(keyOf(cell)) && cells.push(cell) > MAX_CELLS) break;
    }
    const isTooFine = cells.length > MAX_CELLS;
    this.cells = isTooFine ? [] : cells;
    this.sliceButton.disabled = this.cells.length === 0;
    this.sliceButton.textContent = `Slice into ${countOf(this.cells.length, "sprite")}`;
    this.hint.textContent = isTooFine
      ? `That would be over ${MAX_CELLS} sprites. Make the cells larger.`
      : "Type the size of a cell, or drag out the first one. Cells that are sprites already are skipped.";
    const boxes = (rects: readonly Rect[], look: Box["look"]): Box[] => rects.map((rect) => ({ rect, look }));
    return {
      boxes: [...boxes(sprites, "faint"), ...boxes(this.cells, "plain")],
      draw: (first) => {
        [left.value, top.value, w.value, h.value] = [first.x, first.y, first.w, first.h];
        this.editing.render();
      },
    };
  }

  private numberField(label: string, value: number, min: number): NumberField {
    return new NumberField(label, value, { min, max: LIMITS.textureSide }, () => this.editing.render());
  }
}
