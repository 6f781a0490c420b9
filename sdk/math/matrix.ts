import { checkNumbers, checkVector, wrongArgument } from "../bridge/misuse.ts";
import { smvec3d } from "./vector-3d.ts";
import { smvec4d } from "./vector-4d.ts";

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

function product(a: ArrayLike<number>, b: ArrayLike<number>): number[] {
  const result: number[] = [];
  for (let column = 0; column < 16; column += 4) {
    for (let row = 0; row < 4; row++) {
      result.push(
        a[row] * b[column] + a[row + 4] * b[column + 1] + a[row + 8] * b[column + 2] + a[row + 12] * b[column + 3],
      );
    }
  }
  return result;
}

function toVector(name: string, value: ArrayLike<number> | smvec3d): smvec3d {
  if (value instanceof smvec3d) return value;
  checkVector("lookat", name, value, 3);
  return new smvec3d(value[0], value[1], value[2]);
}

/** A 4 x 4 transformation, for `smMultViewMatrix` or for vectors. Read and write its cells as `matrix[column][row]`. */
export class smMatrix {
  /** The sixteen cells, column after column. */
  readonly m: Float64Array = new Float64Array(16);

  /** All zeros, so start with `loadIdentity`; or a copy of a matrix, or of 16 numbers in column-major order. */
  constructor(source?: smMatrix | ArrayLike<number>) {
    if (source === undefined) return;
    const cells = source instanceof smMatrix ? source.m : source;
    checkVector("smMatrix", "the source", cells, 16);
    for (let index = 0; index < 16; index++) this.m[index] = cells[index];
  }

  /** The first column, as a view of `m`. */
  get 0(): Float64Array {
    return this.m.subarray(0, 4);
  }

  /** The second column, as a view of `m`. */
  get 1(): Float64Array {
    return this.m.subarray(4, 8);
  }

  /** The third column, as a view of `m`. */
  get 2(): Float64Array {
    return this.m.subarray(8, 12);
  }

  /** The fourth column, which holds the translation, as a view of `m`. */
  get 3(): Float64Array {
    return this.m.subarray(12, 16);
  }

  /** A column from 0 to 3, as a view of `m`. */
  readonly [column: number]: Float64Array;

  /** Makes every cell 0. */
  clear(): void {
    this.m.fill(0);
  }

  /** Makes this the transformation that changes nothing. */
  loadIdentity(): void {
    this.m.set(IDENTITY);
  }

  /** Multiplies on the right by a turn of `a` radians about the axis `x`, `y`, `z`. An axis of no length does nothing. */
  rotate(a: number, x: number, y: number, z: number): void {
    const sum = a + x + y + z;
    if (sum !== +sum) checkNumbers("rotate", { a, x, y, z });
    const length = Math.hypot(x, y, z);
    if (length === 0) return;
    const [u, v, w] = [x / length, y / length, z / length];
    const [sin, cos] = [Math.sin(a), Math.cos(a)];
    const rest = 1 - cos;
    // biome-ignore format: a column to a line
    this.m.set(product(this.m, [
      u * u * rest + cos, u * v * rest + w * sin, u * w * rest - v * sin, 0,
      u * v * rest - w * sin, v * v * rest + cos, v * w * rest + u * sin, 0,
      u * w * rest + v * sin, v * w * rest - u * sin, w * w * rest + cos, 0,
      0, 0, 0, 1,
    ]));
  }

  /** Multiplies on the right by a move of `x`, `y`, `z`. */
  translate(x: number, y: number, z: number): void {
    const sum = x + y + z;
    if (sum !== +sum) checkNumbers("translate", { x, y, z });
    const { m } = this;
    for (let row = 0; row < 4; row++) m[row + 12] += m[row] * x + m[row + 4] * y + m[row + 8] * z;
  }

  /** Makes this the view from the point `eye` towards the point `at`, with the direction `up` at the top. */
  lookat(eye: ArrayLike<number> | smvec3d, at: ArrayLike<number> | smvec3d, up: ArrayLike<number> | smvec3d): void {
    const from = toVector("eye", eye);
    const back = from.sub(toVector("at", at)).getNormalized();
    const right = toVector("up", up).cross(back).getNormalized();
    this.loadIdentity();
    [right, back.cross(right), back].forEach((axis, row) => {
      this.m[row] = axis.x;
      this.m[row + 4] = axis.y;
      this.m[row + 8] = axis.z;
    });
    this.translate(-from.x, -from.y, -from.z);
  }

  /** A new matrix that applies `other` first and then this one. */
  mul(other: smMatrix): smMatrix;
  /** A 4D vector, transformed in full. */
  mul(vector: smvec4d): smvec4d;
  /** A 3D vector, transformed as a direction: translation is left out. */
  mul(vector: smvec3d): smvec3d;
  mul(by: smMatrix | smvec3d | smvec4d): smMatrix | smvec3d | smvec4d {
    const { m } = this;
    if (by instanceof smMatrix) return new smMatrix(product(m, by.m));
    if (by instanceof smvec3d) return new smvec3d(this.mul(new smvec4d(by)));
    if (!(by instanceof smvec4d)) throw wrongArgument("mul", "the factor", "an smMatrix, smvec3d or smvec4d", by);
    const cell = (row: number): number => m[row] * by.x + m[row + 4] * by.y + m[row + 8] * by.z + m[row + 12] * by.w;
    return new smvec4d(cell(0), cell(1), cell(2), cell(3));
  }

  /** An independent copy. */
  clone(): smMatrix {
    return new smMatrix(this);
  }
}
