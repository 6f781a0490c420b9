import { el, svgPath } from "../../../runner/web/dom.ts";
import { NumberField } from "../fields.ts";
import { clamp } from "../geometry.ts";

const SIZES = { min: 1, max: 32 };
/** Each icon is a path on a square of 16. */
const SWITCHES = {
  round: { label: "Round brush", key: "C", path: "M8 3.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 1 0 0-9" },
  across: {
    label: "Mirror left and right",
    key: "V",
    path: "M8 1.5v13M5.5 4Q1 4 2.5 8T5.5 12M10.5 4Q15 4 13.5 8T10.5 12",
  },
  down: {
    label: "Mirror top and bottom",
    key: "U",
    path: "M1.5 8h13M4 5.5Q4 1 8 2.5T12 5.5M4 10.5Q4 15 8 13.5T12 10.5",
  },
  onion: { label: "Onion skin", key: "O", path: "M6.5 6.5h7v7h-7zM4.5 11V4.5H11M2.5 9V2.5H9" },
} as const;

type Switch = keyof typeof SWITCHES;

/** The brush's size and tip, mirrored drawing, and the onion skin's switch. */
export class BrushOptions {
  readonly element = el("div", { className: "tool-group" });
  private readonly sizeField = new NumberField("Size", 1, SIZES, () => this.changed());
  private readonly buttons: Readonly<Record<Switch, HTMLElement>>;

  constructor(private readonly changed: () => void) {
    const make = (name: Switch): HTMLElement => {
      const { label, key, path } = SWITCHES[name];
      const names = { ariaLabel: label, title: `${label} (${key})`, ariaKeyShortcuts: key, ariaPressed: "false" };
      const onclick = (): void => {
        this.buttons[name].ariaPressed = `${!this.isOn(name)}`;
        changed();
      };
      return el("button", { ...names, className: "icon-button", onclick }, svgPath("tool-icon", "0 0 16 16", path));
    };
    this.buttons = { round: make("round"), across: make("across"), down: make("down"), onion: make("onion") };
    this.sizeField.element.title = "Brush size ([ and ])";
    this.element.append(this.sizeField.element, ...Object.values(this.buttons));
  }

  get size(): number {
    return this.sizeField.value;
  }

  isOn(name: Switch): boolean {
    return this.buttons[name].ariaPressed === "true";
  }

  /** Returns whether the key was one of theirs. */
  changeByKey({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
    // Many keyboards have the brackets behind AltGr, which Windows reports as Ctrl+Alt.
    if (metaKey || (ctrlKey && !altKey)) return false;
    if (key === "[" || key === "]") {
      this.sizeField.value = clamp(this.size + (key === "]" ? 1 : -1), SIZES.min, SIZES.max);
      this.changed();
      return true;
    }
    const found = Object.values(this.buttons).find((each) => !altKey && each.ariaKeyShortcuts === key.toUpperCase());
    found?.click();
    return found !== undefined;
  }
}
