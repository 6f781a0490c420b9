"use fast";

import { checkFinite, wrong } from "../checks.ts";
import type { Box, Point, Shape } from "../maths.ts";
import { Probe } from "./probe.ts";
import { checkShape, type Hit, SKIN } from "./shapes.ts";
import type { WallGrid } from "./wall-grid.ts";
import { levelOf, type WallOptions, type WallSource } from "./wall-sources.ts";

/** What a body ran into. */
export interface Contacts {
  /** Whether it ran into anything. */
  readonly any: boolean;
  /** A wall on its left. */
  readonly left: boolean;
  /** A wall on its right. */
  readonly right: boolean;
  /** Something above it. */
  readonly ceiling: boolean;
  /** Something under it that is no steeper than 50 degrees. */
  readonly floor: boolean;
}

const LEFT = 1;
const RIGHT = 2;
const CEILING = 4;
const FLOOR = 8;
/** A contact that counts for no side. */
const GRAZE = 16;
/** One for each mix of sides, so that a move allocates nothing. */
const CONTACTS: readonly Contacts[] = Array.from({ length: 32 }, (_, sides) => {
  const has = (side: number): boolean => (sides & side) !== 0;
  return Object.freeze({
    any: sides > 0,
    left: has(LEFT),
    right: has(RIGHT),
    ceiling: has(CEILING),
    floor: has(FLOOR),
  });
});

/** The cosine of the steepest floor, and a little over its tangent. */
const FLAT = 0.64;
const STEEPEST = 1.21;
/** How far under a body the floor may be for it to stand there. */
const FOOTING = 0.01;
const MOST_SLIDES = 6;
/** A long move is tested this many tiles at a time, so that its cost follows its length. */
const STRIDE = 4;

/** How a slide treats slopes: all alike, or as a walker does when it steps sideways, or when it rises or falls. */
const GLIDE = 0;
const STEP = 1;
const FALL = 2;

const probe = new Probe();

/**
 * The solid parts of a level. A body is any box, circle or point, and a circle collides as the square round it.
 * @example
 * const fromTiled = new Walls(loadMap("level.tmj").layer("walls"));
 * const fromText = new Walls(["#    ==  #", "#  /###  #", "##########"], { tileSize: 32 });
 */
export class Walls {
  /** The level's place and size in the world. It suits `camera.bounds`. */
  readonly bounds: Readonly<Box>;
  /** The width in tiles. */
  readonly columns: number;
  /** The height in tiles. */
  readonly rows: number;
  /** A tile's width in pixels. */
  readonly tileWidth: number;
  /** A tile's height in pixels. */
  readonly tileHeight: number;
  readonly #grids: readonly WallGrid[];
  /** The grid, if there is just one and it is the whole level. */
  readonly #onlyGrid: WallGrid | undefined;
  readonly #copy: Int32Array | undefined;
  readonly #isOpen: boolean;

  /** It follows later changes to the tiles of a map, an `smTileMap` or `{ tiles }`. Rows and objects are copied. */
  constructor(level: WallSource, options: WallOptions = {}) {
    const { layout, grids, copy } = levelOf(level, options);
    this.bounds = {
      x: layout.x,
      y: layout.y,
      w: layout.columns * layout.tileWidth,
      h: layout.rows * layout.tileHeight,
    };
    this.columns = layout.columns;
    this.rows = layout.rows;
    this.tileWidth = layout.tileWidth;
    this.tileHeight = layout.tileHeight;
    this.#grids = grids;
    const isWhole = JSON.stringify(grids[0].layout) === JSON.stringify(layout);
    this.#onlyGrid = grids.length === 1 && isWhole ? grids[0] : undefined;
    this.#copy = copy;
    this.#isOpen = options.open === true;
  }

  /**
   * Moves a body as far as it can go, sliding along walls. It suits games that are seen from above.
   * @example if (walls.move(hero, 3, 1).any) play("bump");
   */
  move(body: Shape, dx: number, dy: number): Contacts {
    // Most of a crowd is circles with no wall near.
    const r = body?.r;
    const only = this.#onlyGrid;
    if (r !== undefined && only !== undefined && body.w === undefined) {
      const x = body.x + dx;
      const y = body.y + dy;
      const left = x - r - Math.max(dx, 0);
      const top = y - r - Math.max(dy, 0);
      const right = x + r - Math.min(dx, 0);
      const bottom = y + r - Math.min(dy, 0);
      if (r > 0 && typeof (x + y) === "number" && only.isBare(left, top, right, bottom)) {
        body.x = x;
        body.y = y;
        return CONTACTS[0];
      }
    }
    this.#place("walls.move", body, dx, dy);
    const sides = this.#slide(dx, dy, GLIDE);
    if (sides === 0) {
      body.x += dx;
      body.y += dy;
    } else this.#putBack(body);
    return CONTACTS[sides];
  }

