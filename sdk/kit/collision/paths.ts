"use fast";

import { checkFinite, checkFunction, wrong } from "../checks.ts";
import type { Point, Shape } from "../maths.ts";
import { type PathOptions, Search } from "./search.ts";
import { checkShape } from "./shapes.ts";
import type { SpatialGrid } from "./spatial-grid.ts";
import { type Contacts, Walls } from "./walls.ts";

/** How a flow field's paths may go. */
export interface FlowOptions extends PathOptions {
  /** How far the field reaches, in pixels along the way. By default it covers the level. */
  range?: number;
}

const searches = new WeakMap<Walls, Search>();
/** Used again and again, as a crowd asks thousands of times a frame. */
const middle: Point = { x: 0, y: 0 };
const heading: Point = { x: 0, y: 0 };

function notAimed(caller: string): Error {
  return new Error(`${caller}: call flow.aim(target) first`);
}

function checkWalls(caller: string, walls: Walls): Walls {
  if (walls instanceof Walls) return walls;
  throw wrong(caller, "walls", "a Walls, as in new Walls(level)", walls);
}

function middleOf(caller: string, shape: Shape): Point {
  checkShape(caller, shape);
  middle.x = shape.w === undefined ? shape.x : shape.x + shape.w / 2;
  middle.y = shape.w === undefined ? shape.y : shape.y + (shape.h ?? 0) / 2;
  return middle;
}

/**
 * The shortest way round the walls, by A*, for a body no larger than a tile.
 * @returns The middles of the cells to go through, and last the middle of `to` itself. Null if there is no way.
 * @example
 * const path = findPath(walls, enemy, hero) ?? [];
 * if (path.length > 0 && moveTowards(enemy, path[0], 60 * dt)) path.shift();
 */
export function findPath(walls: Walls, from: Shape, to: Shape, options: PathOptions = {}): Point[] | null {
  const search = searches.get(checkWalls("findPath", walls)) ?? new Search(walls);
  searches.set(walls, search);
  const end = { ...middleOf("findPath", to) };
  const [start, goal] = [search.cellAt(middleOf("findPath", from)), search.cellAt(end)];
  if (start < 0 || goal < 0) return null;
  const isKeptOut = options.cost?.(goal % walls.columns, Math.floor(goal / walls.columns)) === Number.POSITIVE_INFINITY;
  // A point on the top or left edge of a free cell touches its neighbour.
  const isInWall = walls.isBlocked(goal % walls.columns, goal / walls.columns) && walls.overlaps(end);
  if (isKeptOut || isInWall) return null;
  search.run(goal, start, Number.POSITIVE_INFINITY, options);
  if (search.lengthFrom(start) === Number.POSITIVE_INFINITY) return null;
  const path: Point[] = [];
  for (let cell = search.next[start]; cell >= 0 && cell !== goal; cell = search.next[cell]) {
    path.push({ x: search.middleX(cell), y: search.middleY(cell) });
  }
  return [...path, end];
}

/**
 * The way to one target from everywhere, round the walls. One field leads any number of bodies no larger than a tile.
 * @example
 * const flow = new FlowField(walls);
 * flow.aim(hero);
 * for (const each of enemies) flow.chase(each, 40 * dt);
 */
export class FlowField {
  /** Where it leads, as of the last `aim`. */
  readonly target: Point = { x: 0, y: 0 };
  /** How its paths may go. Call `refresh` after a change. */
  options: FlowOptions;
  readonly #walls: Walls;
  readonly #search: Search;
  #goal: number | undefined;

  /** A field that leads nowhere until it is aimed. */
  constructor(walls: Walls, options: FlowOptions = {}) {
    this.#walls = checkWalls("FlowField", walls);
    this.#search = new Search(walls);
    this.options = options;
  }

