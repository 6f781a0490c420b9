import { smMatrix } from "smelt";
import { HOME, options } from "../options.ts";
import { sm } from "../system.ts";
import type { Pose } from "./camera.ts";
import type { Canvas } from "./canvas.ts";
import { type Layout, radians } from "./layout.ts";
import type { Point } from "./paint.ts";

/** In the flat view: the keys of a piano across the picture, and how far back the camera goes to halve the size. */
const KEYS_ACROSS = 52;
const HALVING = 40;
const NEAREST = 1;

function transform({ m }: smMatrix, [x, y, z]: Point): Point {
  return [
    m[0] * x + m[4] * y + m[8] * z + m[12],
    m[1] * x + m[5] * y + m[9] * z + m[13],
    m[2] * x + m[6] * y + m[10] * z + m[14],
  ];
}

function scaling(scale: number): smMatrix {
  return new smMatrix([scale, 0, 0, 0, 0, scale, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]);
}

/** Turns a layout's world into the picture, for one pose of the camera. */
export class Lens {
  readonly eye: Point;
  private readonly view: smMatrix;
  /** As `view`, for the canvas's larger pixels. */
  private readonly canvasView: smMatrix;

  constructor(
    { eye, tilt, turn }: Layout,
    readonly pose: Readonly<Pose>,
    private readonly canvas: Canvas,
  ) {
    const [right, back, up] = [pose.px - HOME.px, pose.py - HOME.py, pose.pz - HOME.pz];
    const { wwidth, wheight } = options;
    this.eye = [eye[0] + right, eye[1] - back, eye[2] + up];
    let view = scaling(1);
    if (options.flat) {
      view.translate(wwidth / 2, wheight / 2, 0);
      view.rotate(radians(pose.rx), 0, 0, 1);
      view = view.mul(scaling(2 ** Math.min(-back / HALVING, 6)));
      view.translate(-wwidth / 2 - (right * wwidth) / KEYS_ACROSS, -wheight / 2 + (up * wwidth) / KEYS_ACROSS, 0);
    } else {
      view.rotate(-radians(pose.rx), 0, 0, 1);
      view.rotate(-radians(90 + tilt + pose.ry - HOME.ry), 1, 0, 0);
      view.rotate(-radians(turn + pose.rz - HOME.rz), 0, 0, 1);
      view.translate(-this.eye[0], -this.eye[1], -this.eye[2]);
    }
    this.view = view;
    this.canvasView = options.flat ? scaling(canvas.scale).mul(view) : view;
  }

  /** Starts a scene on the canvas. */
  begin(testsDepth: boolean): void {
    if (options.flat) sm.smRenderBegin2D(false, this.canvas.target);
    else sm.smRenderBegin3D(options.fov, this.canvas.target, testsDepth);
  }

  /** What is drawn next is in the coordinates of `place`, or of the world. */
  enter(place?: smMatrix): void {
    sm.sm3DCamera6f2v(null);
    sm.smMultViewMatrix(this.canvasView);
    if (place) sm.smMultViewMatrix(place);
  }

  /** The x of the camera in the coordinates of `place`. */
  eyeAcross({ m }: smMatrix): number {
    return this.eye.reduce((sum, coordinate, axis) => sum + (coordinate - m[12 + axis]) * m[axis], 0);
  }

  /** Where a point comes in the picture, unless it is behind the camera. */
  project(place: smMatrix, point: Point): readonly [x: number, y: number] | undefined {
    const [x, y, z] = transform(this.view, transform(place, point));
    if (options.flat) return [x, y];
    const scale = options.wheight / 2 / Math.tan(radians(options.fov) / 2) / -z;
    return z < -NEAREST ? [options.wwidth / 2 + x * scale, options.wheight / 2 - y * scale] : undefined;
  }
}
