import { el } from "../../../../runner/web/dom.ts";
import { clamp, type Point, type Rect, type Size } from "../../geometry.ts";
import { contextOf } from "../../image/canvas.ts";
import { ZoomControls } from "../../zoom-controls.ts";
import { grown } from "../areas.ts";
import { orSay } from "../or-say.ts";
import type { Drag, Pointer } from "../tools/pointer.ts";
import { ScrollBar } from "./scroll-bar.ts";

/** What a viewport shows. All places are in its own pixels. */
export interface Content {
  /** What **Fit** shows, and how far it can be scrolled. */
  box(): Rect;
  limits(): Rect;
  leastZoom(): number;
  /** The zoom to start with, in a view of this size. */
  firstZoom(room: Size): number;
  /** The context is set to its pixels. Returns the time at which it wants to be drawn again. */
  draw(context: CanvasRenderingContext2D, seen: Rect, zoom: number): number;
  /** Whether the left button scrolls. */
  pans(): boolean;
  press(pointer: Pointer): Drag | undefined;
}

const ZOOMS = [
  ...[1024, 512, 256, 128, 64, 32, 16, 8, 4, 3, 2].map((part) => 1 / part),
  0.75,
  1,
  1.5,
  2,
  3,
  4,
  5,
  6,
  8,
  12,
  16,
  24,
];
const [MIDDLE_BUTTON, RIGHT_BUTTON] = [1, 2];
const LINE_PIXELS = 16;

/** The largest of the zoom's steps that is no more than this. */
export function zoomWithin(most: number): number {
  return ZOOMS.findLast((zoom) => zoom <= most) ?? ZOOMS[0];
}

/** A canvas that scrolls and zooms over something of any size, and draws only what is in view. */
export class Viewport {
  private readonly canvas = el("canvas");
  readonly element = el("div", { className: "map-viewport", role: "application", tabIndex: 0 }, this.canvas);
  private readonly zoomControls = new ZoomControls(
    "Fit (0)",
    () => this.fit(),
    (direction) => this.step(direction),
  );
  readonly controls = this.zoomControls.element;
  zoom = 1;
  /** Undefined while it is elsewhere. */
  pointer: Pointer | undefined;
  /** The content's pixel at the top left. */
  private corner: Point = { x: 0, y: 0 };
  private size: Size = { width: 0, height: 0 };
  /** Until the user does something, it starts afresh at each change of size. */
  private isUntouched = true;
  private isSpaceHeld = false;
  private drag: Drag | undefined;
  private frame: number | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly bars = (["x", "y"] as const).map(
    (axis) => new ScrollBar(axis, (by) => this.userScroll({ x: 0, y: 0, [axis]: by })),
  );
  private readonly observer = new ResizeObserver(() => this.resize());

  /** `margin` is the room that may show round the content, in the screen's pixels. */
  constructor(
    label: string,
    private readonly content: Content,
    private readonly margin: number,
    private readonly staysAtTop = false,
  ) {
    const { element } = this;
    element.ariaLabel = label;
    element.append(...this.bars.map((bar) => bar.element));
    this.observer.observe(element);
    element.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    element.addEventListener("keydown", (event) => this.onKey(event));
    element.onkeyup = ({ key }) => void (key === " " && this.holdSpace(false));
    element.onblur = () => this.holdSpace(false);
    element.oncontextmenu = (event) => event.preventDefault();
    element.onpointerdown = (event) => this.onPress(event);
    element.onpointermove = (event) => void (event.isPrimary && this.moveTo(this.pointerOf(event)));
    element.onpointerup = ({ isPrimary }) => void (isPrimary && this.release(false));
    element.onpointercancel = ({ isPrimary }) => void (isPrimary && this.release(true));
    element.onpointerleave = () => this.moveTo(undefined);
  }

  get isDragging(): boolean {
    return this.drag !== undefined;
  }

  get seen(): Rect {
    return { ...this.corner, w: this.size.width / this.zoom, h: this.size.height / this.zoom };
  }

  redraw(): void {
    this.frame ??= requestAnimationFrame(() => this.draw());
  }

  /** Shows new content from its start. */
  restart(): void {
    this.isUntouched = true;
    const { width, height } = this.size;
    const { x, y } = this.content.box();
    const zoom = this.content.firstZoom({ width: width - 2 * this.margin, height: height - 2 * this.margin });
    this.look({ x: x - this.margin / zoom, y: y - this.margin / zoom }, zoom);
  }

  scrollBy({ x, y }: Point): void {
    this.look({ x: this.corner.x + x, y: this.corner.y + y }, this.zoom);
  }

  reveal({ x, y, w, h }: Rect): void {
    const { seen } = this;
    this.scrollBy({
      x: Math.min(x - seen.x, Math.max(0, x + w - seen.x - seen.w)),
      y: Math.min(y - seen.y, Math.max(0, y + h - seen.y - seen.h)),
    });
  }

  /** The keyboard can move the pointer too. */
  moveTo(pointer: Pointer | undefined): void {
    this.pointer = pointer;
    if (pointer && this.drag && orSay(() => this.drag?.move(pointer) ?? true) === undefined) this.release(true);
    this.redraw();
  }

  press(pointer: Pointer): void {
    this.release(false);
    this.isUntouched = false;
    this.pointer = pointer;
    this.drag = orSay(() => this.content.press(pointer));
    this.redraw();
  }

  release(isCancelled: boolean): void {
    const { drag } = this;
    this.drag = undefined;
    this.element.classList.remove("panning");
    orSay(() => drag?.end(isCancelled));
    this.redraw();
  }

