"use fast";

import { checkFinite, checkFunction, checkPositive, wrong } from "../checks.ts";
import { type Box, clamp, lerp, type Point, type Shape } from "../maths.ts";
import { screenSize, sm } from "../screen.ts";
import { clip, type View, withView } from "./canvas.ts";

/** How a camera starts. */
export type CameraOptions = Partial<Pick<Camera, "x" | "y" | "zoom" | "bounds" | "viewport">>;

/** Where a view of `size` may have its middle. One that is larger than its bounds is centred on them. */
function confined(middle: number, size: number, start: number, length: number): number {
  return size >= length ? start + length / 2 : clamp(middle, start + size / 2, start + length - size / 2);
}

/**
 * A view of a world that is larger than the screen.
 * @example
 * const camera = new Camera({ bounds: { x: 0, y: 0, w: 2000, h: 1000 } });
 * camera.follow(hero);
 * camera.view(() => sprite("hero", hero.x, hero.y));
 */
export class Camera {
  /** The point of the world that is in the middle of the view, across. */
  x = screenSize().width / 2;
  /** The same, down. */
  y = screenSize().height / 2;
  /** How many screen pixels a unit of the world takes; 1 at first. */
  zoom = 1;
  /** The part of the world that the view stays inside, if any. */
  bounds: Box | null = null;
  /** The part of the screen that it draws in, for a split screen. Null is all of it. */
  viewport: Box | null = null;
  /** The last shake: its size in pixels, its length in seconds, and when it began, by `performance.now()`. */
  lastShake = { pixels: 0, seconds: 1, start: 0 };

  /** A camera that shows the world just as the screen would, unless the options say otherwise. */
  constructor(options: CameraOptions = {}) {
    if (typeof options !== "object") throw wrong("Camera", "options", "an object, as in { x, y }", options);
    Object.assign(this, options);
  }

  /**
   * Moves towards a point, or the middle of a box. Call it once a frame.
   * @param lag Seconds in which it makes up about two thirds of the way; 0.15 by default. With 0 it jumps there.
   * @example camera.follow(hero, 0.3);
   */
  follow(target: Shape, lag = 0.15): void {
    checkFinite("camera.follow", { "target.x": target?.x, "target.y": target?.y, lag });
    const share = lag > 0 ? 1 - Math.exp(-sm.smGetDelta() / lag) : 1;
    const goal = this.#confine(target.x + (target.w ?? 0) / 2, target.y + (target.h ?? 0) / 2);
    this.x = lerp(this.x, goal.x, share);
    this.y = lerp(this.y, goal.y, share);
  }

  /**
   * Shakes the view by up to some pixels, dying away. A stronger shake that is under way goes on.
   * @example camera.shake(6, 0.4);
   */
  shake(pixels: number, seconds = 0.3): void {
    checkFinite("camera.shake", { pixels });
    checkPositive("camera.shake", "seconds", seconds);
    if (pixels >= this.#shaking()) this.lastShake = { pixels, seconds, start: performance.now() };
  }

  /**
   * Has all that `draw` draws placed in the world, SMELT's own calls included. The view moves by whole pixels.
   * @example camera.view(() => circle(hero.x, hero.y, 8));
   */
  view(draw: () => void): void {
    checkFunction("camera.view", "draw", draw);
    const [view, port] = [this.#view(), this.viewport];
    if (port) clip(port.x, port.y, port.w, port.h, () => withView(view, draw));
    else withView(view, draw);
  }

  /**
   * The point of the world that is at a point of the screen.
   * @example const aim = camera.toWorld(pointer());
   */
  toWorld({ x, y }: Point): Point {
    const { shiftX, shiftY, zoom } = this.#view();
    return { x: (x - shiftX) / zoom, y: (y - shiftY) / zoom };
  }

  /**
   * Where a point of the world is on the screen.
   * @example const { x, y } = camera.toScreen(hero);
   */
  toScreen({ x, y }: Point): Point {
    const { shiftX, shiftY, zoom } = this.#view();
    return { x: x * zoom + shiftX, y: y * zoom + shiftY };
  }

  /**
   * The part of the world that it shows, with `margin` more on each side.
   * @example if (!overlaps(enemy, camera.area())) enemy.hp = 0;
   */
  area(margin = 0): Box {
    const port = this.#port();
    const { x, y } = this.toWorld(port);
    return { x: x - margin, y: y - margin, w: port.w / this.zoom + 2 * margin, h: port.h / this.zoom + 2 * margin };
  }

  /**
   * The items whose `x` and `y` are in view, or within `margin` of it.
   * @example for (const each of camera.visible(enemies)) sprite("bat", each.x, each.y);
   */
  visible<Item extends Point>(items: readonly Item[], margin = 32): Item[] {
    const { x, y, w, h } = this.area(margin);
    const seen: Item[] = [];
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (item.x >= x && item.x <= x + w && item.y >= y && item.y <= y + h) seen.push(item);
    }
    return seen;
  }

  #port(): Box {
    const { width, height } = screenSize();
    return this.viewport ?? { x: 0, y: 0, w: width, h: height };
  }

  #confine(x: number, y: number): Point {
    const { bounds, zoom } = this;
    if (!bounds) return { x, y };
    const { w, h } = this.#port();
    return { x: confined(x, w / zoom, bounds.x, bounds.w), y: confined(y, h / zoom, bounds.y, bounds.h) };
  }

  #shaking(): number {
    const { pixels, seconds, start } = this.lastShake;
    return pixels * Math.max(0, 1 - (performance.now() - start) / (1000 * seconds));
  }

  #view(): View {
    const zoom = checkPositive("Camera", "zoom", this.zoom);
    const [port, middle] = [this.#port(), this.#confine(this.x, this.y)];
    // From the clock, so that a shake takes no random numbers from the game.
    const [shaking, time] = [this.#shaking(), performance.now()];
    return {
      shiftX: Math.round(port.x + port.w / 2 - middle.x * zoom + shaking * Math.sin(time * 0.113)),
      shiftY: Math.round(port.y + port.h / 2 - middle.y * zoom + shaking * Math.cos(time * 0.089)),
      zoom,
    };
  }
}
