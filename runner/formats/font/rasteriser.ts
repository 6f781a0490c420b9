// Only arithmetic that IEEE 754 fixes to the bit is used here, so every host gets the same pixels.
import type { Bounds, Contour } from "./contours.ts";

/** Scan lines to a row of pixels. Along each, coverage is exact. */
const LINES_PER_ROW = 16;
/** Crossings are whole numbers of these parts of a pixel. */
const PARTS = 256;

interface Edge {
  /** The scan lines that it crosses: from `first`, up to but without `end`. */
  readonly first: number;
  readonly end: number;
  /** Where it crosses the first, and how far it moves for each one more. */
  readonly x: number;
  readonly slope: number;
  readonly goesDown: boolean;
}

/** Sorted, with the edge that starts highest last. */
function edgesOf(contours: readonly Contour[], { left, top }: Bounds): Edge[] {
  const lineOf = (y: number): number => (y - top) * LINES_PER_ROW - 0.5;
  const edges: Edge[] = [];
  for (const contour of contours) {
    for (const [index, from] of contour.entries()) {
      const to = contour[(index + 1) % contour.length];
      const [fromLine, toLine] = [lineOf(from.y), lineOf(to.y)];
      const [first, end] = [Math.ceil(Math.min(fromLine, toLine)), Math.ceil(Math.max(fromLine, toLine))];
      if (first === end) continue;
      const slope = (to.x - from.x) / (toLine - fromLine);
      edges.push({ first, end, slope, x: from.x - left + (first - fromLine) * slope, goesDown: toLine > fromLine });
    }
  }
  return edges.sort((a, b) => b.first - a.first);
}

/** Adds one scan line's filled spans to `steps`, which holds each pixel's coverage less that of the one before. */
function addScanLine(steps: Int32Array, edges: readonly Edge[], line: number): void {
  // The low bit carries the direction through the sort.
  const crossings = edges.map(
    ({ x, slope, first, goesDown }) => Math.round((x + (line - first) * slope) * PARTS) * 2 + Number(goesDown),
  );
  let winding = 0;
  for (const crossing of crossings.sort((a, b) => a - b)) {
    const wasInside = winding !== 0;
    winding += crossing & 1 ? 1 : -1;
    if (wasInside === (winding !== 0)) continue;
    const sign = wasInside ? -1 : 1;
    const [pixel, part] = [Math.floor((crossing >> 1) / PARTS), (crossing >> 1) % PARTS];
    steps[pixel] += sign * (PARTS - part);
    steps[pixel + 1] += sign * part;
  }
}

/** How much of each pixel the contours cover, 0 to 255, by the non-zero rule. `box` is whole pixels, and holds them. */
export function rasterise(contours: readonly Contour[], box: Bounds): Uint8Array {
  const [width, height] = [box.right - box.left, box.bottom - box.top];
  const coverage = new Uint8Array(width * height);
  const steps = new Int32Array(width + 2);
  const waiting = edgesOf(contours, box);
  let active: Edge[] = [];
  for (let row = 0; row < height; row++) {
    steps.fill(0);
    for (let line = row * LINES_PER_ROW; line < (row + 1) * LINES_PER_ROW; line++) {
      while (waiting.at(-1)?.first === line) active.push(...waiting.splice(-1));
      active = active.filter((edge) => edge.end > line);
      addScanLine(steps, active, line);
    }
    for (let x = 0, covered = 0; x < width; x++) {
      covered += steps[x];
      coverage[row * width + x] = Math.round((covered * 255) / (PARTS * LINES_PER_ROW));
    }
  }
  return coverage;
}
