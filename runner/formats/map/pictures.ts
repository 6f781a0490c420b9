import { FileError } from "../../base/errors.ts";
import { type LinkedFiles, resolveLink } from "../documents/linked-files.ts";
import type { RgbaImage } from "../image/rgba-image.ts";

/** A rectangle of one of a map's images, by the image's index. */
export interface Picture {
  readonly image: number;
  readonly x: number;
  readonly y: number;
  readonly w: number;
  readonly h: number;
}

/** A copy, as the map editor keeps the images that it has decoded. */
function withoutColour(image: RgbaImage, colour: number): RgbaImage {
  const data = new Uint8Array(image.data);
  for (let at = 0; at < data.length; at += 4) {
    if (((data[at] << 16) | (data[at + 1] << 8) | data[at + 2]) === (colour & 0xffffff)) data.fill(0, at, at + 4);
  }
  return { ...image, data };
}

/** Gathers a map's images, each once. One that cannot be had gives its error, which matters only if the map uses it. */
export class MapImages {
  readonly all: RgbaImage[] = [];
  private readonly known = new Map<string, Picture | FileError>();

  constructor(private readonly files: LinkedFiles) {}

  /** `source` is a link or an embedded image. Pixels of the colour `clear` become transparent. */
  load(user: string, source: string | Uint8Array, clear?: number): Picture | FileError {
    try {
      if (typeof source !== "string") return this.add(this.files.decodeImage(source, user), clear);
      return this.loadOnce(`${clear} ${resolveLink(user, source)}`, () =>
        this.add(this.files.image(user, source), clear),
      );
    } catch (error) {
      if (error instanceof FileError) return error;
      throw error;
    }
  }

  /** For a picture that the map can do without. */
  orWarn(loaded: Picture | FileError): Picture | undefined {
    if (!(loaded instanceof FileError)) return loaded;
    this.files.warn(`${loaded.message}. The map is drawn without it`);
    return undefined;
  }

  private loadOnce(key: string, load: () => Picture): Picture | FileError {
    let loaded = this.known.get(key);
    try {
      loaded ??= load();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      loaded = error;
    }
    this.known.set(key, loaded);
    return loaded;
  }

  private add(image: RgbaImage, clear: number | undefined): Picture {
    const count = this.all.push(clear === undefined ? image : withoutColour(image, clear));
    return { image: count - 1, x: 0, y: 0, w: image.width, h: image.height };
  }
}
