import { angleFromDot } from "./scalars.ts";
import type { smvec3d } from "./vector-3d.ts";

/** A vector of four numbers, which a whole `smMatrix` can transform. Methods that return a vector make a new one. */
export class smvec4d {
  /** Across. */
  x: number;
  /** Down in 2D, up in 3D. */
  y: number;
  /** Towards the viewer. */
  z: number;
  /** 1 for a point and 0 for a direction, when a matrix transforms it. */
  w: number;

  /** From coordinates, which are 0 if left out. */
  constructor(x?: number, y?: number, z?: number, w?: number);
  /** Copies a vector. A 3D one gets the given `w`, or 0. */
  constructor(other: smvec3d | smvec4d, w?: number);
  constructor(x: number | { x: number; y: number; z: number; w?: number } = 0, y = 0, z = 0, w = 0) {
    const from = typeof x === "object" ? x : { x, y, z, w };
    this.x = from.x;
    this.y = from.y;
    this.z = from.z;
    this.w = from.w ?? y;
  }

  /** The length. */
  l(): number {
    return Math.sqrt(this.dot(this));
  }

  /** Gives this vector a length of 1, unless it has none. */
  normalize(): void {
    const length = this.l() || 1;
    this.x /= length;
    this.y /= length;
    this.z /= length;
    this.w /= length;
  }

  /** A copy with a length of 1, unless this has none. */
  getNormalized(): smvec4d {
    return this.div(this.l() || 1);
  }

  /** The sum: `a + b` in C++. */
  add(other: smvec4d): smvec4d {
    return new smvec4d(this.x + other.x, this.y + other.y, this.z + other.z, this.w + other.w);
  }

  /** The difference: `a - b` in C++. */
  sub(other: smvec4d): smvec4d {
    return new smvec4d(this.x - other.x, this.y - other.y, this.z - other.z, this.w - other.w);
  }

  /** This vector times a number. */
  scale(factor: number): smvec4d {
    return new smvec4d(this.x * factor, this.y * factor, this.z * factor, this.w * factor);
  }

  /** This vector divided by a number. */
  div(divisor: number): smvec4d {
    return new smvec4d(this.x / divisor, this.y / divisor, this.z / divisor, this.w / divisor);
  }

  /** `a * b` in C++: with a number, the same as `scale`. */
  mul(factor: number): smvec4d;
  /** With a vector, the same as `cross`. */
  mul(other: smvec4d): smvec4d;
  mul(by: number | smvec4d): smvec4d {
    return typeof by === "number" ? this.scale(by) : this.cross(by);
  }

  /** The dot product: `a | b` in C++. */
  dot(other: smvec4d): number {
    return this.x * other.x + this.y * other.y + this.z * other.z + this.w * other.w;
  }

  /** The cross product of the `x`, `y` and `z` parts, with a `w` of 0. */
  cross(other: smvec4d): smvec4d {
    return new smvec4d(
      this.y * other.z - this.z * other.y,
      this.z * other.x - this.x * other.z,
      this.x * other.y - this.y * other.x,
    );
  }

  /** The angle to `other` in radians, from 0 to π: `a ^ b` in C++. It is 0 if either has no length. */
  angle(other: smvec4d): number {
    return angleFromDot(this.dot(other), this.l() * other.l());
  }

  /** An independent copy. */
  clone(): smvec4d {
    return new smvec4d(this.x, this.y, this.z, this.w);
  }
}
