import { el } from "../../runner/web/dom.ts";
import { readSetting, writeSetting } from "./settings.ts";

export interface SplitterOptions {
  /** Names the pane for screen readers, and its remembered size. */
  readonly name: string;
  readonly pane: HTMLElement;
  /** The edge of the pane that the splitter lies on. */
  readonly edge: "left" | "right" | "top";
  /** The pane's initial share of its parent, in percent. */
  readonly share: number;
}

const [LEAST, MOST, KEY_STEP] = [5, 80, 2];

/** A bar that resizes a pane by pointer or arrow keys. A double click restores the initial size. */
export function splitter({ name, pane, edge, share: initial }: SplitterOptions): HTMLElement {
  const bar = el("div", {
    className: "splitter",
    role: "separator",
    tabIndex: 0,
    ariaLabel: `Resize the ${name}`,
    ariaOrientation: edge === "top" ? "horizontal" : "vertical",
    ariaValueMin: `${LEAST}`,
    ariaValueMax: `${MOST}`,
  });
  const setting = `size.${name}`;
  let share = initial;
  const show = (wanted: number): void => {
    share = Math.min(MOST, Math.max(LEAST, wanted));
    pane.style.flex = `0 1 ${share}%`;
    bar.ariaValueNow = share.toFixed(0);
  };
  const resize = (wanted: number): void => {
    show(wanted);
    writeSetting(setting, `${share}`);
  };
  bar.onpointerdown = (event) => {
    event.preventDefault();
    bar.focus();
    bar.setPointerCapture(event.pointerId);
  };
  bar.onpointermove = ({ pointerId, x, y }) => {
    if (!bar.hasPointerCapture(pointerId) || !pane.parentElement) return;
    const box = pane.parentElement.getBoundingClientRect();
    const across = (edge === "right" ? x - box.left : box.right - x) / box.width;
    resize(100 * (edge === "top" ? (box.bottom - y) / box.height : across));
  };
  bar.onkeydown = ({ key }) => {
    const [grow, shrink] = { left: ["Left", "Right"], right: ["Right", "Left"], top: ["Up", "Down"] }[edge];
    if (key === `Arrow${grow}`) resize(share + KEY_STEP);
    if (key === `Arrow${shrink}`) resize(share - KEY_STEP);
  };
  bar.ondblclick = () => resize(initial);
  show(Number(readSetting(setting)) || initial);
  return bar;
}
