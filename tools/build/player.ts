import { cpSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import type { BuildOptions, Plugin } from "esbuild";
import { bundle } from "./bundle.ts";
import { firmware } from "./firmware.ts";
import { fromRoot, type Target } from "./target.ts";

const FOLDER = "dist/site/play";
const BUNDLE: BuildOptions = { outdir: fromRoot(FOLDER), bundle: true, minify: true, target: "es2022" };

/** Library modules that tree shaking keeps but we never reach: image metadata and animation, and QuickJS's other builds. */
const UNREACHED: readonly [path: RegExp, standIn: string][] = [
  [/image-in-browser.lib.src.draw.draw\.js$/, "export class Draw {}"],
  [/image-in-browser.lib.src.exif.exif-data\.js$/, "export class ExifData {}"],
  [/jpeg-js.lib.encoder\.js$/, ""],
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

const dropUnreached: Plugin = {
  name: "drop-unreached",
  setup(bundler): void {
    for (const [filter, contents] of UNREACHED) bundler.onLoad({ filter }, () => ({ contents }));
    bundler.onLoad({ filter: /opentype\.mjs$/ }, ({ path }) => ({
      contents: trimOpentype(readFileSync(path, "utf8")),
    }));
  },
};

/** Howler comes without its plug-in for 3D sound. */
export const PAGE_OPTIONS: BuildOptions = { ...BUNDLE, alias: { howler: "howler/src/howler.core.js" } };

/** Plain scripts of one file each, so that they also start from a blob. */
const WORKER_OPTIONS: BuildOptions = {
  ...BUNDLE,
  format: "iife",
  plugins: [dropUnreached],
  // QuickJS's glue would look for its wasm there, but it is handed a compiled module.
  define: { "import.meta.url": '"file:///"' },
};

/** The player's page, and the workers that any page with a player uses. */
export const player: Target = {
  name: "player",
  sources: ["runner", "sdk/protocol"],
  needs: [firmware],
  async build(): Promise<void> {
    rmSync(fromRoot(FOLDER), { recursive: true, force: true });
    await Promise.all([
      bundle("player-page", {
        ...PAGE_OPTIONS,
        format: "esm",
        splitting: true,
        entryPoints: [
          { out: "page", in: fromRoot("runner/player/page/main.ts") },
          fromRoot("runner/player/page/page.css"),
        ],
      }),
      bundle("playing-workers", {
        ...WORKER_OPTIONS,
        entryPoints: {
          console: fromRoot("runner/player/worker/main.ts"),
          gif: fromRoot("runner/player/capture/gif-worker.ts"),
        },
      }),
      bundle("editing-workers", {
        ...WORKER_OPTIONS,
        entryPoints: {
          "live-console": fromRoot("runner/player/worker/live-main.ts"),
          compiler: fromRoot("runner/player/compiler/main.ts"),
        },
      }),
    ]);
    for (const name of ["index.html", "logo.svg"]) {
      cpSync(fromRoot(`runner/player/page/${name}`), fromRoot(`${FOLDER}/${name}`));
    }
    cpSync(createRequire(import.meta.url).resolve("esbuild-wasm/esbuild.wasm"), fromRoot(`${FOLDER}/esbuild.wasm`));
  },
};
