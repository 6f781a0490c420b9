"use fast";

import { checkFinite, checkPositive, wrong } from "../checks.ts";
import type { Point, Shape } from "../maths.ts";
import { checkShape, overlaps } from "./shapes.ts";
import type { Walls } from "./walls.ts";

/** For each item: its middle, its radius for separating, and the push that it has been given. */
const X = 0;
const Y = 1;
const RADIUS = 2;
const PLACE_NUMBERS = 3;
const PUSH_X = 3;
const PUSH_Y = 4;
const DEPTH = 5;
const NUMBERS = 6;
/** The turn between items that lie on the very same spot, which spreads any number of them evenly. */
const GOLDEN_ANGLE = 2.399963229728653;
/** Sideways, for items that are dead level: a straight row along a wall could never buckle. */
const NUDGE = 0.01;
/** How much an item's overlaps add up to, in radii, when it begins to slow down and when it stands still. */
const SLOWING = 1.25;
const STOPPED = 2.25;

/**
 * Finds the neighbours among thousands of points, circles or boxes, and keeps a crowd apart. The world may be any size.
 * @example
 * const grid = new SpatialGrid<typeof enemy>();
 * grid.fill(enemies);
 * grid.separate(walls);
 * for (const each of grid.near(hero, 20)) each.hp--;
 */
export class SpatialGrid<Item extends Shape> {
  /** The side of a cell in pixels. It changes only the speed, which is best at the width of the usual item. */
  readonly cellSize: number;
  readonly #items: Item[] = [];
  /** The items' indices, cell by cell. A row of `#side` cells runs on into the next, and the last into the first. */
  #order = new Int32Array(0);
  /** A power of two. */
  #side = 1;
  /** Where each cell's items start. It goes on for over a row past the last cell, as if the items came twice. */
  #starts = new Int32Array(4);
  #cells = new Int32Array(0);
  #numbers = new Float64Array(0);
  #unsorted = new Float64Array(0);
  /** The farthest that any item reaches from its middle, across or down. */
  #reach = 0;

  /** An empty grid. `cellSize` is 16 by default. */
  constructor(cellSize = 16) {
    this.cellSize = checkPositive("SpatialGrid", "cellSize", cellSize);
  }

  /**
   * Sorts the items into cells, in place of those that it had. Call it in each frame, once they have moved.
   * @example grid.fill(enemies);
   */
  fill(items: readonly Item[]): void {
    if (!Array.isArray(items)) throw wrong("grid.fill", "items", "an array", items);
    const count = items.length;
    if (count > this.#cells.length) this.#grow(count);
    const cells = this.#cells;
    const starts = this.#starts.fill(0);
    const numbers = this.#numbers;
    const side = this.#side;
    const unsorted = this.#unsorted;
    const order = this.#order;
    const kept = this.#items;
    const perPixel = 1 / this.cellSize;
    const lastCell = side * side - 1;
    let reach = 0;
    for (let index = kept.length; index < count; index++) kept.push(items[index]);
    kept.length = count;
    for (let index = 0; index < count; index++) {
      const item: Item = items[index];
      const w = item?.w;
      const r = w === undefined ? item?.r : undefined;
      // The full check is too slow for a crowd of circles.
      if (r === undefined || item.x + item.y + r - (item.x + item.y + r) !== 0) checkShape("grid.fill", item);
      const halfW = w === undefined ? (r ?? 0) : w / 2;
      const halfH = w === undefined ? halfW : (item.h ?? 0) / 2;
      const x = w === undefined ? item.x : item.x + halfW;
      const y = w === undefined ? item.y : item.y + halfH;
      const cell = (Math.imul(Math.floor(y * perPixel), side) + (Math.floor(x * perPixel) | 0)) & lastCell;
      unsorted[index * PLACE_NUMBERS + X] = x;
      unsorted[index * PLACE_NUMBERS + Y] = y;
      unsorted[index * PLACE_NUMBERS + RADIUS] = Math.min(halfW, halfH);
      reach = Math.max(reach, halfW, halfH);
      if (kept[index] !== item) kept[index] = item;
      cells[index] = cell;
      starts[cell]++;
    }
    for (let cell = 0, sum = 0; cell <= lastCell; cell++) starts[cell] = sum = (sum + starts[cell]) | 0;
    for (let index = count - 1; index >= 0; index--) {
      const place = --starts[cells[index]];
      order[place] = index;
      numbers[place * NUMBERS + X] = unsorted[index * PLACE_NUMBERS + X];
      numbers[place * NUMBERS + Y] = unsorted[index * PLACE_NUMBERS + Y];
      numbers[place * NUMBERS + RADIUS] = unsorted[index * PLACE_NUMBERS + RADIUS];
    }
    for (let cell = lastCell + 1; cell < starts.length; cell++) starts[cell] = count + starts[cell - lastCell - 1];
    this.#reach = reach;
  }

  /**
   * The items that overlap a point, a circle or a box.
   * @example const selected = grid.overlapping({ x: 0, y: 0, w: 200, h: 100 });
   */
  overlapping(shape: Shape): Item[] {
    checkShape("grid.overlapping", shape);
    const { x, y, w, h = 0, r = 0 } = shape;
    const reach = this.#reach + (w === undefined ? r : 0);
    const [width, height] = w === undefined ? [0, 0] : [w, h];
    return this.#within(x - reach, y - reach, x + width + reach, y + height + reach).filter((item) =>
      overlaps(item, shape),
    );
  }

