import { readBmFont } from "../../../runner/formats/sprites/bm-font.ts";
import { el } from "../../../runner/web/dom.ts";
import { countOf } from "../../ui/format.ts";
import { bitmapSizes, setLine } from "../font/bitmap-lines.ts";
import { Specimen } from "../font/specimen.ts";
import { canvasOf } from "../image/canvas.ts";
import { anmCode } from "../load-code.ts";
import type { Tool, ToolHost } from "../tool.ts";
import { projectFiles } from "./preview.ts";

/** The preview of a font that BMFont made. */
export class BmFontTool implements Tool {
  private readonly specimen = new Specimen({});
  readonly element = this.specimen.element;

  constructor(private readonly host: ToolHost) {}

  show(bytes: Uint8Array): void {
    const { host } = this;
    const font = readBmFont(
      bytes,
      host.name,
      projectFiles(
        host,
        () => {},
        () => this.show(bytes),
      ),
    );
    const glyphs = new Map(font.glyphs.map((glyph) => [glyph.code, glyph]));
    const pages = new Map([...font.pages].map(([name, image]) => [name, canvasOf(image)]));
    const pageOf = (name: string): HTMLCanvasElement => pages.get(name) ?? el("canvas");
    this.specimen.show({
      sizes: bitmapSizes(font.lineHeight, (codePoints) =>
        setLine(codePoints, { glyphs, kerning: font.kerning }, pageOf),
      ),
      has: (codePoint) => glyphs.has(codePoint),
    });
    host.describe(`BMFont of ${countOf(glyphs.size, "glyph")}`, anmCode(host.location, "smBMFont"));
  }
}
