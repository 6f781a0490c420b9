export const TURN = 2 * Math.PI;
/** Angles start to the right and grow clockwise. */
export const DOWN = TURN / 4;
export const UP = -DOWN;

export interface Point {
  x: number;
  y: number;
}

export function clamp(value: number, least = 0, most = 1): number {
  return Math.min(Math.max(value, least), most);
}

export function lerp(from: number, to: number, share: number): number {
  return from + (to - from) * share;
}

/** Goes from 0 to 1 as `share` does, fast at first. */
export function easeOut(share: number): number {
  return 1 - (1 - clamp(share)) ** 3;
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export function random(from: number, to: number): number {
  return lerp(from, to, Math.random());
}

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** Calls `update` on each item, and drops those for which it returns false. */
export function updateAll<Item>(items: Item[], update: (item: Item) => boolean): void {
  items.splice(0, items.length, ...items.filter(update));
}