  /**
   * The items that come within `radius` of a point.
   * @example for (const each of grid.near(hero, 40)) each.hp -= 5;
   */
  near({ x, y }: Point, radius: number): Item[] {
    if (!Number.isFinite(x + y + radius)) checkFinite("grid.near", { x, y, radius });
    return this.overlapping({ x, y, r: radius });
  }

  /**
   * The item whose middle is nearest to a point, if any is within `radius`. It is never the point itself.
   * @example const target = grid.nearest(hero, 150);
   */
  nearest(point: Point, radius = Number.POSITIVE_INFINITY): Item | undefined {
    const { x, y } = point;
    if (!Number.isFinite(x + y) || !(radius >= 0)) checkFinite("grid.nearest", { x, y, radius });
    const whole = this.#side * this.cellSize;
    // Outwards, so that a crowd is not searched to its far edge.
    for (let reach = 2 * this.cellSize; ; reach *= 2) {
      const limit = reach >= whole ? radius : Math.min(reach, radius);
      let best: Item | undefined;
      let least = limit * limit;
      for (const item of this.#within(x - limit, y - limit, x + limit, y + limit)) {
        const across = item.x + (item.w ?? 0) / 2 - x;
        const down = item.y + (item.w === undefined ? 0 : (item.h ?? 0) / 2) - y;
        if (item === point || across * across + down * down > least) continue;
        best = item;
        least = across * across + down * down;
      }
      if (best || limit >= radius) return best;
    }
  }

  /**
   * Pushes apart the items that overlapped at the last `fill`. Larger ones give way less, and a box counts as the
   * circle inside it.
   * @param walls If given, no item is pushed into them.
   * @param strength How much of each overlap is undone, from 0 to 1; a half by default.
   * @param moves A dx and a dy for each item, to be made at the same time. One that is squeezed makes less of its move.
   * @example grid.separate(walls, 0.3);
   */
  separate(walls?: Walls | null, strength = 0.5, moves?: ArrayLike<number>): void {
    if (!Number.isFinite(strength)) checkFinite("grid.separate", { strength });
    if (walls != null && typeof walls !== "object") throw wrong("grid.separate", "walls", "a Walls or null", walls);
    const items = this.#items;
    const numbers = this.#numbers;
    if (items.length > 1 && this.#reach === 0) throw new Error("grid.separate: give each item a radius, as r");
    if (moves && !(moves.length >= 2 * items.length)) {
      throw wrong("grid.separate", "moves", `${2 * items.length} numbers, two for each item`, moves);
    }
    this.#pushAll(strength);
    const order = this.#order;
    const steps = new Float64Array(2 * items.length);
    for (let place = 0; place < items.length; place++) {
      const at = place * NUMBERS;
      const to = 2 * order[place];
      const pushX = numbers[at + PUSH_X];
      const pushY = numbers[at + PUSH_Y];
      const radius = numbers[at + RADIUS];
      const depth = numbers[at + DEPTH];
      numbers[at + PUSH_X] = numbers[at + PUSH_Y] = numbers[at + DEPTH] = 0;
      // In a crush, the pushes of many neighbours would add up to a leap.
      const squared = pushX * pushX + pushY * pushY;
      const share = squared > radius * radius ? radius / Math.sqrt(squared) : 1;
      // A horde that pressed on regardless would collapse on its target.
      const freedom = depth <= SLOWING * radius ? 1 : Math.max(0, (STOPPED - depth / radius) / (STOPPED - SLOWING));
      steps[to] = pushX * share + (moves ? moves[to] * freedom : 0);
      steps[to + 1] = pushY * share + (moves ? moves[to + 1] * freedom : 0);
    }
    if (walls) walls.moveAll(items, steps);
    else {
      for (let index = 0; index < items.length; index++) {
        items[index].x += steps[2 * index];
        items[index].y += steps[2 * index + 1];
      }
    }
  }

  #grow(count: number): void {
    const room = Math.ceil(count * 1.5);
    this.#side = 2 ** Math.ceil(Math.log2(Math.max(room, 64)) / 2);
    this.#starts = new Int32Array(this.#side ** 2 + this.#side + 2);
    this.#cells = new Int32Array(room);
    this.#order = new Int32Array(room);
    this.#numbers = new Float64Array(room * NUMBERS);
    this.#unsorted = new Float64Array(room * PLACE_NUMBERS);
  }

