import { onFileChange, readFile } from "smelt";

export interface Point {
  x: number;
  y: number;
}

export const TILE = 16;

let map: string[] = [];
export let ROWS = 0;
export let COLUMNS = 0;

// The map is the lines between two bars. The file's other lines are notes.
function readMap(): void {
  map = new TextDecoder()
    .decode(readFile("level.txt"))
    .split(/\r\n?|\n/)
    .flatMap((line) => /^\s*\|([^|]*)/.exec(line)?.[1] ?? []);
  ROWS = map.length;
  COLUMNS = Math.max(0, ...map.map((line) => line.length));
}

/** Runs `build` now, and again whenever you edit level.txt. */
export function fromLevel(build: () => void): void {
  build();
  onFileChange("level.txt", build);
}

fromLevel(readMap);

/** The map's character in a column and a row. Its bottom row goes on downwards, and a wall stands at each end. */
export function cell(column: number, row: number): string {
  if (column < 0 || column >= COLUMNS) return "#";
  return map[Math.min(row, ROWS - 1)]?.[column] ?? " ";
}

export function cellAt(x: number, y: number): string {
  return cell(Math.floor(x / TILE), Math.floor(y / TILE));
}

/** Where each of these characters stands, from left to right: the middle of its tile's bottom edge. */
export function findAll(character: string): Point[] {
  const places: Point[] = [];
  map.forEach((line, row) => {
    for (let at = line.indexOf(character); at >= 0; at = line.indexOf(character, at + 1)) {
      places.push({ x: (at + 0.5) * TILE, y: (row + 1) * TILE });
    }
  });
  return places.sort((a, b) => a.x - b.x);
}

export function isNear(a: Point, b: Point, across: number, down: number): boolean {
  return Math.abs(a.x - b.x) < across && Math.abs(a.y - b.y) < down;
}
