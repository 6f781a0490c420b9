import { packFiles, readPack } from "../../../runner/formats/archive/dtp.ts";
import { readBitmapFont } from "../../../runner/formats/sprites/anm.ts";
import { el, fill } from "../../../runner/web/dom.ts";
import { countOf } from "../../ui/format.ts";
import { anmCode } from "../load-code.ts";
import { memberTable } from "../pack/pack-tool.ts";
import { Pictures } from "../sheet/pictures.ts";
import type { Tool, ToolHost } from "../tool.ts";
import { bitmapSizes, setLine } from "./bitmap-lines.ts";
import { Specimen } from "./specimen.ts";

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
      sizes: bitmapSizes(height, (codePoints) =>
        setLine(codePoints, { glyphs }, (image) => this.pictures.get(image).canvas),
      ),
      has: (codePoint) => glyphs.has(codePoint),
    });
    fill(this.files, memberTable(this.host, pack));
    this.host.describe(`Bitmap font of ${countOf(glyphs.size, "glyph")}`, anmCode(location, "smBMFont"));
  }
}
