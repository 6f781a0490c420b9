import { ALIGN_LEFT, type smOptionFile, smTTFont } from "smelt";
import { options } from "../options.ts";

/** One font at one size. */
export class Pen {
  readonly height: number;
  private readonly font = new smTTFont();

  /** `share` is of the option `fontsize`. */
  constructor(file: smOptionFile | null, share: number) {
    const size = Math.max(Math.round(options.fontsize * share), 4);
    if (!file) this.font.loadDefault(size);
    else if (!this.font.loadTTFFromMemory(file.data, size))
      throw new Error(`${file.name}: a font must be TTF, OTF, TTC, WOFF or WOFF2`);
    this.font.updateString("0");
    this.height = this.font.getHeight();
  }

  /** Those that it cannot draw. */
  missingCharacters(text: string): string {
    return this.font.missingCharacters(text);
  }

  widthOf(text: string): number {
    this.font.updateString("%s", text);
    return this.font.getWidth();
  }

  /** The text, cut short if it is wider than `width`. */
  fit(text: string, width: number): string {
    const characters = [...text].slice(0, 200);
    if (this.widthOf(characters.join("")) <= width) return characters.join("");
    while (characters.length > 1 && this.widthOf(`${characters.join("")}…`) > width) characters.pop();
    return `${characters.join("")}…`;
  }

  /** From its top left. */
  write(text: string, x: number, y: number, colour: number): void {
    this.font.printf(x, y, colour, ALIGN_LEFT, "%s", text);
  }
}

export const titlePen: Pen = new Pen(options.font1, 1);
export const labelPen: Pen = new Pen(options.font1, 0.6);
export const figurePen: Pen = new Pen(options.font2, 0.68);
