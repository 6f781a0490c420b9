// The large parts of the console that only some carts get. docs/architecture.md says how to add one.

import { featureModuleName } from "../../base/features.ts";
import { isWoff2 } from "../font/sfnt.ts";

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
  /** Whether a file needs it. This runs on every file at every start, so it looks at little, and never throws. */
  inFile?(bytes: Uint8Array, path: string): boolean;
  /** Whether a cart's compiled code needs it. A needless yes costs only the download. */
  inProgram?(code: string): boolean;
}

export const FEATURES: readonly Feature[] = [
  {
    name: "woff2",
    host: "runner/formats/font/woff2.ts",
    files: { "brotli.wasm": "brotli-dec-wasm/web/bg.wasm" },
    inFile: isWoff2,
  },
];

/** Whether a cart's import names the module of a feature. */
export function isFeatureModule(specifier: string): boolean {
  return FEATURES.some(({ name, sandbox }) => sandbox && specifier === featureModuleName(name));
}
