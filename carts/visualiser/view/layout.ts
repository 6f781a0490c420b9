import { smMatrix } from "smelt";
import { options } from "../options.ts";
import type { Cursor } from "../playhead.ts";
import { HAS_FOOTER, PANEL_HEIGHT } from "./information.ts";
import { WHITE_LENGTH } from "./keys.ts";
import type { Point } from "./paint.ts";

// In the world, x is to the right, y away from the camera and z up. A white key is 1 wide.

/** A keyboard and the road that leads to it. In both matrices x runs along the keys, and y = 0 is where they meet. */
export interface Lane {
  readonly cursors: readonly Cursor[];
  readonly keyboard: smMatrix;
  /** Its y points into the future. */
  readonly road: smMatrix;
}

export interface Layout {
  readonly lanes: readonly Lane[];
  /** The length of road that shows at the usual view distance. */
  readonly reach: number;
  /** Where the camera starts, and how many degrees it looks up and to the left. */
  readonly eye: Point;
  readonly tilt: number;
  readonly turn: number;
  readonly floorHeight: number;
}

const STEP_BACK = WHITE_LENGTH + 2.2;
const STEP_UP = 1;
/** Steep enough for a piano's notes to clear the one behind it. */
const ROAD_SLOPE = 25;
const BARS_SLOPE = 75;
const aspect = options.wwidth / options.wheight;

export function radians(degrees: number): number {
  return (degrees * Math.PI) / 180;
}

function placed(x: Point, y: Point, z: Point, origin: Point): smMatrix {
  return new smMatrix([...x, 0, ...y, 0, ...z, 0, ...origin, 1]);
}

function sloping(degrees: number, origin: Point): smMatrix {
  const [cos, sin] = [Math.cos(radians(degrees)), Math.sin(radians(degrees))];
  return placed([1, 0, 0], [0, cos, sin], [0, -sin, cos], origin);
}

/** A piano for each channel, one behind another. */
function highway(cursors: readonly Cursor[], width: number): Layout {
  const groups = cursors.length > 0 ? cursors.map((cursor) => [cursor]) : [[]];
  const lanes = groups.map((group, index) => {
    const origin: Point = [0, index * STEP_BACK, options.stairpiano ? index * STEP_UP : 0];
    return {
      cursors: group,
      keyboard: sloping(0, origin),
      road: sloping(options.usespectrum ? BARS_SLOPE : ROAD_SLOPE, origin),
    };
  });
  const distance = (width * 0.84 + 3 + lanes.length * 0.5) * Math.max(1, 4 / 3 / aspect);
  const eye: Point = [0, -distance * 0.68, distance * 0.74];
  return { lanes, reach: width * 1.4, eye, tilt: -31, turn: 0, floorHeight: -3 };
}

/** One upright keyboard, seen from its left. */
function horizontal(cursors: readonly Cursor[], width: number): Layout {
  const road = placed([0, 0, 1], [1, 0, 0], [0, -1, 0], [0, 0, 0]);
  const keyboard = placed([0, 0, 1], [1.25, 0, 0], [0, -1, 0], [0, 0, 0]);
  const eye: Point = [width * (0.45 * aspect - 0.44), -width * 1.22, -width * 0.06];
  return {
    lanes: [{ cursors, keyboard, road }],
    reach: width * 2.4,
    eye,
    tilt: 0,
    turn: -20,
    floorHeight: -width / 2 - 1,
  };
}

/** The length of the flat view's keys, in pixels. */
export function flatKeyboardSize(width: number): number {
  const [across, along] = options.horizontal ? [options.wheight, options.wwidth] : [options.wwidth, options.wheight];
  return options.showpiano ? Math.round(Math.min((across / width) * 5, along / 5)) : 0;
}

/** One keyboard along the bottom or the left. Here the world is the picture, in pixels. */
function flat(cursors: readonly Cursor[], width: number): Layout {
  const { wwidth, wheight } = options;
  const size = flatKeyboardSize(width);
  const reach = 100;
  const footer = HAS_FOOTER ? Math.min(PANEL_HEIGHT, wheight / 2) : 0;
  const length = (options.horizontal ? wwidth : wheight - footer) - size;
  const stretched = (scale: number): smMatrix =>
    options.horizontal
      ? placed([0, -wheight / width, 0], [scale, 0, 0], [0, 0, 0], [size, wheight / 2, 0.5])
      : placed([wwidth / width, 0, 0], [0, -scale, 0], [0, 0, 0], [wwidth / 2, length, 0.5]);
  // Whatever the view distance, the road fills the picture.
  const road = stretched(length / ((reach * options.viewdist) / 100));
  const lane = { cursors, keyboard: stretched(size / WHITE_LENGTH), road };
  return { lanes: [lane], reach, eye: [0, 0, 0], tilt: 0, turn: 0, floorHeight: 0 };
}

/** `width` is that of a keyboard. */
export function layOut(cursors: readonly Cursor[], width: number): Layout {
  if (options.flat) return flat(cursors, width);
  return (options.horizontal ? horizontal : highway)(cursors, width);
}
