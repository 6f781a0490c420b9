import { el } from "../../web/dom.ts";
import { Signal } from "../../web/signal.ts";
import type { CanvasSource } from "../core/console-link.ts";
import type { PageCanvas } from "../protocol.ts";
import type { ScreenSize } from "../types.ts";
import { scalingFor } from "./scaling.ts";

/** Shows the cart's canvas in the middle of its room, scaled evenly. */
export class Screen implements CanvasSource {
  enlargement = 1;
  readonly enlargementChanged = new Signal();
  /** Exactly covers the picture. */
  readonly picture: HTMLElement = el("div", { className: "screen" });
  readonly room: HTMLElement = el("div", { className: "room" }, this.picture);
  /** The cart's screen, in its own pixels. The canvas may hold a whole multiple of it. */
  size: ScreenSize = { width: 1, height: 1 };
  private roomSize: ScreenSize = { width: 0, height: 0 };
  private canvasCount = 0;

  /** Keeps the picture fitted until `signal` aborts. */
  followSize(signal: AbortSignal): void {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      this.roomSize = contentRect;
      this.fit();
    });
    observer.observe(this.room);
    signal.addEventListener("abort", () => observer.disconnect());
    // Moving the window to another display changes the pixels but no size.
    const followDensity = (): void => {
      const query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
      query.addEventListener("change", followDensity, { signal, once: true });
      this.fit();
    };
    followDensity();
  }

  get hasPicture(): boolean {
    return this.picture.querySelector("canvas.shown") !== null;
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

  /** Returns whether the size is new. */
  resize(size: ScreenSize): boolean {
    if (size.width === this.size.width && size.height === this.size.height) return false;
    this.size = size;
    this.fit();
    return true;
  }

  /** By a transform, as browsers round an element's own size to pixels that are not always the device's. */
  private fit(): void {
    const { size, roomSize, room } = this;
    const density = devicePixelRatio;
    const available = { width: roomSize.width * density, height: roomSize.height * density };
    const { scale, enlargement } = scalingFor(size, available);
    const { left, top } = room.getBoundingClientRect();
    const offset = (start: number, spare: number): number => Math.round(start * density + spare / 2) / density - start;
    const x = offset(left, available.width - size.width * scale);
    const y = offset(top, available.height - size.height * scale);
    Object.assign(this.picture.style, {
      width: `${size.width}px`,
      height: `${size.height}px`,
      transform: `translate(${x}px, ${y}px) scale(${scale / density})`,
      imageRendering: Number.isInteger(scale) ? "pixelated" : "auto",
    });
    if (enlargement === this.enlargement) return;
    this.enlargement = enlargement;
    this.enlargementChanged.emit();
  }
}
