import { BLEND_ALPHABLEND } from "../../../../sdk/protocol/constants.ts";
import { KIND_NUMBERS } from "../../../../sdk/protocol/tables/crowd-calls.ts";
import { SWARM_RANGE } from "../../../../sdk/protocol/tables/swarm-calls.ts";
import { MAX_SHAPES } from "../../../graphics/sprites.ts";
import { CartOptions, wrongOption } from "../../cart-options.ts";
import type { Textures } from "../drawing/textures.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Rect extends Point {
  readonly w: number;
  readonly h: number;
}

export interface Kind extends Rect {
  readonly centreX: number;
  readonly centreY: number;
  readonly radius: number;
  /** The direction in which the picture points, if it is to follow a heading. */
  readonly facing: Point | undefined;
}

/** What the sprites of a swarm or a batch share. */
export interface Looks {
  readonly texture: number;
  readonly kinds: readonly Kind[];
  readonly blend: number;
  readonly z: number;
}

export const LOOK_OPTIONS = ["texture", "kinds", "blend", "z"] as const;
const FACINGS = { right: { x: 1, y: 0 }, down: { x: 0, y: 1 }, left: { x: -1, y: 0 }, up: { x: 0, y: -1 } };
const PLAIN_SIDE = 4;

export function readRect(options: CartOptions<string>, leastSide: number): Rect {
  return {
    x: options.number("x", -SWARM_RANGE, SWARM_RANGE),
    y: options.number("y", -SWARM_RANGE, SWARM_RANGE),
    w: options.number("w", leastSide, SWARM_RANGE),
    h: options.number("h", leastSide, SWARM_RANGE),
  };
}

function readKind(given: unknown): Kind {
  const options = new CartOptions<string>("a kind", given);
  const rect = readRect(options, 0);
  const facing = options.choice("facing", ["right", "down", "left", "up"]);
  return {
    ...rect,
    centreX: options.optionalNumber("centreX", -SWARM_RANGE, SWARM_RANGE) ?? rect.w / 2,
    centreY: options.optionalNumber("centreY", -SWARM_RANGE, SWARM_RANGE) ?? rect.h / 2,
    radius: options.optionalNumber("radius", 0, SWARM_RANGE) ?? Math.min(rect.w, rect.h) / 2,
    facing: facing && FACINGS[facing],
  };
}

function readKinds(given: unknown): Kind[] {
  if (Array.isArray(given) && given.length >= 1 && given.length <= MAX_SHAPES) return given.map(readKind);
  throw wrongOption("kinds", `an array of 1 to ${MAX_SHAPES} rectangles`, given);
}

/** The kinds that a batch has sent as numbers, if it has. */
export function unpackKinds(bytes: Uint8Array): Kind[] | undefined {
  const numbers = new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length >>> 3);
  const kinds: Kind[] = [];
  let areValid = true;
  for (let at = 0; at + KIND_NUMBERS <= numbers.length && kinds.length <= MAX_SHAPES; at += KIND_NUMBERS) {
    const [w, h] = [numbers[at + 2], numbers[at + 3]];
    for (let nth = 0; nth < KIND_NUMBERS; nth++) areValid &&= Math.abs(numbers[at + nth]) <= SWARM_RANGE;
    areValid &&= w >= 0 && h >= 0;
    const [centreX, centreY] = [numbers[at + 4], numbers[at + 5]];
    kinds.push({ x: numbers[at], y: numbers[at + 1], w, h, centreX, centreY, radius: 0, facing: undefined });
  }
  if (kinds.length === 0) return undefined;
  return areValid && kinds.length <= MAX_SHAPES ? kinds : readKinds(kinds);
}

/** A cart's options, on top of the looks so far. */
export function readLooks(options: CartOptions<string>, textures: Textures, before?: Partial<Looks>): Looks {
  const texture = options.optionalNumber("texture", 0, Number.MAX_SAFE_INTEGER) ?? before?.texture ?? 0;
  const { width = PLAIN_SIDE, height = PLAIN_SIDE } = textures.optional(texture) ?? {};
  return {
    texture,
    kinds: options.has("kinds")
      ? readKinds(options.get("kinds"))
      : (before?.kinds ?? [readKind({ x: 0, y: 0, w: width, h: height })]),
    blend: options.optionalNumber("blend", 0, 255) ?? before?.blend ?? BLEND_ALPHABLEND,
    z: options.optionalNumber("z", -SWARM_RANGE, SWARM_RANGE) ?? before?.z ?? 0.5,
  };
}
