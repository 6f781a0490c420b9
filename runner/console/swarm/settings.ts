import { BLEND_ALPHABLEND } from "../../../sdk/protocol/constants.ts";
import { SWARM_RANGE } from "../../../sdk/protocol/swarm-calls.ts";
import { LIMITS } from "../../formats/limits.ts";
import { CartOptions, wrongOption } from "../cart-options.ts";
import type { Textures } from "../drawing/textures.ts";

export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly w: number;
  readonly h: number;
}

/** In the order of quarter turns, clockwise, from an angle of 0. */
const FACINGS = ["right", "down", "left", "up"] as const;
const EDGES = ["remove", "bounce", "wrap", "ignore"] as const;
const OPTIONS = ["texture", "kinds", "blend", "z", "bounds", "edge", "margin", "capacity"] as const;
const PLAIN_SIDE = 4;
const REMOVAL_MARGIN = 64;

export interface Kind extends Rect {
  readonly centreX: number;
  readonly centreY: number;
  readonly radius: number;
  /** The quarter turns, clockwise from the right, at which the picture points; -1 if it does not follow the heading. */
  readonly facing: number;
}

export interface Settings {
  readonly texture: number;
  readonly kinds: readonly Kind[];
  readonly blend: number;
  readonly z: number;
  /** Without them, the screen as it is at each update. */
  readonly bounds: Rect | undefined;
  readonly edge: (typeof EDGES)[number];
  readonly margin: number | undefined;
  readonly capacity: number;
}

function readRect(options: CartOptions<string>, leastSide: number): Rect {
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
  const facing = options.choice("facing", FACINGS);
  return {
    ...rect,
    centreX: options.optionalNumber("centreX", -SWARM_RANGE, SWARM_RANGE) ?? rect.w / 2,
    centreY: options.optionalNumber("centreY", -SWARM_RANGE, SWARM_RANGE) ?? rect.h / 2,
    radius: options.optionalNumber("radius", 0, SWARM_RANGE) ?? Math.min(rect.w, rect.h) / 2,
    facing: facing ? FACINGS.indexOf(facing) : -1,
  };
}

export function readKinds(given: unknown): Kind[] {
  if (Array.isArray(given) && given.length >= 1 && given.length <= LIMITS.spriteKinds) return given.map(readKind);
  throw wrongOption("kinds", `an array of 1 to ${LIMITS.spriteKinds} rectangles`, given);
}

/** A cart's options, on top of the settings so far. */
export function readSettings(given: unknown, textures: Textures, before?: Settings): Settings {
  const options = new CartOptions("the options", given, OPTIONS);
  const texture = options.optionalNumber("texture", 0, Number.MAX_SAFE_INTEGER) ?? before?.texture ?? 0;
  const { width = PLAIN_SIDE, height = PLAIN_SIDE } = textures.optional(texture) ?? {};
  return {
    texture,
    kinds: options.has("kinds")
      ? readKinds(options.get("kinds"))
      : (before?.kinds ?? [readKind({ x: 0, y: 0, w: width, h: height })]),
    blend: options.optionalNumber("blend", 0, 255) ?? before?.blend ?? BLEND_ALPHABLEND,
    z: options.optionalNumber("z", -SWARM_RANGE, SWARM_RANGE) ?? before?.z ?? 0.5,
    bounds: options.has("bounds") ? readRect(new CartOptions("bounds", options.get("bounds")), 1) : before?.bounds,
    edge: options.choice("edge", EDGES) ?? before?.edge ?? "remove",
    margin: options.optionalNumber("margin", 0, SWARM_RANGE) ?? before?.margin,
    capacity: Math.floor(
      options.optionalNumber("capacity", 0, LIMITS.swarmBullets) ?? before?.capacity ?? LIMITS.swarmBullets,
    ),
  };
}

/** Where bullets count as inside. */
export function fieldOf({ bounds, edge, margin }: Settings, screen: { width: number; height: number }): Rect {
  const { x, y, w, h } = bounds ?? { x: 0, y: 0, w: screen.width, h: screen.height };
  const around = margin ?? (edge === "remove" ? REMOVAL_MARGIN : 0);
  return { x: x - around, y: y - around, w: w + 2 * around, h: h + 2 * around };
}
