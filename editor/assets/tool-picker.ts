import { el, indexAfterKey, svgPath } from "../../runner/web/dom.ts";

export interface ToolEntry<Name extends string> {
  readonly tool: Name;
  readonly label: string;
  readonly key: string;
  /** A path on a square of 16. */
  readonly icon: string;
}

/** Those that the pixel editor and the map editor share. */
export const TOOL_ICONS = {
  pan: "M8 1.5v13M1.5 8h13M6 3.5l2-2 2 2M6 12.5l2 2 2-2M3.5 6l-2 2 2 2M12.5 6l2 2-2 2",
  select: "M2.5 2.5h11v11h-11z",
  pencil: "M2 14l1-4 8-8 3 3-8 8zM9.5 3.5l3 3M3 10l3 3",
  eraser: "M14 13.5H5l-3.5-3.5 8-8 5 5-6.5 6.5M5 6.5l5 5",
  fill: "M5 1.5l7 7-5 5-5.5-5.5L6.5 3M2 8.5h10M14 11q-2.5 3.5 0 3.5t0-3.5",
  rectangle: "M2.5 3.5h11v9h-11z",
  picker: "M8 4l4 4M9 5l-6 6-1 3 3-1 6-6M9.5 4.5l2-2a1.4 1.4 0 0 1 2 2l-2 2",
};
export const TURN_TOOLS = {
  across: { label: "Flip left to right", key: "X", icon: "M6.5 3v10h-5zM9.5 3v10h5z" },
  down: { label: "Flip top to bottom", key: "Y", icon: "M3 6.5h10v-5zM3 9.5h10v5z" },
  anticlockwise: {
    label: "Turn left",
    key: "Shift+Z",
    icon: "M2.5 8.5h7v5h-7zM13.5 9V7a3.5 3.5 0 0 0-3.5-3.5H6M8 1.5l-2 2 2 2",
  },
  clockwise: { label: "Turn right", key: "Z", icon: "M6.5 8.5h7v5h-7zM2.5 9V7A3.5 3.5 0 0 1 6 3.5h4M8 1.5l2 2-2 2" },
};

export function toolButton({ tool, label, key, icon }: ToolEntry<string>, onclick: () => void): HTMLButtonElement {
  const names = { ariaLabel: label, title: `${label} (${key})`, ariaKeyShortcuts: key };
  return el("button", { ...names, className: "icon-button", onclick }, svgPath(`tool-icon ${tool}`, "0 0 16 16", icon));
}

/** A row of tools, of which one is chosen. */
export class ToolPicker<Name extends string> {
  readonly element = el("div", { className: "tool-picker", role: "radiogroup", ariaLabel: "Tool" });
  private readonly buttons: readonly HTMLElement[];
  private current: Name;

  constructor(
    private readonly entries: readonly ToolEntry<Name>[],
    private readonly changed: (tool: Name) => void,
  ) {
    this.current = entries[0].tool;
    this.buttons = entries.map((entry, index) => {
      const onkeydown = (event: KeyboardEvent): void => {
        const next = indexAfterKey(event.key, index, entries.length, "x");
        if (next === undefined) return;
        this.choose(entries[next].tool);
        this.buttons[next].focus();
      };
      const button = toolButton(entry, () => this.choose(entry.tool));
      return Object.assign(button, { role: "radio", onkeydown });
    });
    this.element.append(...this.buttons);
  }

  get tool(): Name {
    return this.current;
  }

  /** Marks a tool as chosen, and tells nobody. */
  show(tool: Name): void {
    this.current = tool;
    for (const [index, button] of this.buttons.entries()) {
      button.ariaChecked = `${this.entries[index].tool === tool}`;
      button.tabIndex = this.entries[index].tool === tool ? 0 : -1;
    }
  }

  choose(tool: Name): void {
    this.show(tool);
    this.changed(tool);
  }

  chooseByKey({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): void {
    const found = this.entries.find((entry) => entry.key === key.toUpperCase());
    if (found && !ctrlKey && !metaKey && !altKey) this.choose(found.tool);
  }
}

/** A key as it is named in menus, such as "Mod+C" or "Shift+Z". */
export function keyOf({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const name = key === "Backspace" ? "Delete" : key.length === 1 ? key.toUpperCase() : key;
  return `${ctrlKey || metaKey ? "Mod+" : ""}${shiftKey ? "Shift+" : ""}${name}`;
}
