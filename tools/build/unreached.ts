import { readFileSync } from "node:fs";
import type { Plugin } from "esbuild";

/** Library modules that tree shaking keeps but we never reach: image metadata and animation, and QuickJS's other builds. */
const UNREACHED: readonly [path: RegExp, standIn: string][] = [
  [/image-in-browser.lib.src.draw.draw\.js$/, "export class Draw {}"],
  [/image-in-browser.lib.src.exif.exif-data\.js$/, "export class ExifData {}"],
  [/quickjs-wasmfile-(debug-|release-asyncify)/, "export default undefined"],
];

/** opentype.js's hinting, shaping and writing of fonts. We only read outlines, glyph by glyph. */
const UNREACHED_METHODS =
  /^((Bidi|Tokenizer|FeatureQuery)\.prototype\.\w+|Font\.prototype\.(stringToGlyphIndexes|toTables)) =/gm;
const HINTING = /^\/\/ src\/hintingtt\.mjs$.*?^var hintingtt_default = Hinting;$/ms;

/** As variables, the methods can be shaken out. */
function trimOpentype(source: string): string {
  return source.replace(UNREACHED_METHODS, "var unreached =").replace(HINTING, "class hintingtt_default {}");
}

export const dropUnreached: Plugin = {
  name: "drop-unreached",
  setup(bundler): void {
    for (const [filter, contents] of UNREACHED) bundler.onLoad({ filter }, () => ({ contents }));
    bundler.onLoad({ filter: /opentype\.mjs$/ }, ({ path }) => ({
      contents: trimOpentype(readFileSync(path, "utf8")),
    }));
  },
};
