import { el, indexAfterKey, svgPath } from "../../../runner/web/dom.ts";
import type { Brush } from "./stroke.ts";

export type PaintTool = Brush["shape"] | "pan" | "select" | "picker";

/** Each icon is a path on a square of 16. */
const TOOLS: readonly { tool: PaintTool; label: string; key: string; icon: string }[] = [
  {
    tool: "pan",
    label: "Pan",
    key: "H",
    icon: "M8 1.5v13M1.5 8h13M6 3.5l2-2 2 2M6 12.5l2 2 2-2M3.5 6l-2 2 2 2M12.5 6l2 2-2 2",
  },
  { tool: "select", label: "Select and move", key: "M", icon: "M2.5 2.5h11v11h-11z" },
  { tool: "pencil", label: "Pencil", key: "B", icon: "M2 14l1-4 8-8 3 3-8 8zM9.5 3.5l3 3M3 10l3 3" },
  { tool: "eraser", label: "Eraser", key: "E", icon: "M14 13.5H5l-3.5-3.5 8-8 5 5-6.5 6.5M5 6.5l5 5" },
  { tool: "fill", label: "Fill", key: "G", icon: "M5 1.5l7 7-5 5-5.5-5.5L6.5 3M2 8.5h10M14 11q-2.5 3.5 0 3.5t0-3.5" },
  { tool: "line", label: "Line", key: "L", icon: "M2.5 13.5l11-11" },
  { tool: "rectangle", label: "Rectangle", key: "R", icon: "M2.5 3.5h11v9h-11z" },
  { tool: "block", label: "Filled rectangle", key: "F", icon: "M2.5 3.5h11v9h-11z" },
  {
    tool: "picker",
    label: "Colour picker",
    key: "I",
    icon: "M8 4l4 4M9 5l-6 6-1 3 3-1 6-6M9.5 4.5l2-2a1.4 1.4 0 0 1 2 2l-2 2",
  },
];

/** The row of painting tools, of which one is chosen. */
export class ToolPicker {
  readonly element = el("div", { className: "tool-picker", role: "radiogroup", ariaLabel: "Tool" });
  private readonly buttons: readonly HTMLElement[];
  private current: PaintTool = "pan";

  constructor(private readonly changed: () => void) {
    this.buttons = TOOLS.map(({ tool, label, key, icon }, index) => {
      const onkeydown = (event: KeyboardEvent): void => {
        const next = indexAfterKey(event.key, index, TOOLS.length, "x");
        if (next === undefined) return;
        this.choose(TOOLS[next].tool);
        this.buttons[next].focus();
      };
      const names = { ariaLabel: label, title: `${label} (${key})`, ariaKeyShortcuts: key };
      const properties = {
        ...names,
        className: "icon-button",
        role: "radio",
        onclick: () => this.choose(tool),
        onkeydown,
      };
      return el("button", properties, svgPath(`tool-icon ${tool}`, "0 0 16 16", icon));
    });
    this.element.append(...this.buttons);
  }

  get tool(): PaintTool {
    return this.current;
  }

  choose(tool: PaintTool): void {
    this.current = tool;
    for (const [index, button] of this.buttons.entries()) {
      button.ariaChecked = `${TOOLS[index].tool === tool}`;
      button.tabIndex = TOOLS[index].tool === tool ? 0 : -1;
    }
    this.changed();
  }

  chooseByKey({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): void {
    const found = TOOLS.find((entry) => entry.key === key.toUpperCase());
    if (found && !ctrlKey && !metaKey && !altKey) this.choose(found.tool);
  }
}
