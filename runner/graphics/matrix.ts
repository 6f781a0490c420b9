import { cosine, sine } from "./trigonometry.ts";

/** 4 x 4, column-major. */
export type Matrix = readonly number[];

export const IDENTITY: Matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

const RADIANS_PER_DEGREE = Math.PI / 180;
const NEAR = 0.1;
const FAR = 1000;

export function multiply(left: Matrix, right: ArrayLike<number>): Matrix {
  const product: number[] = [];
  for (let column = 0; column < 16; column += 4) {
    for (let row = 0; row < 4; row++) {
      let sum = 0;
      for (let k = 0; k < 4; k++) sum += left[k * 4 + row] * right[column + k];
      product.push(sum);
    }
  }
  return product;
}

export function translation(x: number, y: number, z: number): Matrix {
  return [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1];
}

/** Counter-clockwise, seen from the tip of the axis. With no axis, nothing turns. */
export function rotation(radians: number, axisX: number, axisY: number, axisZ: number): Matrix {
  const length = Math.sqrt(axisX * axisX + axisY * axisY + axisZ * axisZ);
  if (length === 0 || radians === 0) return IDENTITY;
  const [x, y, z] = [axisX / length, axisY / length, axisZ / length];
  const [s, c] = [sine(radians), cosine(radians)];
  const t = 1 - c;
  // biome-ignore format: one column a line
  return [
    t * x * x + c, t * x * y + s * z, t * x * z - s * y, 0,
    t * x * y - s * z, t * y * y + c, t * y * z + s * x, 0,
    t * x * z + s * y, t * y * z - s * x, t * z * z + c, 0,
    0, 0, 0, 1,
  ];
}

/** Pixels from the top left, and z from 0 to 1. */
export function flatProjection(width: number, height: number): Matrix {
  return [2 / width, 0, 0, 0, 0, -2 / height, 0, 0, 0, 0, 2, 0, -1, 1, -1, 1];
}

export function perspectiveProjection(fovDegrees: number, aspect: number): Matrix {
  const half = (fovDegrees * RADIANS_PER_DEGREE) / 2;
  const focal = cosine(half) / sine(half);
  const depth = NEAR - FAR;
  return [focal / aspect, 0, 0, 0, 0, focal, 0, 0, 0, 0, (FAR + NEAR) / depth, -1, 0, 0, (2 * FAR * NEAR) / depth, 0];
}

/** From x, y, pivot x, pivot y and degrees. With y down, counter-clockwise on screen is a negative angle. */
export function flatCamera([x, y, pivotX, pivotY, degrees]: Float32Array): Matrix {
  const turn = rotation(-degrees * RADIANS_PER_DEGREE, 0, 0, 1);
  return [translation(pivotX, pivotY, 0), turn, translation(-pivotX - x, -pivotY - y, 0)].reduce(multiply);
}

/** From a position, then degrees about each axis. */
export function eulerCamera([x, y, z, aboutX, aboutY, aboutZ]: Float32Array): Matrix {
  return [
    rotation(-aboutX * RADIANS_PER_DEGREE, 1, 0, 0),
    rotation(-aboutY * RADIANS_PER_DEGREE, 0, 1, 0),
    rotation(-aboutZ * RADIANS_PER_DEGREE, 0, 0, 1),
    translation(-x, -y, -z),
  ].reduce(multiply);
}
