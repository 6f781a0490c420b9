import { decodeImage } from "../../../runner/formats/image/decode.ts";
import type { RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import { attempt } from "../../ui/notices.ts";
import type { ProjectAccess } from "../asset-view.ts";
import { fetchFeaturesOf, toolFeatures } from "../features.ts";
import type { MapSource } from "./document/map-document.ts";

/** The project's files, for a map that is read again at each edit. `readAgain` is called once a lacking decoder has come. */
export function projectSource(project: ProjectAccess, path: string, readAgain = (): void => {}): MapSource {
  const images = new WeakMap<Uint8Array, RgbaImage>();
  return {
    path,
    files: () => project.files(),
    decodeImage(bytes, name) {
      const fetching = images.has(bytes) ? undefined : fetchFeaturesOf(bytes, name);
      if (fetching) void attempt(() => fetching.then(readAgain));
      const image = images.get(bytes) ?? decodeImage(bytes, name, toolFeatures());
      images.set(bytes, image);
      return image;
    },
  };
}
