// What is being drawn on, and through which view and clip. SMELT has one scene open at a time and cannot be asked
// about it, so the kit keeps enough to open its scene again after drawing elsewhere.
import { BLEND_MULTIPLY, BLEND_ZWRITE, type SMTRG, smEntity2D } from "../../index.ts";
import { checkFinite, checkFunction } from "../checks.ts";
import { clamp } from "../maths.ts";
import { screenSize, sm } from "../screen.ts";
import { drawGroup } from "./order.ts";

/** A point of the world is drawn at `point * zoom + shift`. */
export interface View {
  readonly shiftX: number;
  readonly shiftY: number;
  readonly zoom: number;
}

interface Canvas {
  readonly target: SMTRG | null;
  readonly width: number;
  readonly height: number;
  /** In whole pixels. */
  readonly clip?: readonly [left: number, top: number, right: number, bottom: number];
}

export const PLAIN_VIEW: View = { shiftX: 0, shiftY: 0, zoom: 1 };

let canvas: Canvas | undefined;
let view = PLAIN_VIEW;

/** Changes no pixel, and leaves a depth that fails every later draw. So a clip holds for all of SMELT's drawing. */
const mask = new smEntity2D(0, 0, 0, 1, 1);
mask.setBlend(BLEND_MULTIPLY | BLEND_ZWRITE);
mask.setZ(1);

function applyView(): void {
  const { shiftX, shiftY, zoom } = view;
  sm.sm2DCamera5f3v();
  if (view !== PLAIN_VIEW) sm.smMultViewMatrix([zoom, 0, 0, 0, 0, zoom, 0, 0, 0, 0, 1, 0, shiftX, shiftY, 0, 1]);
}

function begin({ target, width, height, clip }: Canvas): boolean {
  if (!sm.smRenderBegin2D(clip !== undefined, target)) return false;
  if (clip) {
    const [left, top, right, bottom] = clip;
    sm.smClrscr(0, false, true);
    for (const [x, y, w, h] of [
      [0, 0, width, top],
      [0, bottom, width, height - bottom],
      [0, top, left, bottom - top],
      [right, top, width - right, bottom - top],
    ]) {
      if (w > 0 && h > 0) mask.render(x, y, 0, w, h);
    }
  }
  if (view !== PLAIN_VIEW) applyView();
  return true;
}

export function withCanvas(inner: Canvas, innerView: View, draw: () => void): void {
  const [outer, outerView] = [canvas, view];
  if (outer) sm.smRenderEnd();
  view = innerView;
  if (!begin(inner)) {
    view = outerView;
    throw new Error("drawOn: a scene from smRenderBegin2D or smRenderBegin3D is still open. Call smRenderEnd first");
  }
  canvas = inner;
  try {
    drawGroup(draw);
  } finally {
    sm.smRenderEnd();
    [canvas, view] = [outer, outerView];
    if (outer) begin(outer);
  }
}

/** Works in any 2D scene, whoever began it. */
export function withView(inner: View, draw: () => void): void {
  const outer = view;
  view = inner;
  applyView();
  try {
    drawGroup(draw);
  } finally {
    view = outer;
    applyView();
  }
}

export function currentView(): View {
  return view;
}

export function currentCanvas(caller: string): Canvas {
  if (canvas) return canvas;
  throw new Error(`${caller}: call it while run is drawing. In a loop of your own, wrap it in drawOn(null, () => ...)`);
}

/**
 * Draws on a render target, or on the screen with null, and then goes back to what was being drawn. It stands in for
 * `smRenderBegin2D` and `smRenderEnd`, and can be nested.
 * @example
 * const minimap = sm.smTargetCreate(64, 64);
 * drawOn(minimap, () => circle(32, 32, 30));
 */
export function drawOn(target: SMTRG | null, draw: () => void): void {
  checkFunction("drawOn", "draw", draw);
  const texture = target && sm.smTargetTexture(target);
  const { width, height } = texture
    ? { width: sm.smTextureGetWidth(texture, true), height: sm.smTextureGetHeight(texture, true) }
    : screenSize();
  withCanvas({ target, width, height }, PLAIN_VIEW, draw);
}

/**
 * Keeps all that `draw` draws inside a rectangle, SMELT's own calls included. Clips nest, and follow the kit's camera.
 * @example clip(20, 20, 200, 100, () => text("A long page of credits", 20, 100 - performance.now() / 50));
 */
export function clip(x: number, y: number, w: number, h: number, draw: () => void): void {
  checkFinite("clip", { x, y, w, h });
  checkFunction("clip", "draw", draw);
  const outer = currentCanvas("clip");
  const [outerLeft, outerTop, outerRight, outerBottom] = outer.clip ?? [0, 0, outer.width, outer.height];
  const left = clamp(Math.round(x * view.zoom + view.shiftX), outerLeft, outerRight);
  const top = clamp(Math.round(y * view.zoom + view.shiftY), outerTop, outerBottom);
  const right = clamp(Math.round((x + w) * view.zoom + view.shiftX), left, outerRight);
  const bottom = clamp(Math.round((y + h) * view.zoom + view.shiftY), top, outerBottom);
  withCanvas({ ...outer, clip: [left, top, right, bottom] }, view, draw);
}
