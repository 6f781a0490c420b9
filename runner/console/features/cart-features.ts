import type { Cart, Program } from "../../formats/cart/cart.ts";
import type { Feature } from "../../formats/cart/feature-table.ts";
import { neededFeatures } from "../../formats/cart/needed-features.ts";
import type { StartConditions } from "../../formats/replay/replay-input.ts";

/** The features to load for a machine's `features` option. */
export function featuresOfRun(cart: Cart, { code }: Program, start: StartConditions): Feature[] {
  const optionFiles = new Map([...(start.files ?? [])].map(([key, bytes]) => [start.options.get(key) ?? key, bytes]));
  return neededFeatures({ files: cart.files, optionFiles, code, listed: cart.manifest.features });
}