  dispose(): void {
    this.drag = undefined;
    this.observer.disconnect();
    clearTimeout(this.timer);
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
  }

  private resize(): void {
    this.size = { width: this.element.clientWidth, height: this.element.clientHeight };
    if (this.size.width === 0) return;
    if (this.isUntouched) this.restart();
    this.draw();
  }

  private draw(): void {
    const { canvas, size, zoom } = this;
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
    this.frame = undefined;
    clearTimeout(this.timer);
    if (size.width === 0 || size.height === 0) return;
    const [width, height] = [size.width, size.height].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const [context, scale] = [contextOf(canvas), zoom * devicePixelRatio];
    context.reset();
    context.setTransform(scale, 0, 0, scale, -Math.round(this.corner.x * scale), -Math.round(this.corner.y * scale));
    const next = this.content.draw(context, this.seen, zoom);
    if (Number.isFinite(next)) this.timer = setTimeout(() => this.redraw(), next - performance.now());
    this.element.classList.toggle("pans", this.isSpaceHeld || this.content.pans());
  }

  /** What is smaller than the view lies in its middle, or at its top. */
  private look(corner: Point, zoom: number): void {
    const { x, y, w, h } = grown(this.content.limits(), this.margin / zoom);
    const [across, down] = [this.size.width / zoom, this.size.height / zoom];
    this.corner = {
      x: w <= across ? x + (w - across) / 2 : clamp(corner.x, x, x + w - across),
      y: h <= down ? y + (this.staysAtTop ? 0 : (h - down) / 2) : clamp(corner.y, y, y + h - down),
    };
    this.bars[0].show(this.corner.x - x, across, w);
    this.bars[1].show(this.corner.y - y, down, h);
    this.zoom = zoom;
    this.zoomControls.show(zoom);
    this.redraw();
  }

  private userScroll(by: Point): void {
    this.isUntouched = false;
    this.scrollBy(by);
  }

  private fit(): void {
    const [{ x, y, w, h }, { width, height }] = [this.content.box(), this.size];
    const most = Math.min((width - 2 * this.margin) / w, (height - 2 * this.margin) / h);
    const zoom = Math.max(this.content.leastZoom(), most < 1 ? most : zoomWithin(most));
    this.isUntouched = false;
    this.look({ x: x + (w - width / zoom) / 2, y: y + (h - height / zoom) / 2 }, zoom);
  }

  /** Zooms in or out about a pixel, by default that in the middle. */
  private step(direction: number, about?: Point): void {
    const { seen, zoom } = this;
    const next = direction > 0 ? ZOOMS.find((each) => each > zoom) : ZOOMS.findLast((each) => each < zoom);
    if (!next || (direction < 0 && next < this.content.leastZoom())) return;
    const { x, y } = about ?? { x: seen.x + seen.w / 2, y: seen.y + seen.h / 2 };
    this.isUntouched = false;
    this.look({ x: x - ((x - seen.x) * zoom) / next, y: y - ((y - seen.y) * zoom) / next }, next);
  }

  private pointerOf(event: MouseEvent): Pointer {
    const [{ left, top }, { corner, zoom }] = [this.element.getBoundingClientRect(), this];
    return {
      point: { x: corner.x + (event.clientX - left) / zoom, y: corner.y + (event.clientY - top) / zoom },
      pixel: 1 / zoom,
      shift: event.shiftKey,
      ctrl: event.ctrlKey || event.metaKey,
      isSecondary: event.button === RIGHT_BUTTON,
    };
  }

  private onPress(event: PointerEvent): void {
    if (!event.isPrimary) return;
    event.preventDefault();
    // First, so that a field being typed in is committed before the press changes what it is about.
    this.element.focus({ preventScroll: true });
    this.element.setPointerCapture(event.pointerId);
    const start = this.pointerOf(event);
    const pans = event.button === MIDDLE_BUTTON || this.isSpaceHeld || (this.content.pans() && !start.isSecondary);
    if (pans) this.startPanning(start);
    else this.press(start);
  }

  private startPanning(start: Pointer): void {
    this.release(false);
    this.isUntouched = false;
    this.element.classList.add("panning");
    this.drag = {
      move: ({ point }) => this.scrollBy({ x: start.point.x - point.x, y: start.point.y - point.y }),
      end() {},
    };
  }

  private holdSpace(isHeld: boolean): void {
    this.isSpaceHeld = isHeld;
    this.redraw();
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_PIXELS;
    const [x, y] = [event.deltaX * unit, event.deltaY * unit];
    if (event.ctrlKey || event.metaKey) {
      const direction = this.zoomControls.turnWheel(y);
      if (direction === 0) return;
      this.step(direction, this.pointerOf(event).point);
    } else {
      // Most wheels turn one way only, and a long level is all in view from top to bottom.
      const goesAcross = event.shiftKey || this.content.limits().h <= this.seen.h;
      this.userScroll({ x: (goesAcross ? x + y : x) / this.zoom, y: goesAcross ? 0 : y / this.zoom });
    }
    this.moveTo(this.pointerOf(event));
  }

  private onKey(event: KeyboardEvent): void {
    const { key } = event;
    if (event.ctrlKey || event.metaKey) return;
    if (key === "+" || key === "=") this.step(1, this.pointer?.point);
    else if (key === "-") this.step(-1, this.pointer?.point);
    else if (key === "0") this.fit();
    else if (key === " ") this.holdSpace(true);
    else if (key === "Escape" && this.drag) this.release(true);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
}
