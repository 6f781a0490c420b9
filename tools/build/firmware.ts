import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { transformSync } from "esbuild";
import { PINNED } from "../../runner/engine/binary.ts";
import { DEBUG_BINARY } from "../../runner/engine/debug/hook-words.ts";
import { withDebugHooks } from "../../runner/engine/debug/prepare-hooks.ts";
import { prepareBinary } from "../../runner/engine/prepare-binary.ts";
import { noticeOf } from "../notices/notices.ts";
import { bundle, recordPackages } from "./bundle.ts";
import { extractDecoderWasm, VORBIS_PACKAGE } from "./libraries/audio-decoders.ts";
import { fromRoot, type Target } from "./target.ts";

const COPIES = {
  "default-font.woff": "@fontsource/ibm-plex-sans/files/ibm-plex-sans-latin-500-normal.woff",
  "default-font-licence.txt": "@fontsource/ibm-plex-sans/LICENSE",
};
const SOURCE_PACKAGES = ["@fontsource/ibm-plex-sans", PINNED.package, VORBIS_PACKAGE];

/** A script, which goes before the SDK's modules so that they share its variables. */
function streamPosition(): string {
  const source = readFileSync(fromRoot("sdk/bridge/stream-position.ts"), "utf8");
  return transformSync(source, { loader: "ts", minifyWhitespace: true }).code;
}

/** What every console loads before a cart: QuickJS, the SDK and the default font. Node and browsers share one copy. */
export const firmware: Target = {
  name: "firmware",
  sources: ["sdk", "runner/engine"],
  async build(): Promise<void> {
    const { resolve } = createRequire(import.meta.url);
    for (const [name, source] of Object.entries(COPIES))
      cpSync(resolve(source), fromRoot(`dist/site/firmware/${name}`));
    const quickjs = await prepareBinary(readFileSync(resolve(`${PINNED.package}/wasm`)));
    writeFileSync(fromRoot("dist/site/firmware/quickjs.wasm"), quickjs);
    writeFileSync(fromRoot(`dist/site/firmware/${DEBUG_BINARY}`), withDebugHooks(quickjs));
    writeFileSync(fromRoot("dist/site/firmware/vorbis.wasm"), await extractDecoderWasm(VORBIS_PACKAGE));
    writeFileSync(fromRoot("dist/site/firmware/vorbis-licence.txt"), noticeOf(VORBIS_PACKAGE));
    recordPackages("firmware", SOURCE_PACKAGES);
    const outputFiles = await bundle("sdk", {
      entryPoints: [fromRoot("sdk/firmware.ts")],
      bundle: true,
      format: "esm",
      target: "es2023",
      // Minified syntax turns statements into comma expressions, which QuickJS runs slower: by 7% in a sprite's render.
      minifyWhitespace: true,
      minifyIdentifiers: true,
      keepNames: true,
      banner: { js: streamPosition() },
      write: false,
    });
    writeFileSync(fromRoot("dist/site/firmware/sdk.js"), outputFiles[0].contents);
  },
};
