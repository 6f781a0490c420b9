import { el } from "../../runner/web/dom.ts";
import { cssColour } from "./tunable-values.ts";

function share(value: number): number {
  return Math.min(Math.max(value, 0), 1);
}

/** Calls `move` until the pointer that went down is let go, wherever it goes meanwhile. */
export function followPointer(move: (event: PointerEvent) => void, end?: () => void): void {
  const dragging = new AbortController();
  const options = { signal: dragging.signal, capture: true };
  const stop = (): void => {
    dragging.abort();
    end?.();
  };
  addEventListener("pointermove", move, options);
  addEventListener("pointerup", stop, options);
  addEventListener("pointercancel", stop, options);
}

/** Monaco's own picker writes a colour only when the pointer is let go. This one tells of every move. */
export class ColourPicker {
  private readonly marker = el("div", { className: "marker" });
  private readonly field = el(
    "div",
    { className: "colour-field", ariaLabel: "Saturation and brightness" },
    this.marker,
  );
  private readonly hue = el("input", { type: "range", className: "hue", min: "0", max: "360", ariaLabel: "Hue" });
  private readonly alpha = el("input", {
    type: "range",
    className: "alpha",
    min: "0",
    max: "255",
    ariaLabel: "Opacity",
  });
  readonly element = el(
    "div",
    { className: "colour-picker", role: "dialog", ariaLabel: "Colour", popover: "auto" },
    this.field,
    this.hue,
    this.alpha,
  );
  private saturation: number;
  private brightness: number;

  /** Colours are 0xAARRGGBB. */
  constructor(
    colour: number,
    private readonly onChange: (colour: number) => void,
  ) {
    const [r, g, b] = [16, 8, 0].map((shift) => (colour >>> shift) & 255);
    const high = Math.max(r, g, b);
    const range = high - Math.min(r, g, b);
    const sixths =
      range === 0 ? 0 : high === r ? (g - b) / range + 6 : high === g ? (b - r) / range + 2 : (r - g) / range + 4;
    this.hue.step = "any";
    this.hue.valueAsNumber = (sixths % 6) * 60;
    this.alpha.valueAsNumber = colour >>> 24;
    [this.saturation, this.brightness] = [high && range / high, high / 255];
    this.element.addEventListener("input", () => this.change());
    this.field.addEventListener("pointerdown", (event) => {
      event.preventDefault();
      this.pointAt(event);
      followPointer((moved) => this.pointAt(moved));
    });
    this.draw();
  }

  private get colour(): number {
    const channel = (offset: number): number => {
      const sixths = (offset + this.hue.valueAsNumber / 60) % 6;
      return Math.round(255 * this.brightness * (1 - this.saturation * share(Math.min(sixths, 4 - sixths))));
    };
    return ((this.alpha.valueAsNumber << 24) | (channel(5) << 16) | (channel(3) << 8) | channel(1)) >>> 0;
  }

  private pointAt({ clientX, clientY }: PointerEvent): void {
    const { left, top, width, height } = this.field.getBoundingClientRect();
    [this.saturation, this.brightness] = [share((clientX - left) / width), 1 - share((clientY - top) / height)];
    this.change();
  }

  private change(): void {
    this.draw();
    this.onChange(this.colour);
  }

  private draw(): void {
    const { style } = this.element;
    style.setProperty("--hue", this.hue.value);
    style.setProperty("--colour", cssColour(this.colour | 0xff000000));
    Object.assign(this.marker.style, { left: `${100 * this.saturation}%`, top: `${100 - 100 * this.brightness}%` });
  }
}
