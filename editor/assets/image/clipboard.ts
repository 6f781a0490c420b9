// Copied pixels. They go on the system's clipboard too, but a browser may round those that are partly clear.
import { decodeImage } from "../../../runner/formats/image/decode.ts";
import { encodePng } from "../../../runner/formats/image/encode.ts";
import type { RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import { fetchFeaturesOf, toolFeatures } from "../features.ts";
import type { Point } from "../geometry.ts";
import { pixelsOf } from "./pixels.ts";

export interface Clip {
  readonly image: RgbaImage;
  /** Where it was copied from. */
  readonly origin?: Point;
}

const [PNG, NAME] = ["image/png", "The clipboard's image"];

let own: Clip | undefined;
/** While it is not, whatever the system holds is older. */
let isShared = true;

export async function copyClip(clip: Clip): Promise<void> {
  [own, isShared] = [clip, false];
  try {
    await navigator.clipboard.write([new ClipboardItem({ [PNG]: new Blob([encodePng(clip.image)], { type: PNG }) })]);
    isShared ||= own === clip;
  } catch {
    // Once the user has been to another program, they may have copied something there.
    const onBlur = (): void => {
      isShared = true;
    };
    addEventListener("blur", onBlur, { once: true });
  }
}

function isRounded(mine: RgbaImage, theirs: RgbaImage): boolean {
  const other = pixelsOf(theirs);
  const kept = (pixel: number): number => (pixel >>> 24 === 0xff ? pixel : pixel >>> 24);
  const isSameSize = mine.width === theirs.width && mine.height === theirs.height;
  return isSameSize && pixelsOf(mine).every((pixel, index) => kept(pixel) === kept(other[index]));
}

/** The browser may ask the user first, or refuse. */
async function askSystem(): Promise<Blob | undefined> {
  try {
    return await (await navigator.clipboard.read()).find(({ types }) => types.includes(PNG))?.getType(PNG);
  } catch {
    return undefined;
  }
}

/** `offered` is what a paste event has brought. Without one, the system is asked only if nothing was copied here. */
export async function clipToPaste(offered?: readonly File[]): Promise<Clip | undefined> {
  if (own && (!isShared || !offered)) return own;
  const file = offered ? offered.find(({ type }) => type.startsWith("image/")) : await askSystem();
  if (!file) return own;
  const bytes = new Uint8Array(await file.arrayBuffer());
  await fetchFeaturesOf(bytes, NAME);
  const image = decodeImage(bytes, NAME, toolFeatures());
  return own && isRounded(own.image, image) ? own : { image };
}
