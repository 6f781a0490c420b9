import { el } from "../../web/dom.ts";
import type { CanvasSource } from "../core/console-link.ts";
import type { PageCanvas } from "../protocol.ts";
import type { ScreenSize } from "../types.ts";

/** From this many device pixels to a cart's pixel, the odd wider one goes unnoticed. */
const SHARP_SCALE = 2;

/** Shows the cart's canvas as large as fits, on whole device pixels. */
export class Screen implements CanvasSource {
  /** Exactly covers the picture. */
  readonly picture: HTMLElement = el("div", { className: "screen" });
  readonly room: HTMLElement = el("div", { className: "room" }, this.picture);
  private size: ScreenSize | undefined;
  private canvasCount = 0;

  /** Keeps the picture fitted until `signal` aborts. */
  followSize(signal: AbortSignal): void {
    const observer = new ResizeObserver(() => this.fit());
    observer.observe(this.room);
    signal.addEventListener("abort", () => observer.disconnect());
    window.addEventListener("resize", () => this.fit(), { signal });
  }

  get shownCanvas(): HTMLCanvasElement | null {
    return this.picture.querySelector<HTMLCanvasElement>("canvas.shown");
  }

  addCanvas(): PageCanvas {
    const id = this.canvasCount++;
    const canvas = this.picture.appendChild(el("canvas", { attributes: { "data-id": String(id) } }));
    return { id, canvas: canvas.transferControlToOffscreen() };
  }

  /** Shows one canvas, or none. */
  show(id: number | undefined): void {
    for (const canvas of this.picture.querySelectorAll("canvas")) {
      canvas.classList.toggle("shown", canvas.dataset.id === String(id));
    }
  }

  /** For when their worker has ended. */
  dropCanvases(): void {
    this.picture.replaceChildren();
  }

  resize(size: ScreenSize): void {
    if (size.width === this.size?.width && size.height === this.size.height) return;
    this.size = size;
    this.fit();
  }

  private fit(): void {
    const { clientWidth, clientHeight } = this.room;
    if (!this.size) return;
    const { width, height } = this.size;
    const scale = Math.min(clientWidth / width, clientHeight / height);
    const snap = (length: number): string => `${Math.round(length * devicePixelRatio) / devicePixelRatio}px`;
    const deviceScale = scale * devicePixelRatio;
    Object.assign(this.picture.style, {
      width: snap(width * scale),
      height: snap(height * scale),
      left: snap((clientWidth - width * scale) / 2),
      top: snap((clientHeight - height * scale) / 2),
      imageRendering: deviceScale >= SHARP_SCALE || deviceScale === 1 ? "pixelated" : "auto",
    });
  }
}
