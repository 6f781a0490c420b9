// The large parts of the console that only some carts get. docs/architecture.md says how to add one.

import { featureModuleName } from "../../base/features.ts";
import { isWoff2 } from "../font/sfnt.ts";
import { isGifOrWebp } from "../image/decode.ts";
import { isSong, SONG_SIGNATURE } from "../song/signature.ts";
import { hasCodec } from "../sound/read.ts";
import { isSpriteFile } from "../sprites/kinds.ts";
import { isInOtherCodePage } from "../text/guess.ts";
import { asksForCodePages } from "../text/read-text.ts";
import { codeNeedsShaper, codeNeedsTextStyles, fileNeedsShaper } from "../typesetting/text-needs.ts";

export interface Feature {
  /** What cart.json lists under "features". A released name stays for good. */
  readonly name: string;
  /** The entry of its code for the host. The default export takes `FeatureFiles`, and gives or promises the API. */
  readonly host?: string;
  /** Whether that API is a `DeviceFactory`, whose device every machine with the feature gets. */
  readonly isDevice?: boolean;
  /** The entry of its code for the sandbox, which carts import as "smelt/<name>". Importing it is need enough. */
  readonly sandbox?: string;
  /** Wasm or data for the host entry: each file's name, and the package's file that the build copies. */
  readonly files?: Readonly<Record<string, string>>;
  /** The features that come with it. */
  readonly requires?: readonly string[];
  /** Whether a file needs it, in a cart with this code. It runs on every file at every start, and never throws. */
  inFile?(bytes: Uint8Array, path: string, code: string): boolean;
  /** Whether a cart's compiled code needs it. A needless yes costs only the download. */
  inProgram?(code: string): boolean;
}

/** A call that takes an image, or a pack of them, from anywhere but straight out of a file. */
const LOADS_OTHER_BYTES =
  /(?<!SFXLoad|TTF|Text)FromMemory(?!\(\s*[\w$.]{0,99}(readFile|getFilePtr)\d*\([^()]{0,999}\)[,)])/;
const OWN_FILE_READER = /\b(readFile|getFilePtr)\d*\s?(=|:|\([^()]{0,999}\) \{)/;

/** Every cart once had these decoders, so one that may make an image at run time must still get them. */
function mayMakeImages(code: string): boolean {
  const takesBytes = code.includes("FromMemory") && (LOADS_OTHER_BYTES.test(code) || OWN_FILE_READER.test(code));
  return takesBytes || code.includes("writeFile");
}

export const FEATURES: readonly Feature[] = [
  {
    name: "code-pages",
    host: "runner/formats/text/code-pages.ts",
    inFile: isInOtherCodePage,
    inProgram: asksForCodePages,
  },
  { name: "gif-webp", host: "runner/formats/image/gif-webp.ts", inFile: isGifOrWebp, inProgram: mayMakeImages },
  { name: "kit", sandbox: "sdk/kit/index.ts", requires: ["fast"] },
  {
    name: "mp3",
    host: "runner/formats/sound/codecs/mp3.ts",
    files: { "minimp3.wasm": "minimp3-wasm/dist/decoder.opt.wasm" },
    inFile: (bytes) => hasCodec(bytes, "mp3"),
  },
  {
    name: "fast",
    host: "runner/compile/fast/feature.ts",
    files: { "runtime.wasm": "@jitl/quickjs-wasmfile-release-sync/wasm" },
    inProgram: (code) => /["']use fast["']/.test(code),
  },
  { name: "flac", host: "runner/formats/sound/codecs/flac.ts", inFile: (bytes) => hasCodec(bytes, "flac") },
  {
    name: "opus",
    host: "runner/formats/sound/codecs/opus.ts",
    files: { "opus.wasm": "opus-decoder" },
    inFile: (bytes) => hasCodec(bytes, "opus"),
  },
  {
    name: "shaper",
    host: "runner/formats/typesetting/shaper.ts",
    files: { "harfbuzz.wasm": "harfbuzzjs/dist/harfbuzz.wasm" },
    inFile: fileNeedsShaper,
    inProgram: codeNeedsShaper,
  },
  { name: "text-styles", host: "runner/console/devices/text/styled-text.ts", inProgram: codeNeedsTextStyles },
  {
    name: "woff2",
    host: "runner/formats/font/woff2.ts",
    files: { "brotli.wasm": "brotli-dec-wasm/web/bg.wasm" },
    inFile: isWoff2,
  },
  {
    name: "maps",
    host: "runner/console/devices/maps/maps.ts",
    isDevice: true,
    inProgram: (code) => code.includes("loadMap"),
  },
  { name: "sprites", host: "runner/formats/sprites/readers.ts", inFile: isSpriteFile },
  {
    name: "songs",
    host: "runner/formats/song/song-sound.ts",
    inFile: isSong,
    inProgram: (code) => code.includes(SONG_SIGNATURE),
  },
];

export const FEATURE_MODULES: readonly string[] = FEATURES.flatMap(({ name, sandbox }) =>
  sandbox ? featureModuleName(name) : [],
);

/** Whether a cart's import names the module of a feature. */
export function isFeatureModule(specifier: string): boolean {
  return FEATURES.some(({ name, sandbox }) => sandbox && specifier === featureModuleName(name));
}
