import { angleFromDot } from "./scalars.ts";
import type { smvec2d } from "./vector-2d.ts";

/** A point or direction in space. Methods that return a vector make a new one. */
export class smvec3d {
  /** Across. */
  x: number;
  /** Down in 2D, up in 3D. */
  y: number;
  /** Towards the viewer. */
  z: number;

  /** From coordinates, which are 0 if left out. */
  constructor(x?: number, y?: number, z?: number);
  /** Copies a vector. A 2D one gets a `z` of 0. */
  constructor(other: smvec2d | smvec3d);
  constructor(x: number | { x: number; y: number; z?: number } = 0, y = 0, z = 0) {
    this.x = typeof x === "object" ? x.x : x;
    this.y = typeof x === "object" ? x.y : y;
    this.z = typeof x === "object" ? (x.z ?? 0) : z;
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
  }

  /** A copy with a length of 1, unless this has none. */
  getNormalized(): smvec3d {
    return this.div(this.l() || 1);
  }

  /** The sum: `a + b` in C++. */
  add(other: smvec3d): smvec3d {
    return new smvec3d(this.x + other.x, this.y + other.y, this.z + other.z);
  }

  /** The difference: `a - b` in C++. */
  sub(other: smvec3d): smvec3d {
    return new smvec3d(this.x - other.x, this.y - other.y, this.z - other.z);
  }

  /** This vector times a number. */
  scale(factor: number): smvec3d {
    return new smvec3d(this.x * factor, this.y * factor, this.z * factor);
  }

  /** This vector divided by a number. */
  div(divisor: number): smvec3d {
    return new smvec3d(this.x / divisor, this.y / divisor, this.z / divisor);
  }

  /** `a * b` in C++: with a number, the same as `scale`. */
  mul(factor: number): smvec3d;
  /** With a vector, the same as `cross`. */
  mul(other: smvec3d): smvec3d;
  mul(by: number | smvec3d): smvec3d {
    return typeof by === "number" ? this.scale(by) : this.cross(by);
  }

  /** The dot product: `a | b` in C++. */
  dot(other: smvec3d): number {
    return this.x * other.x + this.y * other.y + this.z * other.z;
  }

  /** The cross product: at right angles to both, by the right-hand rule. */
  cross(other: smvec3d): smvec3d {
    return new smvec3d(
      this.y * other.z - this.z * other.y,
      this.z * other.x - this.x * other.z,
      this.x * other.y - this.y * other.x,
    );
  }

  /** The angle to `other` in radians, from 0 to π: `a ^ b` in C++. It is 0 if either has no length. */
  angle(other: smvec3d): number {
    return angleFromDot(this.dot(other), this.l() * other.l());
  }

  /** An independent copy. */
  clone(): smvec3d {
    return new smvec3d(this.x, this.y, this.z);
  }
}
