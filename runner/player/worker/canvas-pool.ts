import { hasLostContext } from "../../graphics/display.ts";
import type { PageCanvas, PageServices } from "../protocol.ts";

/** Lends canvases to runs. They are used again because a WebGL context is slow to make, and a worker may have few. */
export class CanvasPool {
  private readonly free: PageCanvas[] = [];

  constructor(private readonly page: PageServices) {}

  async take(): Promise<PageCanvas> {
    // A lost context may never come back. A new canvas gets a new one, or else the software rasteriser.
    const usable = this.free.findLastIndex(({ canvas }) => !hasLostContext(canvas));
    if (usable >= 0) return this.free.splice(usable, 1)[0];
    const added = await this.page.addCanvas();
    // Even a context that is lost between two runs must be restored.
    added.canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    return added;
  }

  giveBack(canvas: PageCanvas): void {
    this.free.push(canvas);
  }
}
