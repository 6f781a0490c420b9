import { ConsoleError } from "../../base/errors.ts";
import type { RgbaImage } from "../../formats/image/rgba-image.ts";
import type { ScreenSize } from "../types.ts";

export interface SizeRange {
  /** A smaller picture is enlarged by a whole factor, as far as this allows. */
  readonly enlargeTo: number;
  readonly shrinkTo: number;
}

/** The size at which to record a screen. The range is of its longer side. */
export function recordingSize({ width, height }: ScreenSize, { enlargeTo, shrinkTo }: SizeRange): ScreenSize {
  const side = Math.max(width, height);
  const scale = side > shrinkTo ? shrinkTo / side : Math.max(Math.floor(enlargeTo / side), 1);
  return { width: Math.max(Math.round(width * scale), 1), height: Math.max(Math.round(height * scale), 1) };
}

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** A canvas that keeps its size, whatever becomes of the game's. */
export class FixedCanvas {
  private readonly context: Context;

  constructor(context: Context | null) {
    if (!context) throw new ConsoleError("The browser has no canvas to spare for a recording");
    this.context = context;
  }

  /** Draws the picture of a screen of this size, as large as fits. */
  draw(picture: ImageBitmap, screen: ScreenSize): void {
    const { context } = this;
    const { width, height } = context.canvas;
    const scale = Math.min(width / screen.width, height / screen.height);
    const [across, down] = [screen.width * scale, screen.height * scale];
    context.imageSmoothingEnabled = !Number.isInteger(scale);
    context.fillRect(0, 0, width, height);
    context.drawImage(picture, Math.floor((width - across) / 2), Math.floor((height - down) / 2), across, down);
  }

  read(): RgbaImage {
    const { canvas } = this.context;
    const { width, height, data } = this.context.getImageData(0, 0, canvas.width, canvas.height);
    return { width, height, data: new Uint8Array(data.buffer) };
  }
}
