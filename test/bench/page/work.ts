// The work that every side of the browser benchmarks does.

export const WIDTH = 800;
export const HEIGHT = 600;
/** Pixels a second. */
export const MOST_SPEED = 120;
/** Radians a second. */
export const MOST_SPIN = 3;
export const FRAME_SECONDS = 1 / 60;

/** Each steered bullet's own values. They turn too slowly to gather at the target, and outlive the benchmark. */
export const STEERING = {
  x: { min: 0, max: WIDTH },
  y: { min: 0, max: HEIGHT },
  angle: { min: 0, max: 2 * Math.PI },
  speed: { min: 0, max: MOST_SPEED },
  accel: { min: 5, max: 20 },
  maxSpeed: { min: MOST_SPEED, max: 2 * MOST_SPEED },
  homing: { min: 0.2, max: 1 },
  life: { min: 20, max: 40 },
};
export const TARGET = { x: WIDTH / 2, y: HEIGHT / 2 };

/** Something that draws frames. */
export interface Side {
  /** Null if it draws in software. */
  readonly gl: WebGL2RenderingContext | null;
  /** Moves every sprite and submits a frame. */
  frame(): void;
}

/** What a peer's sprites add in each frame to their places and rotations. */
export class Motions {
  readonly across: Float32Array;
  readonly down: Float32Array;
  readonly turn: Float32Array;

  constructor(count: number) {
    const steps = new Float32Array(count).map(() => Math.random() * MOST_SPEED * FRAME_SECONDS);
    const angles = steps.map(() => Math.random() * 2 * Math.PI);
    this.across = steps.map((step, index) => step * Math.cos(angles[index]));
    this.down = steps.map((step, index) => step * Math.sin(angles[index]));
    this.turn = steps.map(() => Math.random() * MOST_SPIN * FRAME_SECONDS);
  }
}

export function wrap(place: number, size: number): number {
  if (place < 0) return place + size;
  return place > size ? place - size : place;
}