  /**
   * As `move` for each of a crowd, and faster. `steps` has each body's dx and then its dy.
   * @example walls.moveAll(enemies, enemies.flatMap(() => [0, 1]));
   */
  moveAll(bodies: readonly Shape[], steps: ArrayLike<number>): void {
    if (!Array.isArray(bodies)) throw wrong("walls.moveAll", "bodies", "an array", bodies);
    if (!(steps?.length >= 2 * bodies.length)) {
      throw wrong("walls.moveAll", "steps", `${2 * bodies.length} numbers, two for each body`, steps);
    }
    const only = this.#onlyGrid;
    const left = new Int32Array(only ? bodies.length : 0);
    const count = only ? only.moveInTheOpen(bodies, steps, left) : bodies.length;
    for (let at = 0; at < count; at++) {
      const index = only ? left[at] : at;
      this.move(bodies[index], steps[2 * index], steps[2 * index + 1]);
    }
  }

  /**
   * As `move`, for a platform game. The body keeps its pace up a slope, stays on the ground going down one, and does
   * not slip while it stands.
   * @param drop Whether to fall through one-way platforms.
   * @example
   * hero.speedY += 900 * dt;
   * const { floor, ceiling } = walls.walk(hero, axis("left", "right") * 120 * dt, hero.speedY * dt, down("down"));
   * if (floor || ceiling) hero.speedY = floor && pressed("confirm") ? -320 : 0;
   */
  walk(body: Shape, dx: number, dy: number, drop = false): Contacts {
    this.#place("walls.walk", body, dx, dy);
    probe.passesOneWay = drop;
    const stood = dy >= 0 && this.#findsFloor(FOOTING);
    let sides = this.#slide(dx, 0, STEP);
    // A jump that starts on a slope has left it, though the step may have climbed it.
    if (dy < 0 && sides & FLOOR) sides += GRAZE - FLOOR;
    sides |= this.#slide(0, dy, FALL);
    if (stood && this.#findsFloor(Math.abs(dx) * STEEPEST + FOOTING)) {
      probe.y = probe.hitY;
      sides |= FLOOR;
    }
    this.#putBack(body);
    return CONTACTS[sides];
  }

  /**
   * Whether a point, a circle or a box is in a wall. One-way platforms do not count.
   * @example if (!walls.overlaps({ x: 100, y: 40, r: 6 })) play("spawn");
   */
  overlaps(shape: Shape): boolean {
    this.#place("walls.overlaps", shape, 0, 0);
    return this.#overlaps();
  }

