import { el } from "../../../../runner/web/dom.ts";
import type { Point, Rect } from "../../geometry.ts";
import { contextOf } from "../../image/canvas.ts";
import { cellsIn, intersection } from "../areas.ts";
import type { Scene } from "./scene.ts";

interface Page {
  readonly pixels: ImageData;
  /** In the map's pixels. */
  readonly box: Rect;
  /** When one of its animated tiles next changes, or 0 after an edit. */
  expires: number;
}

const SIDE = 128;
/** How long a frame may spend on pages: enough for a usual map to appear whole. The rest follow in the next frames. */
const FRAME_MS = 30;
const SPARE_PAGES = 400;
/** Animation is not worth drawing any smaller. */
const ANIMATED_SCALE = 1 / 2;

/** A map's picture as squares that are kept, so that a stroke or a scroll draws only what is new. */
export class Pages {
  private readonly pages = new Map<string, Page>();
  /** Holds the pages in view side by side, so that no seam shows between them at any zoom. */
  private readonly sheet = el("canvas");
  private placed = "";
  private scene: Scene | undefined;

  /** With `keepsPlace`, the old pictures are shown until the new ones are drawn. */
  show(scene: Scene, keepsPlace: boolean): void {
    this.scene = scene;
    if (!keepsPlace) this.pages.clear();
    for (const page of this.pages.values()) page.expires = 0;
    this.placed = "";
  }

  /**
   * Draws the part `seen` on a context that is set to the map's pixels, each of which is `zoom` of the screen's.
   * Returns the time at which it has more to draw.
   */
  draw(context: CanvasRenderingContext2D, seen: Rect, zoom: number): number {
    const { scene, sheet } = this;
    if (!scene) return Number.POSITIVE_INFINITY;
    for (const changed of scene.takeChanges()) {
      for (const page of this.pages.values()) if (intersection(page.box, changed).w > 0) page.expires = 0;
    }
    const scale = Math.min(1, 2 ** Math.ceil(Math.log2(zoom)));
    const side = SIDE / scale;
    const [x, y] = [Math.floor(seen.x / side), Math.floor(seen.y / side)];
    const range = { x, y, w: Math.ceil(seen.w / side) + 1, h: Math.ceil(seen.h / side) + 1 };
    const placed = JSON.stringify([scale, range]);
    const hasMoved = placed !== this.placed;
    this.placed = placed;
    if (hasMoved) Object.assign(sheet, { width: range.w * SIDE, height: range.h * SIDE });

    const start = performance.now();
    let next = Number.POSITIVE_INFINITY;
    for (const at of cellsIn(range)) {
      const key = `${scale} ${at.x} ${at.y}`;
      let page = this.pages.get(key);
      const isDue = (!page || page.expires <= start) && performance.now() - start < FRAME_MS;
      if (isDue) page = this.drawPage(scene, at, scale, start, page);
      next = Math.min(next, page?.expires ?? 0);
      if (!page) continue;
      // The map's order is that of last use.
      this.pages.delete(key);
      this.pages.set(key, page);
      if (isDue || hasMoved) contextOf(sheet).putImageData(page.pixels, (at.x - x) * SIDE, (at.y - y) * SIDE);
    }
    for (const key of this.pages.keys()) {
      if (this.pages.size <= range.w * range.h + SPARE_PAGES) break;
      this.pages.delete(key);
    }
    context.imageSmoothingEnabled = zoom < scale;
    context.drawImage(sheet, x * side, y * side, range.w * side, range.h * side);
    return next;
  }

  private drawPage(scene: Scene, at: Point, scale: number, time: number, old: Page | undefined): Page {
    const side = SIDE / scale;
    const [pixels, box] = [
      old?.pixels ?? new ImageData(SIDE, SIDE),
      { x: at.x * side, y: at.y * side, w: side, h: side },
    ];
    const data = new Uint8Array(pixels.data.buffer).fill(0);
    const animates = scale >= ANIMATED_SCALE;
    const isAnimated = scene.draw({ width: SIDE, height: SIDE, data }, box, scale, animates ? time : 0);
    const expires = isAnimated && animates ? scene.nextChange(time) : Number.POSITIVE_INFINITY;
    return { pixels, box, expires };
  }
}
