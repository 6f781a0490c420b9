import { nameOfBytes } from "../bridge/byte-names.ts";
import { connect } from "../bridge/host.ts";
import { forgetTextures } from "../bridge/known-textures.ts";
import { checkNumber } from "../bridge/misuse.ts";
import { sprintf } from "../core/sprintf.ts";
import { BLEND_ALPHABLEND } from "../protocol/constants.ts";
import { BM_FONT_CALLS } from "../protocol/tables/font-calls.ts";
import { type FontState, type smText, type smTextSize, type smTextStyle, styledDrawing } from "./text-style.ts";

const host = connect(BM_FONT_CALLS);

/** Text from pictures of its characters, kept in an .anm pack or made by BMFont. Characters that the font lacks are skipped. */
export class smBMFont {
  #font = 0;
  #colour = 0xffffffff;
  #blend: number = BLEND_ALPHABLEND;
  #scale = 1;

  /**
   * Loads the bytes of an .anm or a BMFont .fnt, such as `readFile` gives, in place of the current font.
   * @returns false if it cannot. The log says why, and the current font stays.
   */
  loadAnmFromMemory(data: Uint8Array): boolean {
    const font = host["smBMFont.loadAnmFromMemory"]({ data, name: nameOfBytes(data) });
    if (font === 0) return false;
    this.close();
    this.#font = font;
    return true;
  }

  /** Frees the font and its textures. The object can load another. */
  close(): void {
    host["smBMFont.close"]({ font: this.#font });
    this.#font = 0;
    forgetTextures();
  }

  /**
   * Draws text with its top at `y`. "\n" starts a new line.
   * @param align Whether the widest line starts at `x` (`ALIGN_LEFT`), ends there (`ALIGN_RIGHT`) or is centred on it
   * (`ALIGN_CENTER`). The other lines start where it does.
   * @returns The width of the widest line, scaled.
   */
  render(x: number, y: number, z: number, align: number, text: string): number {
    const [font, col, blend, scale] = [this.#font, this.#colour, this.#blend, this.#scale];
    return host["smBMFont.render"]({ font, text, x, y, z, align, col, blend, scale }) * scale;
  }

  /** As `render`, with the text formatted as by `sprintf`. */
  printf(x: number, y: number, z: number, align: number, format: string, ...args: unknown[]): number {
    return this.render(x, y, z, align, sprintf(format, ...args));
  }

  /** The width that `render` would return, without drawing. */
  getWidth(text: string): number {
    return host["smBMFont.getWidth"]({ font: this.#font, text }) * this.#scale;
  }

  /**
   * Draws text with its top at `y`: wrapped, outlined, with a shadow or in several colours, as `style` says. Each line
   * is aligned on its own. The colour, scale and blend are the font's, unless `style` has them.
   * @returns Its height in pixels.
   * @example
   * font.drawText(8, 8, speech, { width: 144, shadow: 1 });
   */
  drawText(x: number, y: number, text: smText, style: smTextStyle = {}): number {
    return host["smBMFont.drawText"](styledDrawing("smBMFont.drawText", this.#plainStyle(), x, y, text, style));
  }

  /** The size and the lines that `drawText` would give, without drawing. */
  measureText(text: smText, style: smTextStyle = {}): smTextSize {
    return host["smBMFont.measureText"](styledDrawing("smBMFont.measureText", this.#plainStyle(), 0, 0, text, style));
  }

  /** Tints the text drawn from now on. It starts white. */
  setColor(col: number): void {
    this.#colour = checkNumber("setColor", "col", col) >>> 0;
  }

  /** Sets the `BLEND_*` flags. It starts with `BLEND_ALPHABLEND`. */
  setBlend(blend: number): void {
    this.#blend = checkNumber("setBlend", "blend", blend) | 0;
  }

  /** Sets how large glyphs are drawn; fractions work too. It starts at 1. */
  setScale(scale: number): void {
    this.#scale = checkNumber("setScale", "scale", scale);
  }

  #plainStyle(): FontState {
    return { font: this.#font, color: this.#colour, scale: this.#scale, blend: this.#blend };
  }
}

/** The same as `smBMFont`. C++ needs a second class for wide strings; here both take any character. */
export class smBMFontw extends smBMFont {}
