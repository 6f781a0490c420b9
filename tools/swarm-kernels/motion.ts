// Turning, moving and ageing, in 32-bit floats.
import type { Slot } from "../../runner/console/devices/swarm/kernel-layout.ts";
import { advanceBy, choose, either, get, kernel, placeIn, set, singles } from "./wat.ts";

const { add, sub, mul, below, above, atLeast, equal, all, splat, series, turnVector, forEach, load, store } = singles;

/** Turns a unit vector by its rate. */
function turning(rate: Slot, across: Slot, down: Slot): string {
  const isStill = equal(get("turns"), all(0));
  return kernel(
    rate,
    { parameters: { turnsPerRate: "f32" } },
    forEach(
      set("turns", mul(load(rate), splat("turnsPerRate"))),
      set("half", mul(sub(get("turns"), `(f32x4.nearest ${get("turns")})`), all(Math.PI))),
      set("square", mul(get("half"), get("half"))),
      set("halfSin", mul(get("half"), series([6, 120, 5040, 362_880, 39_916_800]))),
      set("halfCos", series([2, 24, 720, 40_320, 3_628_800, 479_001_600])),
      set("sin", mul(add(get("halfSin"), get("halfSin")), get("halfCos"))),
      set("cos", sub(all(1), mul(add(get("halfSin"), get("halfSin")), get("halfSin")))),
      turnVector(load(across), load(down)),
      store(across, choose(isStill, load(across), get("turnedX"))),
      store(down, choose(isStill, load(down), get("turnedY"))),
    ),
  );
}

const IS_OUTSIDE_OR_OLD = [
  below(get("x"), splat("left")),
  above(get("x"), splat("right")),
  below(get("y"), splat("top")),
  above(get("y"), splat("bottom")),
  atLeast(add(get("age"), splat("slack")), load("life")),
].reduce((a, b) => either(a, b));

const LIST_BULLETS = `(block $done (loop $lane
  (br_if $done (i32.eqz ${get("lanes")}))
  (i32.store ${placeIn("listed")} (i32.mul ${get("listed")} (i32.const 4))
    (i32.add (i32.div_u ${get("at")} (i32.const 4)) (i32.ctz ${get("lanes")})))
  ${advanceBy("listed", 1)}
  ${set("lanes", `(i32.and ${get("lanes")} (i32.sub ${get("lanes")} (i32.const 1)))`)}
  (br $lane)))`;

const ADVANCE = kernel(
  "advance",
  {
    parameters: { seconds: "f32", slack: "f32", left: "f32", top: "f32", right: "f32", bottom: "f32" },
    integers: ["lanes", "listed"],
    result: "listed",
  },
  forEach(
    set("distance", mul(load("speed"), splat("seconds"))),
    set("x", add(load("x"), mul(load("headingX"), get("distance")))),
    set("y", add(load("y"), mul(load("headingY"), get("distance")))),
    set("age", add(load("age"), splat("seconds"))),
    ...(["x", "y", "age"] as const).map((slot) => store(slot, get(slot))),
    set("lanes", `(i32x4.bitmask ${IS_OUTSIDE_OR_OLD})`),
    LIST_BULLETS,
  ),
);

export const MOTION = [turning("turn", "headingX", "headingY"), turning("spin", "rotationX", "rotationY"), ADVANCE];
