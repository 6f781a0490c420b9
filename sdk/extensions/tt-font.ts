import { nameOfBytes } from "../bridge/byte-names.ts";
import { connect } from "../bridge/host.ts";
import { sprintf } from "../core/sprintf.ts";
import { ALIGN_LEFT } from "../protocol/constants.ts";
import { TT_FONT_CALLS } from "../protocol/tables/font-calls.ts";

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

  /** The characters of `text` that the font has no glyph for, each once. They would be drawn as its box. */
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

  /** How many different characters are in the glyph cache. */
  getCacheSize(): number {
    return this.#font && host["smTTFont.getCacheSize"]({ font: this.#font });
  }

  /** Empties the glyph cache and frees its memory. Glyphs come back as they are needed. */
  clearCache(): void {
    if (this.#font) host["smTTFont.clearCache"]({ font: this.#font });
  }

  #adopt(font: number): boolean {
    if (font === 0) return false;
    this.releaseTTF();
    this.#font = font;
    return true;
  }
}