  /** The items whose middles were in the cells that an area touches, and maybe some from where the grid wraps. */
  #within(left: number, top: number, right: number, bottom: number): Item[] {
    const perPixel = 1 / this.cellSize;
    const items = this.#items;
    const order = this.#order;
    const starts = this.#starts;
    const side = this.#side;
    const firstColumn = Math.floor(left * perPixel);
    const firstRow = Math.floor(top * perPixel);
    const columns = Math.min(Math.floor(right * perPixel) - firstColumn + 1, side);
    const rows = Math.min(Math.floor(bottom * perPixel) - firstRow + 1, side);
    if (columns === side && rows === side) return items;
    const found: Item[] = [];
    for (let row = 0; row < rows; row++) {
      const cell = (Math.imul(firstRow + row, side) + (firstColumn | 0)) & (side * side - 1);
      for (let place = starts[cell]; place < starts[cell + columns]; place++) {
        found.push(items[order[place < items.length ? place : place - items.length]]);
      }
    }
    return found;
  }

  /**
   * Meets each pair once. Two items that fit in a cell are neighbours, so each looks only onwards and down. A larger
   * one looks all round for those smaller than itself, so one giant does not make every item search as far.
   */
  #pushAll(strength: number): void {
    const { cellSize } = this;
    const numbers = this.#numbers;
    const starts = this.#starts;
    const cells = this.#cells;
    const order = this.#order;
    const side = this.#side;
    const lastCell = side * side - 1;
    const count = this.#items.length;
    const fits = cellSize / 2;
    for (let ownPlace = 0; ownPlace < count; ownPlace++) {
      const own = ownPlace * NUMBERS;
      const x = numbers[own + X];
      const y = numbers[own + Y];
      const radius = numbers[own + RADIUS];
      const isSmall = radius <= fits;
      const largest = isSmall ? fits : radius;
      const weight = radius * radius;
      const reach = isSmall ? 1 : Math.min(Math.ceil((2 * radius) / cellSize), side) | 0;
      const columns = Math.min(2 * reach + 1, side);
      let cell = (cells[order[ownPlace]] - reach - (isSmall ? 0 : reach * side)) & lastCell;
      let rowsLeft = isSmall ? 1 : columns - 1;
      let place = isSmall ? ownPlace + 1 : starts[cell];
      let end = isSmall ? starts[cells[order[ownPlace]] + 2] : starts[cell + columns];
      let ownX = 0;
      let ownY = 0;
      let ownDepth = 0;
      // One loop for all the rows, since entering a loop costs as much as a few turns of it.
      while (place < end || rowsLeft-- > 0) {
        if (place >= end) {
          cell = (cell + side) & lastCell;
          place = starts[cell];
          end = starts[cell + columns];
          continue;
        }
        const at = (place < count ? place : place - count) * NUMBERS;
        place++;
        let across = numbers[at + X] - x;
        let down = numbers[at + Y] - y;
        const other = numbers[at + RADIUS];
        const squared = across * across + down * down;
        if (squared >= (radius + other) * (radius + other)) continue;
        if (other > largest || (!isSmall && other === radius && at <= own)) continue;
        const apart = Math.sqrt(squared);
        if (apart === 0) {
          across = Math.cos((at / NUMBERS) * GOLDEN_ANGLE);
          down = Math.sin((at / NUMBERS) * GOLDEN_ANGLE);
        } else if (down === 0) down = place & 1 ? NUDGE : -NUDGE;
        else if (across === 0) across = place & 1 ? NUDGE : -NUDGE;
        const depth = radius + other - apart;
        const push = (depth * strength) / ((weight + other * other) * (apart > 0 ? apart : 1));
        numbers[at + DEPTH] += depth;
        ownDepth += depth;
        numbers[at + PUSH_X] += across * push * weight;
        numbers[at + PUSH_Y] += down * push * weight;
        ownX -= across * push * other * other;
        ownY -= down * push * other * other;
      }
      numbers[own + PUSH_X] += ownX;
      numbers[own + PUSH_Y] += ownY;
      numbers[own + DEPTH] += ownDepth;
    }
  }
}
