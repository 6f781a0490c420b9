import { el } from "../../runner/web/dom.ts";
import { iconButton } from "../ui/icons.ts";

/** How far the wheel turns for one step of zoom. A pinch on a touchpad comes as many small turns. */
const WHEEL_STEP = 40;

/** The buttons that zoom out, fit and zoom in. The middle one shows the zoom. */
export class ZoomControls {
  readonly element: HTMLElement;
  private readonly percent: HTMLElement;
  private wheelTurn = 0;

  constructor(fitTitle: string, fit: () => void, step: (direction: number) => void) {
    this.percent = el("button", { className: "zoom-level", title: fitTitle, onclick: fit });
    this.element = el(
      "div",
      { className: "zoom-controls" },
      iconButton("zoom-out", "Zoom out", () => step(-1)),
      this.percent,
      iconButton("zoom-in", "Zoom in", () => step(1)),
    );
  }

  show(zoom: number): void {
    this.percent.textContent = `${Math.round(zoom * 100) || "<1"}%`;
    this.percent.ariaLabel = `Fit; the zoom is ${this.percent.textContent}`;
  }

  /** The direction in which to zoom, or 0 until the wheel has turned far enough. */
  turnWheel(by: number): number {
    this.wheelTurn += by;
    if (Math.abs(this.wheelTurn) < WHEEL_STEP) return 0;
    const direction = -Math.sign(this.wheelTurn);
    this.wheelTurn = 0;
    return direction;
  }
}
