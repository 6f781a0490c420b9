import { ConsoleError } from "../base/errors.ts";
import { makeOpaque } from "../formats/image/rgba-image.ts";
import type { Display, Surface } from "./backend.ts";
import { DeferredBackend } from "./deferred/deferred-backend.ts";
import { MirroredBackend } from "./mirrored-backend.ts";
import { WebGlBackend, webGlContextOf } from "./webgl/webgl-backend.ts";

export interface DisplayOptions {
  /** Whether `read` must give the software back end's pixels, as it must for a cart that looks at them. */
  readonly exactReads: boolean;
}

class MirroredDisplay extends MirroredBackend<Display> implements Display {
  present(screen: Surface): void {
    this.shown.present(screen);
  }
}

/** Deferred, so that frames which are stepped but never shown cost nothing. */
class SoftwareDisplay extends DeferredBackend implements Display {
  constructor(private readonly context: OffscreenCanvasRenderingContext2D) {
    super();
  }

  present(screen: Surface): void {
    const { canvas } = this.context;
    const { width, height, data } = makeOpaque(this.read(screen));
    if (canvas.width !== width) canvas.width = width;
    if (canvas.height !== height) canvas.height = height;
    const image = new ImageData(width, height);
    image.data.set(data);
    this.context.putImageData(image, 0, 0);
  }
}

/** Canvases are used again, and Firefox throws when a worker asks a page's canvas for its context a second time. */
const contexts = new WeakMap<OffscreenCanvas, WebGL2RenderingContext | OffscreenCanvasRenderingContext2D>();

/** Whether the browser has taken the canvas's WebGL context away, so that what is drawn now is lost. */
export function hasLostContext(canvas: OffscreenCanvas): boolean {
  const context = contexts.get(canvas);
  return context !== undefined && !("putImageData" in context) && context.isContextLost();
}

/** WebGL2 where the canvas has it, and the software rasteriser where it does not. */
export function createDisplay(canvas: OffscreenCanvas, { exactReads }: DisplayOptions): Display {
  const context = contexts.get(canvas) ?? webGlContextOf(canvas) ?? canvas.getContext("2d", { alpha: false });
  if (!context) throw new ConsoleError("This browser gives neither a WebGL2 nor a 2D canvas to draw on");
  contexts.set(canvas, context);
  if ("putImageData" in context) return new SoftwareDisplay(context);
  const webgl = new WebGlBackend(context);
  return exactReads ? new MirroredDisplay(webgl) : webgl;
}
