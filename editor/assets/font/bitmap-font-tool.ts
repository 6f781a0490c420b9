import { packFiles, readPack } from "../../../runner/formats/archive/dtp.ts";
import { type BitmapGlyph, readBitmapFont } from "../../../runner/formats/sprites/anm.ts";
import { el, fill } from "../../../runner/web/dom.ts";
import { countOf } from "../../ui/format.ts";
import { clamp } from "../geometry.ts";
import { drawPart } from "../image/canvas.ts";
import { anmCode } from "../load-code.ts";
import { memberTable } from "../pack/pack-tool.ts";
import { Pictures } from "../sheet/pictures.ts";
import type { Tool, ToolHost } from "../tool.ts";
import { MAX_LINE_PIXELS, Specimen } from "./specimen.ts";

/** Fonts up to this height are pixel fonts, which are shown enlarged. Others are shown reduced. */
const SMALL_HEIGHT = 24;
const MAX_LINE_HEIGHT = 512;

/** The preview of an .anm that is a font, with a button that lists its files. */
export class BitmapFontTool implements Tool {
  private readonly files = el("div");
  private readonly specimen = new Specimen({ below: this.files });
  readonly element = this.specimen.element;
  private readonly pictures = new Pictures();

  constructor(private readonly host: ToolHost) {}

  show(bytes: Uint8Array): void {
    const { name, location } = this.host;
    const pack = readPack(bytes, name);
    const glyphs = new Map(readBitmapFont(packFiles(pack), name, () => {}).map((glyph) => [glyph.code, glyph]));
    const height = [...glyphs.values()].reduce((tallest, { h }) => Math.max(tallest, Math.abs(h)), 1);
    this.pictures.use(pack, new Set([...glyphs.values()].map(({ image }) => image)));
    this.specimen.show({
      sizes: (height <= SMALL_HEIGHT ? [1, 2, 3, 4] : [0.25, 0.5, 1]).map((scale) => ({
        label: `× ${scale}`,
        draw: (codePoints) => {
          const line = codePoints.flatMap((code) => glyphs.get(code) ?? []);
          return this.drawLine(line, height, scale);
        },
      })),
      has: (codePoint) => glyphs.has(codePoint),
    });
    fill(this.files, memberTable(this.host, pack));
    this.host.describe(`Bitmap font of ${countOf(glyphs.size, "glyph")}`, anmCode(location, "smBMFont"));
  }

  private drawLine(glyphs: readonly BitmapGlyph[], height: number, scale: number): HTMLElement {
    const width = glyphs.reduce((sum, { padBefore, w, padAfter }) => sum + padBefore + w + padAfter, 0);
    const canvas = el("canvas", {
      className: "bitmap-line",
      width: clamp(Math.ceil(width * scale), 1, MAX_LINE_PIXELS),
      height: clamp(Math.ceil(height * scale), 1, MAX_LINE_HEIGHT),
    });
    let pen = 0;
    for (const glyph of glyphs) {
      drawPart(
        canvas,
        this.pictures.get(glyph.image).canvas,
        glyph,
        { x: (pen + glyph.padBefore) * scale, y: 0 },
        scale,
      );
      pen += glyph.padBefore + glyph.w + glyph.padAfter;
    }
    return canvas;
  }
}
