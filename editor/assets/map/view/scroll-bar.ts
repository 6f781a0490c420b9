import { el } from "../../../../runner/web/dom.ts";

/** As a share of the bar. A thumb true to a large map would be too small to take hold of. */
const LEAST_THUMB = 0.08;

/** Shows that there is more to one side of a viewport, and can be dragged there. */
export class ScrollBar {
  private readonly thumb = el("div");
  readonly element: HTMLElement;
  /** How far the content moves while the thumb moves the length of the bar. */
  private reach = 0;

  constructor(axis: "x" | "y", scroll: (by: number) => void) {
    const { thumb } = this;
    this.element = el("div", { className: `map-scroll ${axis}`, ariaHidden: "true", hidden: true }, thumb);
    let last = 0;
    thumb.onpointerdown = (event) => {
      event.stopPropagation();
      thumb.setPointerCapture(event.pointerId);
      last = event[axis];
    };
    thumb.onpointermove = (event) => {
      event.stopPropagation();
      if (!thumb.hasPointerCapture(event.pointerId)) return;
      scroll(((event[axis] - last) * this.reach) / this.element[axis === "x" ? "clientWidth" : "clientHeight"]);
      last = event[axis];
    };
  }

  /** `start` and `seen` are the part of `length` that is in view. */
  show(start: number, seen: number, length: number): void {
    const size = Math.max(LEAST_THUMB, seen / length);
    this.element.hidden = size > 0.999;
    if (this.element.hidden) return;
    this.reach = (length - seen) / (1 - size);
    this.thumb.style.setProperty("--start", `${(100 * start) / this.reach}%`);
    this.thumb.style.setProperty("--size", `${100 * size}%`);
  }
}
