import { returns } from "../calls.ts";

/** No number in a swarm is larger than this, so no sum or product of them is ever infinite or NaN. */
export const SWARM_RANGE = 1e9;

/** The fields that travel as unsigned 32-bit integers. All others travel as 32-bit floats. */
export function isColourField(field: string): boolean {
  return field === "color" || field === "endColor";
}

/** A list of hits is these fields of the bullets, one whole array after another. */
export const HIT_FIELDS = ["index", "x", "y", "kind", "tag", "color"] as const;

const SWARM = { swarm: "number" } as const;
/** In `values`, an array is replaced by `{ at, length }`: its place among the 32-bit words of `arrays`. */
const VALUES = { ...SWARM, values: "json", arrays: "bytes" } as const;
const CIRCLE = { ...SWARM, x: "float", y: "float", radius: "float", query: "json" } as const;
const OTHER_SWARM = { ...SWARM, other: "number", query: "json" } as const;

/** Queries give a list of hits, or nothing for none. That of two swarms holds the own list, then the other's. */
export const SWARM_CALLS = {
  smSwarm: returns<number>()({ options: "json", seed: "number" }),
  "smSwarm.configure": returns()({ ...SWARM, options: "json" }),
  "smSwarm.free": returns()(SWARM),
  "smSwarm.count": returns<number>()({ ...SWARM, filter: "json" }),
  "smSwarm.spawn": returns<number>()(VALUES),
  "smSwarm.ring": returns<number>()(VALUES),
  "smSwarm.fan": returns<number>()(VALUES),
  "smSwarm.steer": returns<number>()({ ...VALUES, filter: "json" }),
  "smSwarm.read": returns<Uint8Array>()({ ...SWARM, field: "string", filter: "json" }),
  "smSwarm.setTarget": returns()({ ...SWARM, x: "number", y: "number" }),
  "smSwarm.update": returns()({ ...SWARM, seconds: "number" }),
  "smSwarm.render": returns()({ ...SWARM, x: "float", y: "float" }),
  "smSwarm.hit": returns<Uint8Array | undefined>()(CIRCLE),
  "smSwarm.graze": returns<Uint8Array | undefined>()(CIRCLE),
  "smSwarm.hitSwarm": returns<Uint8Array | undefined>()(OTHER_SWARM),
  "smSwarm.grazeSwarm": returns<Uint8Array | undefined>()(OTHER_SWARM),
  "smSwarm.clear": returns<number>()({ ...SWARM, filter: "json" }),
};
