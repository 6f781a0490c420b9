import type { RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import { el, fill, indexAfterKey } from "../../../runner/web/dom.ts";
import { NumberField } from "../fields.ts";
import { type Colour, pixelsOf } from "./pixels.ts";

const STOCK = [
  ["#000000", "#2b2d42", "#6b7089", "#b8bdd0", "#ffffff", "#6e3b2a", "#c9824a", "#ffd9b0"],
  ["#d62f45", "#ff9440", "#ffe05c", "#7ddb58", "#1f8a55", "#4fd2e8", "#2f62d9", "#a356e0"],
].flat();
const OWN_COLOURS = 16;
const SAMPLED_PIXELS = 65_536;

function colourOf(hex: string, alpha: number): Colour {
  const [red, green, blue] = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
  return ((alpha << 24) | (blue << 16) | (green << 8) | red) >>> 0;
}

/** As #rrggbbaa. */
export function hexOf(colour: Colour): string {
  return `#${[0, 8, 16, 24].map((shift) => ((colour >>> shift) & 0xff).toString(16).padStart(2, "0")).join("")}`;
}

function commonestColours(image: RgbaImage): Colour[] {
  const pixels = pixelsOf(image);
  const counts = new Map<Colour, number>();
  // An odd stride does not keep to a few columns of an image whose width is a power of two.
  for (let at = 0, stride = Math.floor(pixels.length / SAMPLED_PIXELS) | 1; at < pixels.length; at += stride) {
    if (pixels[at] >>> 24 !== 0) counts.set(pixels[at], (counts.get(pixels[at]) ?? 0) + 1);
  }
  const commonest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, OWN_COLOURS);
  // In an order that painting does not disturb.
  return commonest.map(([colour]) => colour).sort((a, b) => a - b);
}

/** The colour to paint with: a free choice, a preset, or one that the image has. */
export class Palette {
  readonly element: HTMLElement;
  private readonly well = el("input", { type: "color", ariaLabel: "Colour", title: "Colour", value: "#ff9440" });
  private readonly alpha = new NumberField("Alpha", 255, { min: 0, max: 255 }, () => this.choose(this.colour));
  private readonly stock = el("div", { className: "swatches", role: "toolbar", ariaLabel: "Palette" });
  private readonly own = el("div", { className: "swatches", role: "toolbar", ariaLabel: "Colours of the image" });

  constructor(private readonly chosen: () => void) {
    this.well.oninput = () => this.choose(this.colour);
    const ownPart = el("div", { className: "own-colours" }, el("small", {}, "In the image"), this.own);
    this.element = el("div", { className: "palette" }, this.well, this.alpha.element, this.stock, ownPart);
    const stock = STOCK.map((hex) => colourOf(hex, 255));
    this.fillSwatches(this.stock, stock);
  }

  get colour(): Colour {
    return colourOf(this.well.value, this.alpha.value);
  }

  choose(colour: Colour): void {
    this.well.value = hexOf(colour).slice(0, 7);
    this.alpha.value = colour >>> 24;
    for (const swatch of this.element.querySelectorAll<HTMLElement>(".swatch")) {
      swatch.ariaPressed = `${swatch.dataset.colour === `${colour}`}`;
    }
    this.chosen();
  }

  showColoursOf(image: RgbaImage): void {
    this.fillSwatches(this.own, commonestColours(image));
  }

  private fillSwatches(group: HTMLElement, colours: readonly Colour[]): void {
    const swatches = colours.map((colour, index) => {
      const name = hexOf(colour).replace(/ff$/, "");
      const swatch = el("button", { className: "swatch checkered", ariaLabel: name, title: name });
      Object.assign(swatch, { tabIndex: index ? -1 : 0, ariaPressed: `${colour === this.colour}` });
      swatch.dataset.colour = `${colour}`;
      swatch.style.setProperty("--colour", name);
      swatch.onclick = () => this.choose(colour);
      swatch.onkeydown = ({ key }) => {
        const next = indexAfterKey(key, index, colours.length, "x");
        if (next !== undefined) swatches[next].focus();
      };
      return swatch;
    });
    fill(group, ...swatches);
  }
}
