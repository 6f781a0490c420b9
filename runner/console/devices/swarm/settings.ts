import { SWARM_RANGE } from "../../../../sdk/protocol/tables/swarm-calls.ts";
import { LIMITS } from "../../../base/limits.ts";
import { CartOptions } from "../../cart-options.ts";
import { LOOK_OPTIONS, type Looks, type Rect, readLooks, readRect } from "../crowds/looks.ts";
import type { Textures } from "../drawing/textures.ts";

const EDGES = ["remove", "bounce", "wrap", "ignore"] as const;
const OPTIONS = [...LOOK_OPTIONS, "bounds", "edge", "margin", "capacity"];
const REMOVAL_MARGIN = 64;

export interface Settings extends Looks {
  /** Without them, the screen as it is at each update. */
  readonly bounds: Rect | undefined;
  readonly edge: (typeof EDGES)[number];
  readonly margin: number | undefined;
  readonly capacity: number;
}

/** A cart's options, on top of the settings so far. */
export function readSettings(given: unknown, textures: Textures, before?: Settings): Settings {
  const options = new CartOptions("the options", given, OPTIONS);
  return {
    ...readLooks(options, textures, before),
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
