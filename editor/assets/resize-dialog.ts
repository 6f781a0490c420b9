import { el } from "../../runner/web/dom.ts";
import { askToGoOn } from "../ui/dialog.ts";
import { NumberField, type NumberRange } from "./fields.ts";
import type { Point, Size } from "./geometry.ts";

export interface SizeQuestion {
  readonly title: string;
  readonly labels: readonly [width: string, height: string];
  readonly now: Size;
  readonly range: NumberRange;
  /** Says what the anchor does. */
  readonly note: string;
}

const NAMES = ["Top left", "Top", "Top right", "Left", "Middle", "Right", "Bottom left", "Bottom", "Bottom right"];

/** Resolves to undefined when the user backs out. The anchor is 0, 0.5 or 1 each way. */
export async function askSize({
  title,
  labels,
  now,
  range,
  note,
}: SizeQuestion): Promise<{ size: Size; anchor: Point } | undefined> {
  const [width, height] = [new NumberField(labels[0], now.width, range), new NumberField(labels[1], now.height, range)];
  const radios = NAMES.map((name, index) =>
    el("input", { type: "radio", name: "anchor", ariaLabel: name, title: name, checked: index === 0 }),
  );
  const anchors = el("div", { className: "anchors", role: "radiogroup", ariaLabel: "Anchor" }, ...radios);
  const fields = [
    el("div", { className: "field-grid" }, width.element, height.element),
    el("div", { className: "anchor-field" }, anchors, el("small", {}, note)),
  ];
  if (!(await askToGoOn(title, "Resize", ...fields))) return undefined;
  const index = radios.findIndex(({ checked }) => checked);
  const anchor = { x: (index % 3) / 2, y: Math.floor(index / 3) / 2 };
  return { size: { width: width.value, height: height.value }, anchor };
}
