import { cropImage, type RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import { el } from "../../../runner/web/dom.ts";
import { type Point, pixelNear, type Rect, type Size, spanning } from "../geometry.ts";
import { ZoomControls } from "../zoom-controls.ts";
import { putImage } from "./canvas.ts";

const ZOOMS = [1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 3, 1 / 2, 2 / 3, 1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];
const GRID_ZOOM = 8;
const MARGIN = 14;
const MIDDLE_BUTTON = 1;

export interface Drag {
  move(event: PointerEvent): void;
  end(isCancelled: boolean): void;
}

/** Sets an overlay's place on the stage, in the image's pixels. */
export function place(element: HTMLElement, { x, y, w, h }: Rect): void {
  for (const [name, value] of Object.entries({ x, y, w, h })) element.style.setProperty(`--${name}`, `${value}`);
}

/** An image on a checkerboard, to zoom, scroll and drag over. It fits the pane until the user zooms. */
export class Stage {
  private readonly canvas = el("canvas");
  private readonly surface = el("div", { className: "surface checkered" }, this.canvas);
  /** The image and the room round it, without the scroll bars. */
  readonly mat = el("div", { className: "mat" }, this.surface);
  readonly element = el("div", { className: "zoom-stage", role: "application", tabIndex: 0 }, this.mat);
  private readonly zoomControls = new ZoomControls(
    "Fit",
    () => this.fit(),
    (direction) => this.step(direction),
  );
  readonly controls = this.zoomControls.element;
  zoom = 1;
  private isFitted = true;
  private image: RgbaImage | undefined;
  private isHeld = false;
  private readonly observer = new ResizeObserver(() => this.refit());

  /** `startDrag` is told of a press, and returns what follows the pointer until the release. */
  constructor(label: string, overlay: HTMLElement, startDrag: (event: PointerEvent) => Drag | undefined) {
    this.element.ariaLabel = label;
    this.element.dataset.main = "";
    this.surface.append(overlay);
    this.mat.style.padding = `${MARGIN}px`;
    this.observer.observe(this.element, { box: "border-box" });
    this.element.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    this.element.addEventListener("keydown", (event) => this.onKey(event));
    this.mat.oncontextmenu = (event) => event.preventDefault();
    this.mat.onpointerdown = (event) => {
      if (!event.isPrimary) return;
      event.preventDefault();
      // First, so that a field being typed in is committed before the press changes what it is about.
      this.element.focus({ preventScroll: true });
      const drag = event.button === MIDDLE_BUTTON ? this.pan(event) : startDrag(event);
      if (drag) this.follow(event.pointerId, drag);
    };
  }

  get size(): Size {
    return { width: this.canvas.width, height: this.canvas.height };
  }

  /** With `changed`, only that part differs from what is shown. */
  show(image: RgbaImage, changed?: Rect): void {
    if (image === this.image && !changed) return;
    this.image = image;
    const { width, height } = image;
    if (width !== this.canvas.width || height !== this.canvas.height) {
      Object.assign(this.canvas, { width, height });
      this.isFitted = true;
    }
    if (!changed) this.refit();
    const { x, y, w, h } = changed ?? { x: 0, y: 0, w: width, h: height };
    const part = spanning(pixelNear({ x, y }, image), pixelNear({ x: x + w - 1, y: y + h - 1 }, image));
    putImage(this.canvas, cropImage(image, part.x, part.y, part.w, part.h), part);
  }

  /** Where on the image a place in the window is, in pixels and their fractions. */
  pointAt({ x, y }: Point): Point {
    const { left, top } = this.surface.getBoundingClientRect();
    return { x: (x - left) / this.zoom, y: (y - top) / this.zoom };
  }

  pan(start: PointerEvent): Drag {
    const { scrollLeft, scrollTop } = this.element;
    return { move: ({ x, y }) => this.element.scrollTo(scrollLeft + start.x - x, scrollTop + start.y - y), end() {} };
  }

  dispose(): void {
    this.observer.disconnect();
  }

  private follow(pointerId: number, drag: Drag): void {
    const listening = new AbortController();
    const { signal } = listening;
    const on = (type: "pointermove" | "pointerup" | "pointercancel", listener: (event: PointerEvent) => void): void =>
      this.mat.addEventListener(type, (event) => event.pointerId === pointerId && listener(event), { signal });
    const end = (event: PointerEvent): void => {
      listening.abort();
      this.hold(false);
      drag.end(event.type === "pointercancel");
    };
    this.hold(true);
    this.mat.setPointerCapture(pointerId);
    on("pointermove", (event) => drag.move(event));
    on("pointerup", end);
    on("pointercancel", end);
  }

  /** A log line or a type error can open a panel at any moment, which must not move the image under a drag. */
  private hold(isHeld: boolean): void {
    const { width, height } = this.mat.getBoundingClientRect();
    this.mat.style.minWidth = isHeld ? `${width}px` : "";
    this.mat.style.minHeight = isHeld ? `${height}px` : "";
    this.isHeld = isHeld;
    this.refit();
  }

  private refit(): void {
    if (this.isFitted && !this.isHeld) this.fit();
  }

  private fit(): void {
    const [{ offsetWidth, offsetHeight }, { width, height }] = [this.element, this.size];
    const room = Math.min((offsetWidth - 2 * MARGIN) / width, (offsetHeight - 2 * MARGIN) / height);
    this.setZoom(room >= 2 ? Math.min(Math.floor(room), 32) : (ZOOMS.findLast((zoom) => zoom <= room) ?? ZOOMS[0]));
    this.isFitted = true;
  }

  /** Zooms in or out about a place in the window, by default the middle of the pane. */
  private step(direction: number, about?: Point): void {
    const next = direction > 0 ? ZOOMS.find((zoom) => zoom > this.zoom) : ZOOMS.findLast((zoom) => zoom < this.zoom);
    if (!next) return;
    const { left, top, width, height } = this.element.getBoundingClientRect();
    const anchor = about ?? { x: left + width / 2, y: top + height / 2 };
    const before = this.pointAt(anchor);
    this.isFitted = false;
    this.setZoom(next);
    const after = this.pointAt(anchor);
    this.element.scrollBy((before.x - after.x) * next, (before.y - after.y) * next);
  }

  private setZoom(zoom: number): void {
    this.zoom = zoom;
    this.surface.style.setProperty("--zoom", `${zoom}px`);
    this.surface.style.width = `${this.canvas.width * zoom}px`;
    this.surface.style.height = `${this.canvas.height * zoom}px`;
    this.surface.classList.toggle("gridded", zoom >= GRID_ZOOM);
    this.surface.classList.toggle("shrunk", zoom < 1);
    this.zoomControls.show(zoom);
  }

  private onWheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const direction = this.zoomControls.turnWheel(event.deltaY);
    if (direction === 0) return;
    this.step(direction, event);
  }

  private onKey({ key, ctrlKey, metaKey }: KeyboardEvent): void {
    if (ctrlKey || metaKey) return;
    if (key === "+" || key === "=") this.step(1);
    if (key === "-") this.step(-1);
    if (key === "0") this.fit();
  }
}
