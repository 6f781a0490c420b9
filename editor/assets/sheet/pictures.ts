import type { Pack } from "../../../runner/formats/dtp.ts";
import { decodeImage } from "../../../runner/formats/image.ts";
import type { RgbaImage } from "../../../runner/formats/rgba-image.ts";
import { canvasOf } from "../image/canvas.ts";

export interface Picture {
  readonly image: RgbaImage;
  readonly canvas: HTMLCanvasElement;
}

/** The images of a pack, each decoded once for as long as it stays the same. */
export class Pictures {
  private pack: Pack | undefined;
  private readonly decoded = new Map<string, Picture>();

  use(pack: Pack): void {
    const crcIn = (version: Pack | undefined, path: string): number | undefined =>
      version?.entries.find((entry) => entry.path === path)?.crc;
    for (const path of this.decoded.keys()) if (crcIn(pack, path) !== crcIn(this.pack, path)) this.decoded.delete(path);
    this.pack = pack;
  }

  get(path: string): Picture {
    const known = this.decoded.get(path);
    if (known) return known;
    const image = decodeImage(this.pack?.read(path) ?? new Uint8Array(), `${this.pack?.name}/${path}`);
    const picture = { image, canvas: canvasOf(image) };
    this.decoded.set(path, picture);
    return picture;
  }
}
