import { el, keepChildren } from "../../../runner/web/dom.ts";
import { arrowOf, contains, isSameRect, type Point, pixelNear, type Rect, spanning, upright } from "../geometry.ts";
import { type Drag, place, Stage } from "../image/stage.ts";
import type { Box, Layout } from "./mode.ts";
import { BODY, cursorOf, dragged, type Grip, gripAt } from "./rect-drag.ts";

const LABEL = "Sheet. Arrow keys move the selected rectangle, and resize it with Shift";
/** In pixels of the screen: how near an edge a press holds it, and how far a click may stray. */
const [REACH, CLICK_SLACK] = [5, 3];
const FAR_CORNER: Grip = { x: 1, y: 1 };

/** An image with rectangles on it, to draw, pick, move and resize. */
export class Board {
  private readonly layer = el("div");
  private readonly draft = el("div", { className: "overlay box selected draft", hidden: true });
  readonly stage = new Stage(LABEL, el("div", {}, this.layer, this.draft), (event) => this.startDrag(event));
  private readonly elements: HTMLElement[] = [];
  private layout: Layout = { boxes: [] };

  constructor() {
    this.stage.element.onkeydown = (event) => this.onKey(event);
    this.stage.mat.onpointermove = (event) => {
      if (event.buttons) return;
      const { box, grip } = this.targetOf(event);
      const idle = this.layout.draw ? "crosshair" : "default";
      this.stage.mat.style.cursor = box?.change ? cursorOf(grip) : box ? "copy" : idle;
      this.stage.mat.title = box?.label ?? "";
    };
  }

  show(layout: Layout): void {
    this.layout = layout;
    const { sole } = this;
    for (const [index, element] of keepChildren(this.layer, this.elements, layout.boxes.length, () =>
      el("div"),
    ).entries()) {
      const box = layout.boxes[index];
      element.className = `overlay box ${box.look}${box === sole ? " resizable" : ""}`;
      element.dataset.label = box.label ?? "";
      place(element, upright(box.rect));
    }
  }

  /** The box that has handles, and takes the arrow keys. */
  private get sole(): Box | undefined {
    const selected = this.layout.boxes.filter((box) => box.look === "selected");
    return selected.length === 1 && selected[0].change ? selected[0] : undefined;
  }

  private targetOf(event: PointerEvent): { box?: Box; grip: Grip } {
    if (event.ctrlKey || event.metaKey) return { grip: BODY };
    const [point, { sole }] = [this.stage.pointAt(event), this];
    const grip = sole && !event.shiftKey ? gripAt(sole.rect, point, REACH / this.stage.zoom) : undefined;
    if (grip && (grip.x !== 0 || grip.y !== 0)) return { box: sole, grip };
    // The smallest, or a sprite within another could never be reached.
    const area = ({ rect }: Box): number => Math.abs(rect.w * rect.h);
    const hits = this.layout.boxes.filter((box) => (box.pick || box.change) && contains(box.rect, point)).reverse();
    return { box: hits.sort((a, b) => area(a) - area(b) || Number(b === sole) - Number(a === sole))[0], grip: BODY };
  }

  private startDrag(press: PointerEvent): Drag | undefined {
    if (press.button !== 0) return undefined;
    const { stage, draft, layout } = this;
    const [{ box, grip }, start] = [this.targetOf(press), stage.pointAt(press)];
    const rectAt = (point: Point): Rect => {
      if (!box?.change) return spanning(pixelNear(start, stage.size), pixelNear(point, stage.size));
      return dragged(
        box.rect,
        grip,
        { x: Math.round(point.x - start.x), y: Math.round(point.y - start.y) },
        stage.size,
      );
    };
    let rect: Rect | undefined;
    return {
      move: (event) => {
        if (!rect && Math.hypot(event.x - press.x, event.y - press.y) < CLICK_SLACK) return;
        rect = rectAt(stage.pointAt(event));
        draft.hidden = !box?.change && !layout.draw;
        draft.dataset.label = `${rect.x}, ${rect.y}  ${rect.w} × ${rect.h}`;
        place(draft, upright(rect));
      },
      end: (isCancelled) => {
        draft.hidden = true;
        // If the sheet has changed meanwhile, what was pressed on is out of date.
        if (isCancelled || layout !== this.layout) return;
        if (!rect) box ? box.pick?.(press.shiftKey) : layout.pickNothing?.();
        else if (!box?.change) layout.draw?.(rect);
        else if (!isSameRect(rect, box.rect)) box.change(rect);
      },
    };
  }

  private onKey(event: KeyboardEvent): void {
    const [arrow, { sole }] = [arrowOf(event.key), this];
    if (arrow && sole) {
      const rect = dragged(sole.rect, event.shiftKey ? FAR_CORNER : BODY, arrow, this.stage.size);
      if (!isSameRect(rect, sole.rect)) sole.change?.(rect, "nudge");
    } else if (event.key === "Delete" || event.key === "Backspace") this.layout.remove?.();
    else if (event.key === "Escape") this.layout.pickNothing?.();
    else return;
    event.preventDefault();
  }
}
