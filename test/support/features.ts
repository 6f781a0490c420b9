import { readFileSync } from "node:fs";
import { FEATURES } from "../../runner/formats/cart/feature-table.ts";
import { loadFeatures } from "../../runner/node/features.ts";
import { packagePath } from "../../runner/node/installation.ts";

/** For calling a reader outside any cart. */
export const ALL_FEATURES = await loadFeatures(FEATURES);

/** The built-in font, as its makers compress it. */
export const WOFF2_FONT = new Uint8Array(
  readFileSync(packagePath("node_modules/@fontsource/ibm-plex-sans/files/ibm-plex-sans-latin-500-normal.woff2")),
);
