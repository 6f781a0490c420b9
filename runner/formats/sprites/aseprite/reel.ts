import { blankImage, pasteImage, type RgbaImage } from "../../image/rgba-image.ts";
import { asepriteImageSize } from "../kinds.ts";
import { type Reel, withWholeReel } from "../reel.ts";
import { Composer } from "./compose.ts";
import { AsepriteFile } from "./file.ts";

/** Its frames are named by their numbers, from "0". */
export function asepriteReel(bytes: Uint8Array, name: string, layers?: readonly string[]): Reel {
  const file = new AsepriteFile(bytes, name);
  const composer = new Composer(file, layers);
  const { width, height, tags, slices } = file;
  const frames = file.frames.map((frame, index) => ({
    name: `${index}`,
    width,
    height,
    ms: frame.ms,
    draw: () => composer.draw(frame),
  }));
  return { frames, tags: withWholeReel(tags, frames), slices };
}

/** The caller has checked `asepriteImageSize`. */
export function asepriteImage(bytes: Uint8Array, name: string): RgbaImage {
  const { frames } = asepriteReel(bytes, name);
  const size = asepriteImageSize(bytes);
  const image = blankImage(size.width, size.height);
  frames.forEach(({ width, height, draw }, index) => {
    pasteImage(image, draw(), (index * width) % size.width, Math.floor((index * width) / size.width) * height);
  });
  return image;
}