  /**
   * Sets the target. Call it in every frame: the field is worked out again only when the target enters another cell.
   * @example flow.aim(hero);
   */
  aim(target: Shape): void {
    Object.assign(this.target, middleOf("flow.aim", target));
    if (this.#search.cellAt(this.target) !== this.#goal) this.refresh();
  }

  /**
   * Works the field out again, as you must after a wall has changed.
   * @example
   * walls.set(12, 4, " ");
   * flow.refresh();
   */
  refresh(): void {
    this.#goal = this.#search.cellAt(this.target);
    this.#search.run(this.#goal, -1, this.options.range ?? Number.POSITIVE_INFINITY, this.options);
  }

  /**
   * How far a body has to go, from cell to cell, in pixels. Infinity if it is walled off or out of range.
   * @example if (flow.distance(enemy) > 400) enemy.hp = 0;
   */
  distance(body: Shape): number {
    return this.#search.lengthFrom(this.#search.cellAt(middleOf("flow.distance", body)));
  }

  /**
   * Which way a body should go, with a length of 1, or 0 at the target. With no way, it points straight at the target.
   * @example sprite("bat", enemy.x, enemy.y, { flipX: flow.direction(enemy).x < 0 });
   */
  direction(body: Shape): Point {
    this.#head("flow.direction", body);
    return { x: heading.x, y: heading.y };
  }

  /**
   * Moves a body `step` pixels along its way, sliding along the walls.
   * @example flow.chase(enemy, 40 * dt);
   */
  chase(body: Shape, step: number): Contacts {
    if (step - step !== 0) checkFinite("flow.chase", { step });
    const length = Math.min(step, this.#head("flow.chase", body));
    return this.#walls.move(body, heading.x * length, heading.y * length);
  }

  /**
   * As `chase` for each of a crowd, and several times as fast. `stepOf` gives a body's step in pixels.
   * @param grid Keeps them apart, and slows those that are squeezed. It is filled with them.
   * @example flow.chaseAll(enemies, () => 40 * dt, grid);
   */
  chaseAll<Body extends Shape>(
    bodies: readonly Body[],
    stepOf: (body: Body) => number,
    grid?: SpatialGrid<Body>,
  ): void {
    if (this.#goal === undefined) throw notAimed("flow.chaseAll");
    if (!Array.isArray(bodies)) throw wrong("flow.chaseAll", "bodies", "an array", bodies);
    checkFunction("flow.chaseAll", "stepOf", stepOf);
    const paces = new Float64Array(bodies.length);
    const steps = new Float64Array(2 * bodies.length);
    for (let index = 0; index < paces.length; index++) {
      const body: Body = bodies[index];
      const step = stepOf(body);
      if (step - step !== 0) checkFinite("flow.chaseAll", { step });
      // A circle's numbers are checked when it is moved.
      const from = body?.r !== undefined && body.w === undefined ? body : middleOf("flow.chaseAll", body);
      paces[index] = step;
      steps[2 * index] = from.x;
      steps[2 * index + 1] = from.y;
    }
    this.#search.steer(steps, paces, this.target.x, this.target.y);
    grid?.fill(bodies);
    if (grid) grid.separate(this.#walls, undefined, steps);
    else this.#walls.moveAll(bodies, steps);
  }

  /** Sets `heading`, and returns how far it holds good. */
  #head(caller: string, body: Shape): number {
    if (this.#goal === undefined) throw notAimed(caller);
    const search = this.#search;
    // A circle's numbers are checked when it is moved.
    const from = body?.r !== undefined && body.w === undefined ? body : middleOf(caller, body);
    const next = search.nextFrom(search.cellAt(from));
    const across = (next < 0 ? this.target.x : search.middleX(next)) - from.x;
    const down = (next < 0 ? this.target.y : search.middleY(next)) - from.y;
    const length = Math.sqrt(across * across + down * down);
    heading.x = length > 0 ? across / length : 0;
    heading.y = length > 0 ? down / length : 0;
    return length;
  }
}
