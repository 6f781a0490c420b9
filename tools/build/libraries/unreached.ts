import { readFileSync } from "node:fs";
import type { Plugin } from "esbuild";

/** Library modules that tree shaking keeps but we never reach: image metadata and animation, and QuickJS's other builds. */
const UNREACHED: readonly [path: RegExp, standIn: string][] = [
  [/image-in-browser.lib.src.draw.draw\.js$/, "export class Draw {}"],
  [/image-in-browser.lib.src.exif.exif-data\.js$/, "export class ExifData {}"],
  [/quickjs-wasmfile-(debug-|release-asyncify)/, "export default undefined"],
];

// We give opentype.js only the tables of outlines (see typeface.ts), and only read them, glyph by glyph.
const UNREAD_TABLES = "avar colr cpal cvar fvar gasp gdef gpos gsub gvar hvar kern ltag meta os2 sfnt stat svg".split(
  " ",
);

/** Its modules for the other tables, hinting and shaping, each with what must still be declared in its place. */
const OPENTYPE_STAND_INS = new Map<string, string>([
  ...UNREAD_TABLES.map((table): [string, string] => [`tables/${table}`, `var ${table}_default;`]),
  ["hintingtt", "class hintingtt_default {}"],
  ["layers", "class LayerManager {}"],
  ["layout", ""],
  ["palettes", "class PaletteManager {}"],
  ["position", "class position_default {}"],
  ["substitution", "class substitution_default {}"],
  ["svgimages", "class SVGImageManager {}"],
  ["tiny-inflate@1.0.3.esm", ""],
  ["variation", ""],
]);
const OPENTYPE_MODULE = /^\/\/ src\/(\S+)\.mjs$.*?(?=^\/\/ src\/)/gms;
const UNREACHED_METHODS =
  /^(Bidi|Tokenizer|FeatureQuery|Font|(Path|Glyph)(?=\.prototype\.(draw|to|from)))\.prototype\.\w+ =/gm;
const TABLE_WRITER = /\bmake: make\w+Table\b/g;

/** As variables, the methods can be shaken out. */
function trimOpentype(source: string): string {
  return source
    .replace(OPENTYPE_MODULE, (whole, name: string) => `${OPENTYPE_STAND_INS.get(name) ?? whole}\n`)
    .replace(UNREACHED_METHODS, "var unreached =")
    .replace(TABLE_WRITER, "make: undefined");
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
