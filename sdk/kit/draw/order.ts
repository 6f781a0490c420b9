"use fast";

import { checkFinite, checkFunction } from "../checks.ts";
import type { Point } from "../maths.ts";
import { orderOf } from "./sorting.ts";

interface Deferred {
  readonly layer: number;
  readonly y: number;
  readonly draw: () => void;
}

/** What waits for the end of the innermost group. */
let deferred: Deferred[] | undefined;

/**
 * A copy of the items from the top of the screen down, in which order near things cover far ones. Those that are
 * level keep their order.
 * @example for (const each of sortedByY([hero, ...enemies])) sprite("knight", each.x, each.y);
 */
export function sortedByY<Item extends Point>(items: readonly Item[]): Item[] {
  const keys = new Float64Array(items.length);
  for (let index = 0; index < keys.length; index++) keys[index] = items[index].y;
  const order = orderOf(keys);
  const sorted: Item[] = [];
  for (let index = 0; index < order.length; index++) sorted.push(items[order[index]]);
  return sorted;
}

/**
 * Puts off some drawing until the end of the scene's `draw`, or of the `camera.view`, `clip` or `drawOn` that it is
 * in. It then covers what was drawn directly: low layers first, and within a layer, low `y` first.
 * @example
 * onLayer(2, () => text("Hello", hero.x, hero.y - 20));
 * onLayer(1, () => sprite("hero", hero.x, hero.y), hero.y);
 */
export function onLayer(layer: number, draw: () => void, y = 0): void {
  if (!Number.isFinite(layer + y)) checkFinite("onLayer", { layer, y });
  checkFunction("onLayer", "draw", draw);
  if (!deferred) throw new Error("onLayer: call it while run, drawOn or camera.view is drawing");
  deferred.push({ layer, y, draw });
}

export function drawDeferred(): void {
  while (deferred && deferred.length > 0) {
    const all = deferred.splice(0).sort((first, second) => first.layer - second.layer || first.y - second.y);
    for (const { draw } of all) draw();
  }
}

/** Runs `draw`, and then all that it put off. */
export function drawGroup(draw: () => void): void {
  const outer = deferred;
  deferred = [];
  try {
    draw();
    drawDeferred();
  } finally {
    deferred = outer;
  }
}