  /**
   * Whether any of a tile's cell is solid, or it is outside the level. Paths go round such cells.
   * @example const isDoorShut = walls.isBlocked(12, 4);
   */
  isBlocked(column: number, row: number): boolean {
    if (!(column >= 0 && column < this.columns && row >= 0 && row < this.rows)) return true;
    if (this.#onlyGrid?.isEmptyAt(column, row)) return false;
    probe.halfW = this.tileWidth / 2;
    probe.halfH = this.tileHeight / 2;
    probe.x = this.bounds.x + (Math.floor(column) + 0.5) * this.tileWidth;
    probe.y = this.bounds.y + (Math.floor(row) + 0.5) * this.tileHeight;
    return this.#overlaps();
  }

  /**
   * Where a body would first touch a wall if it moved by `dx`, `dy`, or null. It moves nothing.
   * @example const landing = walls.sweep(hero, 0, 200);
   */
  sweep(body: Shape, dx: number, dy: number): Hit | null {
    this.#place("walls.sweep", body, dx, dy);
    if (!this.#cast(dx, dy)) return null;
    const { share, normalX, normalY } = probe;
    const hit = { share, x: 0, y: 0, normal: { x: normalX + 0, y: normalY + 0 } };
    hit.x = body.w === undefined ? probe.hitX : probe.hitX - body.w / 2;
    hit.y = body.w === undefined ? probe.hitY : probe.hitY - (body.h ?? 0) / 2;
    return hit;
  }

  /**
   * Where the line from one point to another first meets a wall, or null. From inside a wall, the `share` is 0.
   * @example const canSee = !walls.raycast(enemy, hero);
   */
  raycast(from: Point, to: Point): Hit | null {
    const start = { x: from.x, y: from.y };
    this.#place("walls.raycast", start, to.x - from.x, to.y - from.y);
    if (this.#overlaps()) return { ...start, share: 0, normal: { x: 0, y: 0 } };
    return this.sweep(start, to.x - from.x, to.y - from.y);
  }

  /**
   * Changes a tile of a level that was given as rows. Change any other kind of level itself.
   * @example walls.set(12, 4, " ");
   */
  set(column: number, row: number, tile: number | string): void {
    if (!this.#copy) throw new Error("walls.set: these walls follow their level, so change the tile there");
    if (!(column >= 0 && column < this.columns && row >= 0 && row < this.rows)) return;
    const cell = Math.floor(row) * this.columns + Math.floor(column);
    this.#copy[cell] = typeof tile === "string" ? (tile.codePointAt(0) ?? 0) : tile;
  }

  #place(caller: string, body: Shape, dx: number, dy: number): void {
    checkShape(caller, body);
    const sum = dx + dy;
    if (typeof sum !== "number" || sum - sum !== 0) checkFinite(caller, { dx, dy });
    probe.place(body);
  }

  #putBack(body: Shape): void {
    body.x = body.w === undefined ? probe.x : probe.x - body.w / 2;
    body.y = body.w === undefined ? probe.y : probe.y - (body.h ?? 0) / 2;
  }

  #leaves(left: number, top: number, right: number, bottom: number): boolean {
    const { x, y, w, h } = this.bounds;
    return !this.#isOpen && (left < x - SKIN || top < y - SKIN || right > x + w + SKIN || bottom > y + h + SKIN);
  }

  #overlaps(): boolean {
    const { x, y, halfW, halfH } = probe;
    if (this.#leaves(x - halfW, y - halfH, x + halfW, y + halfH)) return true;
    const grids = this.#grids;
    for (let index = 0; index < grids.length; index++) {
      if (grids[index].test(probe, x - halfW + SKIN, y - halfH + SKIN, x + halfW - SKIN, y + halfH - SKIN, false))
        return true;
    }
    return false;
  }

  #castAtBounds(): void {
    const { x, y, w, h } = this.bounds;
    if (probe.dx < 0) probe.sweepEdge(x, y, x, y + h, 1, 0, false);
    if (probe.dx > 0) probe.sweepEdge(x + w, y, x + w, y + h, -1, 0, false);
    if (probe.dy < 0) probe.sweepEdge(x, y, x + w, y, 0, 1, false);
    if (probe.dy > 0) probe.sweepEdge(x, y + h, x + w, y + h, 0, -1, false);
  }

  /** Whether the probe would hit anything. */
  #cast(dx: number, dy: number): boolean {
    const { x, y, halfW, halfH } = probe;
    const grids = this.#grids;
    probe.dx = dx;
    probe.dy = dy;
    probe.first = 1;
    if (this.#leaves(x + dx - halfW, y + dy - halfH, x + dx + halfW, y + dy + halfH)) this.#castAtBounds();
    const tiles = Math.max(Math.abs(dx) / this.tileWidth, Math.abs(dy) / this.tileHeight);
    const strides = Math.min(Math.ceil(tiles / STRIDE), this.columns + this.rows);
    for (let stride = 0; stride < strides && probe.first > stride / strides; stride++) {
      const middleX = x + (dx * (stride + 0.5)) / strides;
      const middleY = y + (dy * (stride + 0.5)) / strides;
      const reachX = halfW + Math.abs(dx) / strides / 2;
      const reachY = halfH + Math.abs(dy) / strides / 2;
      for (let index = 0; index < grids.length; index++) {
        grids[index].test(probe, middleX - reachX, middleY - reachY, middleX + reachX, middleY + reachY, true);
      }
    }
    return probe.first < 1;
  }

  #findsFloor(depth: number): boolean {
    return this.#cast(0, depth) && probe.normalY <= -FLAT;
  }

  /** Moves the probe, and returns the sides that it touched. */
  #slide(wantedX: number, wantedY: number, manner: number): number {
    let dx = wantedX;
    let dy = wantedY;
    let sides = 0;
    for (let slide = 0; slide < MOST_SLIDES && dx * wantedX + dy * wantedY > 0; slide++) {
      if (!this.#cast(dx, dy)) {
        probe.x += dx;
        probe.y += dy;
        break;
      }
      const { normalX, normalY } = probe;
      const side = normalY <= -FLAT ? FLOOR : normalY >= FLAT ? CEILING : normalX > 0 ? LEFT : RIGHT;
      sides |= side;
      probe.x = probe.hitX;
      probe.y = probe.hitY;
      dx *= 1 - probe.share;
      dy *= 1 - probe.share;
      if (manner === STEP) {
        if (side !== FLOOR) break;
        dy = (-dx * normalX) / normalY;
      } else if (manner === FALL && (side === FLOOR || side === CEILING)) break;
      else {
        const into = dx * normalX + dy * normalY;
        dx -= into * normalX;
        dy -= into * normalY;
      }
    }
    return sides;
  }
}
