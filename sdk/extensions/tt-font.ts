import { nameOfBytes } from "../bridge/byte-names.ts";
import { connect } from "../bridge/host.ts";
import { sprintf } from "../core/sprintf.ts";
import { ALIGN_LEFT, BLEND_ALPHABLEND } from "../protocol/constants.ts";
import { TT_FONT_CALLS } from "../protocol/tables/font-calls.ts";
import { type FontState, type smText, type smTextSize, type smTextStyle, styledDrawing } from "./text-style.ts";

const host = connect(TT_FONT_CALLS);

/**
 * Smooth text from a TTF, OTF, TTC or WOFF font, at one size. Sizes are in points at 96 dpi, so 18 pt is 24 pixels.
 * @example
 * const font = new smTTFont(18);
 * font.printf(8, 8, 0xffffffff, ALIGN_LEFT, "Score %d", score);
 */
export class smTTFont {
  #font = 0;
  #text = "";

  /** With `pt`, starts as the built-in font at that size. Without, load a font before use. */
  constructor(pt?: number) {
    if (pt !== undefined) this.loadDefault(pt);
  }

  /**
   * Loads one of the cart's files in place of the current font.
   * @param index Which font of a TTC collection; the first by default.
   * @returns false if it cannot. The log says why, and the current font stays.
   */
  loadTTF(path: string, pt: number, index = 0): boolean {
    return this.#adopt(host["smTTFont.loadTTF"]({ path, pt, index }));
  }

  /** As `loadTTF`, from the bytes of a font file. */
  loadTTFFromMemory(data: Uint8Array, pt: number, index = 0): boolean {
    return this.#adopt(host["smTTFont.loadTTFFromMemory"]({ data, name: nameOfBytes(data), pt, index }));
  }

  /** As `loadTTF`, with the built-in font: Latin-1, common punctuation, four arrows, and digits of one width. */
  loadDefault(pt: number): boolean {
    return this.#adopt(host["smTTFont.loadDefault"]({ pt }));
  }

  /**
   * Adds a font for the characters that this one lacks. Fallbacks are tried in order, and go when another font is loaded.
   * @returns false if it cannot. The log says why.
   * @example
   * const font = new smTTFont(18);
   * font.addFallback("fonts/NotoSansArabic.ttf");
   */
  addFallback(path: string, index = 0): boolean {
    return host["smTTFont.addFallback"]({ font: this.#font, path, index });
  }

  /** As `addFallback`, from the bytes of a font file. */
  addFallbackFromMemory(data: Uint8Array, index = 0): boolean {
    return host["smTTFont.addFallbackFromMemory"]({ font: this.#font, data, name: nameOfBytes(data), index });
  }

  /** Frees the font and its glyph cache. The object can load another. */
  releaseTTF(): void {
    host["smTTFont.releaseTTF"]({ font: this.#font });
    this.#font = 0;
  }

  /** Sets the text that `render` draws, formatted as by `sprintf`. "\n" starts a new line. */
  updateString(format: string, ...args: unknown[]): void {
    const text = sprintf(format, ...args);
    host["smTTFont.updateString"]({ font: this.#font, text });
    this.#text = text;
  }

  /** The width of the text's widest line, in pixels. */
  getWidth(): number {
    return host["smTTFont.getWidth"]({ font: this.#font, text: this.#text });
  }

  /** The height of all the text's lines, in pixels; 0 for no text. */
  getHeight(): number {
    return host["smTTFont.getHeight"]({ font: this.#font, text: this.#text });
  }

  /** The characters of `text` that neither the font nor its fallbacks have, each once. They would be drawn as its box. */
  missingCharacters(text: string): string {
    return host["smTTFont.missingCharacters"]({ font: this.#font, text });
  }

  /**
   * Draws the text that `updateString` set.
   * @param col 0xAARRGGBB; white by default.
   * @param align What `x`, `y` is: the top left for `ALIGN_LEFT`, the middle of the top for `ALIGN_CENTER`, and the
   * **bottom** right for `ALIGN_RIGHT`. Each line is aligned on its own.
   * @param z The depth, 0.5 by default.
   * @param scaleX Stretches the text about `x`, `y`. A larger point size is sharper than a larger scale.
   * @param scaleY 0 or none means `scaleX`.
   */
  render(x: number, y: number, col = 0xffffffff, align: number = ALIGN_LEFT, z = 0.5, scaleX = 1, scaleY = 0): void {
    host["smTTFont.render"]({
      font: this.#font,
      text: this.#text,
      x,
      y,
      z,
      align,
      col,
      scaleX,
      scaleY: scaleY || scaleX,
    });
  }

  /** `updateString` and `render` in one. With `ALIGN_RIGHT`, `y` is the bottom of the text. */
  printf(x: number, y: number, col: number, align: number, format: string, ...args: unknown[]): void {
    this.#text = sprintf(format, ...args);
    this.render(x, y, col, align);
  }

  /**
   * Draws text with its top at `y`: wrapped, outlined, with a shadow or in several colours, as `style` says.
   * @returns Its height in pixels.
   * @example
   * font.drawText(320, 40, ["Press ", { text: "Start", color: 0xffffd040 }], { align: ALIGN_CENTER, outline: 2 });
   */
  drawText(x: number, y: number, text: smText, style: smTextStyle = {}): number {
    return host["smTTFont.drawText"](styledDrawing("smTTFont.drawText", this.#plainStyle(), x, y, text, style));
  }

  /**
   * The size and the lines that `drawText` would give, without drawing. It works outside a scene too.
   * @example
   * const { width, height, lines } = font.measureText(speech, { width: 300 });
   */
  measureText(text: smText, style: smTextStyle = {}): smTextSize {
    return host["smTTFont.measureText"](styledDrawing("smTTFont.measureText", this.#plainStyle(), 0, 0, text, style));
  }

  /** How many different glyphs are in the glyph cache. */
  getCacheSize(): number {
    return this.#font && host["smTTFont.getCacheSize"]({ font: this.#font });
  }

  /** Empties the glyph cache and frees its memory. Glyphs come back as they are needed. */
  clearCache(): void {
    if (this.#font) host["smTTFont.clearCache"]({ font: this.#font });
  }

  #plainStyle(): FontState {
    return { font: this.#font, color: 0xffffffff, scale: 1, blend: BLEND_ALPHABLEND };
  }

  #adopt(font: number): boolean {
    if (font === 0) return false;
    this.releaseTTF();
    this.#font = font;
    return true;
  }
}
