import { LIMITS } from "../../../runner/base/limits.ts";
import { button, el } from "../../../runner/web/dom.ts";
import { showDialog } from "../../ui/dialog.ts";
import { NumberField } from "../fields.ts";
import type { Point, Size } from "../geometry.ts";

const SIDES = { min: 1, max: LIMITS.textureSide };
const NAMES = ["Top left", "Top", "Top right", "Left", "Middle", "Right", "Bottom left", "Bottom", "Bottom right"];
const NOTE = "The picture keeps its scale, and stays at this side of the canvas.";
const SHEET_NOTE = " The sheet's sprites are counted from the top left, and do not follow it elsewhere.";

/** Resolves to undefined when the user backs out. */
export function askCanvasSize(now: Size, isInSheet: boolean): Promise<{ size: Size; anchor: Point } | undefined> {
  return new Promise((resolve) => {
    const [width, height] = [new NumberField("Width", now.width, SIDES), new NumberField("Height", now.height, SIDES)];
    const radios = NAMES.map((name, index) =>
      el("input", { type: "radio", name: "anchor", ariaLabel: name, title: name, checked: index === 0 }),
    );
    const anchors = el("div", { className: "anchors", role: "radiogroup", ariaLabel: "Anchor" }, ...radios);
    const form = el(
      "form",
      {},
      el("div", { className: "field-grid" }, width.element, height.element),
      el("div", { className: "anchor-field" }, anchors, el("small", {}, NOTE, isInSheet && SHEET_NOTE)),
      el(
        "footer",
        {},
        button("Cancel", () => dialog.close()),
        el("button", { className: "button primary" }, "Resize"),
      ),
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      dialog.close("resize");
    };
    const dialog = showDialog("Resize the canvas", "question", form);
    dialog.addEventListener("close", () => {
      const index = radios.findIndex(({ checked }) => checked);
      const anchor = { x: (index % 3) / 2, y: Math.floor(index / 3) / 2 };
      resolve(dialog.returnValue ? { size: { width: width.value, height: height.value }, anchor } : undefined);
    });
    const first = form.querySelector("input");
    first?.focus();
    first?.select();
  });
}
