// The optional features that the asset tools need to show a file, fetched when one is first opened.

import { Features, NO_FEATURES } from "../../runner/base/features.ts";
import { neededFeatures } from "../../runner/formats/cart/needed-features.ts";
import { FeatureLoader } from "../../runner/player/index.ts";
import { fetchFirmware, firmwareUrl } from "../site.ts";

const loader = new FeatureLoader({ read: fetchFirmware, run: (path) => import(firmwareUrl(path).href) });
let features = NO_FEATURES;

/** Those fetched so far, which include all that the file on show needs. */
export function toolFeatures(): Features {
  return features;
}

/** Gives undefined if the file needs nothing more, so that most files show at once. */
export function fetchFeaturesOf(bytes: Uint8Array, name: string): Promise<void> | undefined {
  const lacking = neededFeatures({ files: new Map([[name, bytes]]) }).filter((each) => !features.loaded.has(each.name));
  if (lacking.length === 0) return undefined;
  return loader.load(lacking).then(({ loaded }) => {
    features = new Features(new Map([...features.loaded, ...loaded]));
  });
}
