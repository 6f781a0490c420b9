import type { Fox } from "./fox.ts";
import { COLUMNS, type Point, ROWS, TILE } from "./level.ts";
import { HEIGHT, sm, snap, WIDTH, ZOOM } from "./screen.ts";

/** Its place is the top left of what it sees. */
export interface Camera extends Point {
  shake: number;
}

const LOOK_AHEAD = 28;
const ZOOM_MATRIX = [ZOOM, 0, 0, 0, 0, ZOOM, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** The camera's place when the bottom of the level is at the bottom of the screen. */
export function lowest(): number {
  return ROWS * TILE - HEIGHT;
}

function viewOf({ x, y }: Point): Point {
  return {
    x: Math.max(Math.min(x - WIDTH / 2, COLUMNS * TILE - WIDTH), 0),
    y: Math.min(y - HEIGHT * 0.45, lowest()),
  };
}

export function newCamera(start: Point): Camera {
  return { ...viewOf(start), shake: 0 };
}

export function follow(camera: Camera, fox: Fox, seconds: number): void {
  camera.shake = Math.max(camera.shake - 3 * seconds, 0);
  if (fox.tumbleLeft > 0) return;
  const wanted = viewOf({ x: fox.x + fox.facing * LOOK_AHEAD + fox.speedX / 5, y: fox.y });
  camera.x += (wanted.x - camera.x) * 4 * seconds;
  camera.y += (wanted.y - camera.y) * 6 * seconds;
}

/** What is drawn next is placed in the level. */
export function lookThrough({ x, y, shake }: Camera): void {
  const jolt = 3 * shake * Math.abs(Math.sin(shake * 12));
  sm.sm2DCamera5f3v([snap(x) * ZOOM, snap(y - jolt) * ZOOM], [0, 0], 0);
  sm.smMultViewMatrix(ZOOM_MATRIX);
}

/** What is drawn next is placed on the screen. */
export function lookAtScreen(): void {
  lookThrough({ x: 0, y: 0, shake: 0 });
}
