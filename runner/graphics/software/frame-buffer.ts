import type { RgbaImage } from "../../formats/image/rgba-image.ts";
import type { Surface } from "../backend.ts";
import { average, pixelOfColour } from "./pixel.ts";
import type { Level } from "./texture.ts";

/** Offsets from the pixel's centre, y down. */
type SamplePlace = readonly [x: number, y: number];

const CENTRE: readonly SamplePlace[] = [[0, 0]];
/** The standard rotated grid. */
const FOUR_SAMPLES: readonly SamplePlace[] = [
  [-0.125, 0.375],
  [0.375, 0.125],
  [-0.375, -0.125],
  [0.125, -0.375],
];

function samplePlacesOf(surface: Surface): readonly SamplePlace[] {
  return surface.samples > 1 ? FOUR_SAMPLES : CENTRE;
}

/** The bytes of a surface's colour samples. */
export function colourBytes(surface: Surface): number {
  return surface.width * surface.height * samplePlacesOf(surface).length * 4;
}

/** A surface's colour and depth in memory: one whole plane after another, for each sample. */
export class FrameBuffer {
  readonly samplePlaces: readonly SamplePlace[];
  /** Made when first tested, as most scenes never do. Until then every sample is at `clearedDepth`. */
  private depths: Float32Array | null = null;
  private clearedDepth = 0;
  private resolved: Int32Array | null = null;

  constructor(
    readonly surface: Surface,
    private readonly colours: Int32Array = new Int32Array(colourBytes(surface) / 4),
  ) {
    this.samplePlaces = samplePlacesOf(surface);
  }

  get byteLength(): number {
    return this.colours.byteLength + (this.depths?.byteLength ?? 0);
  }

  coloursToChange(): Int32Array {
    this.resolved = null;
    return this.colours;
  }

  depthsToChange(): Float32Array {
    this.depths ??= new Float32Array(this.colours.length).fill(this.clearedDepth);
    return this.depths;
  }

  clear(colour: number | null, depth: number | null): void {
    if (colour !== null) this.coloursToChange().fill(pixelOfColour(colour));
    if (depth === null) return;
    this.clearedDepth = depth;
    this.depths?.fill(depth);
  }

  clone(): FrameBuffer {
    const copy = new FrameBuffer(this.surface, this.colours.slice());
    copy.depths = this.depths?.slice() ?? null;
    copy.clearedDepth = this.clearedDepth;
    return copy;
  }

  /** One colour for each pixel, valid until the next change. */
  level(): Level {
    this.resolved ??= this.samplePlaces === CENTRE ? this.colours : this.resolve();
    return { width: this.surface.width, height: this.surface.height, texels: this.resolved };
  }

  read(): RgbaImage {
    const { width, height, texels } = this.level();
    return { width, height, data: new Uint8Array(texels.slice().buffer) };
  }

  private resolve(): Int32Array {
    const { colours } = this;
    const plane = colours.length / 4;
    const pixels = new Int32Array(plane);
    for (let at = 0; at < plane; at++) {
      pixels[at] = average(colours[at], colours[at + plane], colours[at + 2 * plane], colours[at + 3 * plane]);
    }
    return pixels;
  }
}
