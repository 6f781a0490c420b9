import type { smTexRect } from "../core/types.ts";
import { KIND_NAMES } from "../protocol/calls.ts";

function describe(value: unknown): string {
  if (typeof value === "string") return `the string ${JSON.stringify(value.slice(0, 40))}`;
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return `an array of ${value.length}`;
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function wrongArgument(caller: string, name: string, wanted: string, value: unknown): TypeError {
  return new TypeError(`${caller}: ${name} must be ${wanted}, not ${describe(value)}`);
}

export function checkNumber(caller: string, name: string, value: number): number {
  if (typeof value !== "number") throw wrongArgument(caller, name, KIND_NAMES.float, value);
  return value;
}

/** Hot code calls this only if `sum !== +sum`: one test that fails for a NaN, a string, an object or `undefined`. */
export function checkNumbers(caller: string, values: Readonly<Record<string, number>>): void {
  for (const [name, value] of Object.entries(values)) checkNumber(caller, name, value);
}

export function checkCount(caller: string, name: string, value: number, most: number): number {
  if (Number.isInteger(value) && value >= 0 && value <= most) return value;
  throw wrongArgument(caller, name, `a whole number from 0 to ${most}`, value);
}

export function checkVector(caller: string, name: string, value: ArrayLike<number>, length: number): void {
  if (typeof value !== "object" || value === null || !(value.length >= length)) {
    throw wrongArgument(caller, name, `an array of ${length} numbers`, value);
  }
  for (let at = 0; at < length; at++) {
    if (typeof value[at] !== "number") checkNumber(caller, `${name}[${at}]`, value[at]);
  }
}

export function checkPoint<Point extends { x: number; y: number }>(caller: string, name: string, point: Point): Point {
  if (typeof point?.x === "number" && typeof point.y === "number") return point;
  throw wrongArgument(caller, name, "{ x, y }", point);
}

export function checkRect(caller: string, rect: smTexRect): smTexRect {
  if (typeof rect !== "object" || !rect) throw wrongArgument(caller, "the rectangle", "{ x, y, w, h }", rect);
  checkNumber(caller, "x", rect.x);
  checkNumber(caller, "y", rect.y);
  checkNumber(caller, "w", rect.w);
  checkNumber(caller, "h", rect.h);
  return rect;
}
