import { cpSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { noticeOf } from "../notices/notices.ts";
import { bundle, recordPackages } from "./bundle.ts";
import { quickjsWasm } from "./quickjs.ts";
import { fromRoot, type Target } from "./target.ts";
import { extractVorbisWasm, VORBIS_PACKAGE } from "./vorbis.ts";

const COPIES = {
  "default-font.woff": "@fontsource/ibm-plex-sans/files/ibm-plex-sans-latin-500-normal.woff",
  "default-font-licence.txt": "@fontsource/ibm-plex-sans/LICENSE",
};
const SOURCE_PACKAGES = ["@fontsource/ibm-plex-sans", "@jitl/quickjs-wasmfile-release-sync", VORBIS_PACKAGE];

/** What every console loads before a cart: QuickJS, the SDK and the default font. Node and browsers share one copy. */
export const firmware: Target = {
  name: "firmware",
  sources: ["sdk"],
  async build(): Promise<void> {
    const { resolve } = createRequire(import.meta.url);
    for (const [name, source] of Object.entries(COPIES))
      cpSync(resolve(source), fromRoot(`dist/site/firmware/${name}`));
    writeFileSync(fromRoot("dist/site/firmware/quickjs.wasm"), quickjsWasm());
    writeFileSync(fromRoot("dist/site/firmware/vorbis.wasm"), await extractVorbisWasm());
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
      // See sdk/bridge/host.ts.
      banner: { js: "var streamLength=0,lastSpriteTag=-1;" },
      write: false,
    });
    writeFileSync(fromRoot("dist/site/firmware/sdk.js"), outputFiles[0].contents);
  },
};
