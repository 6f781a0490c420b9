import { FileError } from "../../../runner/base/errors.ts";
import { LIMITS } from "../../../runner/base/limits.ts";
import type { Pack } from "../../../runner/formats/archive/dtp.ts";
import { decodeImage, imageSize } from "../../../runner/formats/image/decode.ts";
import type { RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import { toolFeatures } from "../features.ts";
import { canvasOf } from "../image/canvas.ts";

export interface Picture {
  readonly image: RgbaImage;
  readonly canvas: HTMLCanvasElement;
}

/** Images are decoded on the page's own thread, and a small pack can hold hundreds of the largest. */
function requireShowable(pack: Pack, paths: Iterable<string>): void {
  const sizes = [...paths].map((path) => imageSize(pack.read(path), `${pack.name}/${path}`));
  const side = LIMITS.textureSide;
  if (sizes.reduce((sum, { width, height }) => sum + width * height, 0) <= side * side) return;
  throw new FileError(pack.name, `its images are too large to show together, with more pixels than ${side} × ${side}`);
}

/** The images of a pack, each decoded once for as long as it stays the same. */
export class Pictures {
  private pack: Pack | undefined;
  private readonly decoded = new Map<string, Picture>();

  /** `paths` are those that may be asked for. */
  use(pack: Pack, paths: Iterable<string>): void {
    requireShowable(pack, paths);
    const crcIn = (version: Pack | undefined, path: string): number | undefined =>
      version?.entries.find((entry) => entry.path === path)?.crc;
    for (const path of this.decoded.keys()) if (crcIn(pack, path) !== crcIn(this.pack, path)) this.decoded.delete(path);
    this.pack = pack;
  }

  get(path: string): Picture {
    const known = this.decoded.get(path);
    if (known) return known;
    const image = decodeImage(this.pack?.read(path) ?? new Uint8Array(), `${this.pack?.name}/${path}`, toolFeatures());
    const picture = { image, canvas: canvasOf(image) };
    this.decoded.set(path, picture);
    return picture;
  }
}
