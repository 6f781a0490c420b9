import { el } from "../../runner/web/dom.ts";
import { readSetting, writeSetting } from "./settings.ts";

/** The arrow keys that grow and shrink a pane, by the edge of it that the bar lies on. */
const KEYS = {
  left: ["Left", "Right"],
  right: ["Right", "Left"],
  top: ["Up", "Down"],
  bottom: ["Down", "Up"],
} as const;

export interface DividerActions {
  drag(pointer: PointerEvent): void;
  /** 1 to grow the pane, and -1 to shrink it. */
  step(direction: number): void;
  reset(): void;
}

/** A bar on a pane's edge, to move by pointer or arrow keys. A double click resets it. */
export function divider(name: string, edge: keyof typeof KEYS, actions: DividerActions): HTMLElement {
  const bar = el("div", {
    className: "splitter",
    role: "separator",
    tabIndex: 0,
    ariaLabel: `Resize the ${name}`,
    ariaOrientation: edge === "top" || edge === "bottom" ? "horizontal" : "vertical",
  });
  bar.onpointerdown = (event) => {
    event.preventDefault();
    bar.focus();
    bar.setPointerCapture(event.pointerId);
  };
  bar.onpointermove = (event) => void (bar.hasPointerCapture(event.pointerId) && actions.drag(event));
  bar.onkeydown = ({ key }) => {
    const [grow, shrink] = KEYS[edge];
    if (key === `Arrow${grow}`) actions.step(1);
    if (key === `Arrow${shrink}`) actions.step(-1);
  };
  bar.ondblclick = actions.reset;
  return bar;
}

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

/** A divider that sets a pane's share of its parent. */
export function splitter({ name, pane, edge, share: initial }: SplitterOptions): HTMLElement {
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
  const bar = divider(name, edge, {
    drag({ x, y }): void {
      const box = (pane.parentElement ?? pane).getBoundingClientRect();
      const across = (edge === "right" ? x - box.left : box.right - x) / box.width;
      resize(100 * (edge === "top" ? (box.bottom - y) / box.height : across));
    },
    step: (direction) => resize(share + direction * KEY_STEP),
    reset: () => resize(initial),
  });
  Object.assign(bar, { ariaValueMin: `${LEAST}`, ariaValueMax: `${MOST}` });
  show(Number(readSetting(setting)) || initial);
  return bar;
}
