// The entry of the "shaper" feature.

import { FileError, messageOf } from "../../base/errors.ts";
import type { FeatureFiles } from "../../base/features.ts";
import { HarfBuzzFont } from "./harfbuzz.ts";
import { inVisualOrder, itemise } from "./items.ts";
import type { ShapedGlyph, Shaper, ShapingFont } from "./shaping.ts";

/** Each takes a wasm memory, of which a process can have only so many. */
const MAX_OPEN_FONTS = 32;

export default async function start(files: FeatureFiles): Promise<Shaper> {
  const module = await WebAssembly.compile(files["harfbuzz.wasm"]);
  /** The least recently used comes first. */
  const open = new Map<ShapingFont, HarfBuzzFont>();

  function shape(source: ShapingFont, ...run: Parameters<HarfBuzzFont["shape"]>): ShapedGlyph[] {
    try {
      const font = open.get(source) ?? new HarfBuzzFont(module, source);
      // It is put back only after a clean finish: an error or a timeout leaves its memory in any state.
      open.delete(source);
      const glyphs = font.shape(...run);
      open.set(source, font);
      if (open.size > MAX_OPEN_FONTS) open.delete([...open.keys()][0]);
      return glyphs;
    } catch (cause) {
      if (cause instanceof FileError) throw cause;
      throw new FileError(source.face.name, `the font's shaping rules are damaged (${messageOf(cause)})`);
    }
  }

  return (text, fonts) => {
    const items = itemise(text, fonts);
    const itemAt = new Uint32Array(text.length);
    for (const [index, { start, end }] of items.entries()) itemAt.fill(index, start, end);
    return (lineStart, lineEnd) => {
      const line = lineEnd > lineStart ? items.slice(itemAt[lineStart], itemAt[lineEnd - 1] + 1) : [];
      return inVisualOrder(line).map((item) => {
        const { font, level, isShaped } = item;
        const [start, end] = [Math.max(item.start, lineStart), Math.min(item.end, lineEnd)];
        if (!isShaped) return { start, end };
        return { start, end, shaped: { font, glyphs: shape(fonts[font], text, start, end, level % 2 === 1) } };
      });
    };
  };
}
