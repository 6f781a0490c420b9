import { angleFromDot } from "./scalars.ts";

/** A point or direction in the plane. Methods that return a vector make a new one. */
export class smvec2d {
  /** Across. */
  x: number;
  /** Down in 2D, up in 3D. */
  y: number;

  /** From coordinates, which are 0 if left out. */
  constructor(x?: number, y?: number);
  /** Copies a vector, or any object with `x` and `y`. */
  constructor(other: { x: number; y: number });
  constructor(x: number | { x: number; y: number } = 0, y = 0) {
    this.x = typeof x === "object" ? x.x : x;
    this.y = typeof x === "object" ? x.y : y;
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
  }

  /** A copy with a length of 1, unless this has none. */
  getNormalized(): smvec2d {
    return this.div(this.l() || 1);
  }

  /** Exchanges `x` and `y`, in place. */
  swap(): void {
    const { x } = this;
    this.x = this.y;
    this.y = x;
  }

  /** Turns this vector by `rad` radians, counter-clockwise on a 2D screen. */
  rotate(rad: number): void {
    const { x, y } = this;
    const cos = Math.cos(rad);
    const sin = Math.sin(rad);
    this.x = x * cos + y * sin;
    this.y = y * cos - x * sin;
  }

  /** A copy, turned as by `rotate`. */
  getRotate(rad: number): smvec2d {
    const copy = this.clone();
    copy.rotate(rad);
    return copy;
  }

  /** The sum: `a + b` in C++. */
  add(other: smvec2d): smvec2d {
    return new smvec2d(this.x + other.x, this.y + other.y);
  }

  /** The difference: `a - b` in C++. */
  sub(other: smvec2d): smvec2d {
    return new smvec2d(this.x - other.x, this.y - other.y);
  }

  /** This vector times a number. */
  scale(factor: number): smvec2d {
    return new smvec2d(this.x * factor, this.y * factor);
  }

  /** This vector divided by a number. */
  div(divisor: number): smvec2d {
    return new smvec2d(this.x / divisor, this.y / divisor);
  }

  /** `a * b` in C++: with a number, the same as `scale`. */
  mul(factor: number): smvec2d;
  /** With a vector, the same as `cross`. */
  mul(other: smvec2d): number;
  mul(by: number | smvec2d): smvec2d | number {
    return typeof by === "number" ? this.scale(by) : this.cross(by);
  }

  /** The dot product: `a | b` in C++. */
  dot(other: smvec2d): number {
    return this.x * other.x + this.y * other.y;
  }

  /** The signed length of the cross product: positive when `other` lies clockwise of this on a 2D screen. */
  cross(other: smvec2d): number {
    return this.x * other.y - this.y * other.x;
  }

  /** The angle to `other` in radians, from 0 to π: `a ^ b` in C++. It is 0 if either has no length. */
  angle(other: smvec2d): number {
    return angleFromDot(this.dot(other), this.l() * other.l());
  }

  /** An independent copy. */
  clone(): smvec2d {
    return new smvec2d(this.x, this.y);
  }
}
