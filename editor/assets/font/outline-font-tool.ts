import { viewOf } from "../../../runner/base/bytes.ts";
import { hasSignature } from "../../../runner/base/text.ts";
import { SizedFont } from "../../../runner/formats/font/sized-font.ts";
import { Typeface } from "../../../runner/formats/font/typeface.ts";
import { blankImage } from "../../../runner/formats/image/rgba-image.ts";
import { toolFeatures } from "../features.ts";
import { Choice } from "../fields.ts";
import { clamp } from "../geometry.ts";
import { canvasOf } from "../image/canvas.ts";
import { outlineFontCode } from "../load-code.ts";
import type { Tool, ToolHost } from "../tool.ts";
import { MAX_LINE_PIXELS, Specimen } from "./specimen.ts";

const POINT_SIZES = [9, 12, 18, 24, 36, 48];
const MAX_MEMBERS = 256;
const MAX_LINE_HEIGHT = 512;
/** Room for glyphs that lean out of their line. */
const MARGIN = 4;

function countMembers(bytes: Uint8Array): number {
  return hasSignature(bytes, "ttcf") && bytes.length >= 12 ? Math.min(viewOf(bytes).getUint32(8), MAX_MEMBERS) : 1;
}

/** Black text from the console's own rasteriser, so it has the pixels that a cart gets. */
function drawLine(font: SizedFont, codePoints: readonly number[]): HTMLElement {
  let pen = MARGIN;
  const glyphs = codePoints.map((codePoint) => font.draw(codePoint));
  const lefts = glyphs.map(({ glyph, advance, box }, index) => {
    pen += (index > 0 ? font.kerning(glyphs[index - 1].glyph, glyph) : 0) + advance;
    return pen - advance + box.left;
  });
  const line = blankImage(
    clamp(pen + MARGIN, 1, MAX_LINE_PIXELS),
    Math.min(font.lineHeight + 2 * MARGIN, MAX_LINE_HEIGHT),
  );
  for (const [index, { box, coverage }] of glyphs.entries()) {
    const width = box.right - box.left;
    for (let at = 0; at < coverage.length; at++) {
      const [x, y] = [lefts[index] + (at % width), MARGIN + font.ascent + box.top + Math.floor(at / width)];
      if (x < 0 || x >= line.width || y < 0 || y >= line.height) continue;
      const alpha = (y * line.width + x) * 4 + 3;
      line.data[alpha] = Math.max(line.data[alpha], coverage[at]);
    }
  }
  return Object.assign(canvasOf(line), { className: "ink" });
}

/** The preview of a TTF, OTF, TTC or WOFF font. */
export class OutlineFontTool implements Tool {
  private readonly members = new Choice("Font of the collection", () => this.show(this.bytes));
  private readonly specimen = new Specimen({ tools: this.members.element });
  readonly element = this.specimen.element;
  private bytes: Uint8Array = new Uint8Array();

  constructor(private readonly host: ToolHost) {}

  show(bytes: Uint8Array): void {
    const names = Array.from({ length: countMembers(bytes) }, (_, index) => `Font ${index}`);
    const member = Math.max(Math.min(this.members.element.selectedIndex, names.length - 1), 0);
    const face = Typeface.read(bytes, this.host.name, member, toolFeatures());
    this.bytes = bytes;
    this.members.show(names, [member]).element.hidden = names.length < 2;
    this.specimen.show({
      sizes: POINT_SIZES.map((points) => ({
        label: `${points} pt`,
        draw: (codePoints) => drawLine(new SizedFont(face, points), codePoints),
      })),
      has: (codePoint) => face.glyphOf(codePoint) !== 0,
    });
    const facts = names.length > 1 ? `Collection of ${names.length} fonts` : "Font";
    this.host.describe(facts, outlineFontCode(this.host.location, member));
  }
}
