import { checkNumber, checkPoint, wrongArgument } from "../bridge/misuse.ts";
import { clampUnit } from "../math/scalars.ts";
import { smvec2d } from "../math/vector-2d.ts";

/** A line in the plane to move things along. Extend it for a shape of your own. */
export abstract class smPathBase {
  /** The point at `ratio` of the way along: 0 is the start and 1 the end. */
  abstract getPointOnPath(ratio: number): smvec2d;
  /** The distance from start to end, along the path. */
  abstract getPathLength(): number;
}

/** A straight path. */
export class smPathSegment extends smPathBase {
  readonly #start: smvec2d;
  readonly #span: smvec2d;

  /** From the point `a` to the point `b`, which are copied. */
  constructor(a: { x: number; y: number }, b: { x: number; y: number }) {
    super();
    this.#start = new smvec2d(checkPoint("smPathSegment", "a", a));
    this.#span = new smvec2d(checkPoint("smPathSegment", "b", b)).sub(this.#start);
  }

  /** The point at `ratio` of the way from `a` to `b`. Outside 0 to 1, the line carries on. */
  getPointOnPath(ratio: number): smvec2d {
    return new smvec2d(this.#start.x + this.#span.x * ratio, this.#start.y + this.#span.y * ratio);
  }

  /** The distance from `a` to `b`. */
  getPathLength(): number {
    return this.#span.l();
  }
}

/** A path along a circle. */
export class smPathCircular extends smPathBase {
  readonly #centre: smvec2d;
  readonly #from: number;
  readonly #sweep: number;
  readonly #radius: number;

  /** About `centre`, between two angles in radians. 0 is to the right, and angles grow clockwise on a 2D screen. */
  constructor(centre: { x: number; y: number }, from: number, to: number, radius: number) {
    super();
    this.#centre = new smvec2d(checkPoint("smPathCircular", "centre", centre));
    this.#from = checkNumber("smPathCircular", "from", from);
    this.#sweep = checkNumber("smPathCircular", "to", to) - from;
    this.#radius = checkNumber("smPathCircular", "radius", radius);
  }

  /** The point at `ratio` of the way between the two angles. Outside 0 to 1, the circle carries on. */
  getPointOnPath(ratio: number): smvec2d {
    const angle = this.#from + this.#sweep * ratio;
    const { x, y } = this.#centre;
    return new smvec2d(x + this.#radius * Math.cos(angle), y + this.#radius * Math.sin(angle));
  }

  /** The length of the arc. */
  getPathLength(): number {
    return Math.abs(this.#sweep * this.#radius);
  }
}

/** Paths that are followed one after another, at an even speed. */
export class smPathCollection {
  readonly #paths: smPathBase[] = [];

  /** Adds a path at the end, and returns its index. */
  pushPath(path: smPathBase): number {
    if (typeof path?.getPointOnPath !== "function") throw wrongArgument("pushPath", "path", "a path", path);
    return this.#paths.push(path) - 1;
  }

  /** The path with this index, counting from 0, or null if there is none. */
  getPath(index: number): smPathBase | null {
    return this.#paths[index] ?? null;
  }

  /** The point at `ratio`, from 0 to 1, of the whole length. Throws if there are no paths. */
  getPointOnCollection(ratio: number): smvec2d {
    const paths = this.#paths;
    if (paths.length === 0) throw new Error("getPointOnCollection: there are no paths. Add one with pushPath");
    const lengths = paths.map((path) => path.getPathLength());
    let distance = clampUnit(ratio) * lengths.reduce((sum, length) => sum + length);
    let index = 0;
    while (index < paths.length - 1 && distance > lengths[index]) distance -= lengths[index++];
    return paths[index].getPointOnPath(clampUnit(distance / lengths[index]));
  }
}
