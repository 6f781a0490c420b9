import { ConsoleError } from "../base/errors.ts";
import { makeOpaque } from "../formats/image/rgba-image.ts";
import type { Display, Surface } from "./backend.ts";
import { DeferredBackend } from "./deferred/deferred-backend.ts";
import { MirroredBackend } from "./mirrored-backend.ts";
import { WebGlBackend, webGlContextOf } from "./webgl/webgl-backend.ts";

export interface DisplayOptions {
  /** Whether `read` must give the software back end's pixels, as it must for a cart that looks at them. */
  readonly exactReads: boolean;
  /** In place of the usual WebGL back end. */
  createWebGl?(gl: WebGL2RenderingContext): Display;
}

class MirroredDisplay extends MirroredBackend<Display> implements Display {
  present(screen: Surface): void {
    this.shown.present(screen);
  }

  setEnlargement(factor: number): void {
    this.shown.setEnlargement(factor);
  }
}

/** Deferred, so that frames which are stepped but never shown cost nothing. */
class SoftwareDisplay extends DeferredBackend implements Display {
  private enlargement = 1;
  /** Holds the screen at its own size, as putImageData cannot scale. */
  private unscaled: OffscreenCanvas | undefined;

  constructor(private readonly context: OffscreenCanvasRenderingContext2D) {
    super();
  }

  present(screen: Surface): void {
    const { context, enlargement } = this;
    const { width, height, data } = makeOpaque(this.read(screen));
    resize(context.canvas, width * enlargement, height * enlargement);
    const image = new ImageData(width, height);
    image.data.set(data);
    if (enlargement === 1) {
      context.putImageData(image, 0, 0);
      return;
    }
    this.unscaled ??= new OffscreenCanvas(width, height);
    resize(this.unscaled, width, height);
    this.unscaled.getContext("2d")?.putImageData(image, 0, 0);
    context.imageSmoothingEnabled = false;
    context.drawImage(this.unscaled, 0, 0, context.canvas.width, context.canvas.height);
  }

  setEnlargement(factor: number): void {
    this.enlargement = factor;
  }
}

function resize(canvas: OffscreenCanvas, width: number, height: number): void {
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== height) canvas.height = height;
}

/** Canvases are used again, and Firefox throws when a worker asks a page's canvas for its context a second time. */
const contexts = new WeakMap<OffscreenCanvas, WebGL2RenderingContext | OffscreenCanvasRenderingContext2D>();

/** Whether the browser has taken the canvas's WebGL context away, so that what is drawn now is lost. */
export function hasLostContext(canvas: OffscreenCanvas): boolean {
  const context = contexts.get(canvas);
  return context !== undefined && !("putImageData" in context) && context.isContextLost();
}

/** WebGL2 where the canvas has it, and the software rasteriser where it does not. */
export function createDisplay(canvas: OffscreenCanvas, { exactReads, createWebGl }: DisplayOptions): Display {
  const context = contexts.get(canvas) ?? webGlContextOf(canvas) ?? canvas.getContext("2d", { alpha: false });
  if (!context) throw new ConsoleError("This browser gives neither a WebGL2 nor a 2D canvas to draw on");
  contexts.set(canvas, context);
  if ("putImageData" in context) return new SoftwareDisplay(context);
  const webgl = createWebGl?.(context) ?? new WebGlBackend(context);
  return exactReads ? new MirroredDisplay(webgl) : webgl;
}
