import type { Point } from "../kit/index.ts";

/** Reads "0,-20 5,3 …". */
export function pointsOf(text: string): Point[] {
  return text.split(" ").map((pair): Point => {
    const [x, y] = pair.split(",").map(Number);
    return [x, y];
  });
}
