// Homing, acceleration, gravity and drag, in 64-bit floats.
import type { Slot } from "../../runner/console/devices/swarm/kernel-layout.ts";
import { both, choose, doubles, either, get, kernel, op, set } from "./wat.ts";

const { add, sub, mul, div, lesser, greater, above, atLeast, equal, all, splat } = doubles;
const { squaredLength, series, turnVector, forEach, load, store } = doubles;
const [sqrt, floor, negated] = ["sqrt", "floor", "neg"].map((name) => op(`f64x2.${name}`));
const isZero = (value: string): string => equal(value, all(0));
const perStep = (slot: Slot): string => mul(load(slot), splat("seconds"));
const loadAll = (...slots: Slot[]): string => slots.map((slot) => set(slot, load(slot))).join("\n");

/** Up to this many radians, a few terms of the series are exact to a float's precision. */
const SMALL_ANGLE = 0.25;
const [TURN, QUARTER] = [2 * Math.PI, Math.PI / 2];

/** In the lanes of `isLarge`, which are rare, sets a local to the `sine` of runner/graphics/trigonometry.ts. */
function setToSineIfLarge(local: string, radians: string): string {
  const folded = get("folded");
  const sine = mul(folded, series([6, 120, 5040, 362_880, 39_916_800, 6_227_020_800, 1_307_674_368_000]));
  const steps = [
    set("folded", sub(radians, mul(all(TURN), floor(add(div(radians, all(TURN)), all(0.5)))))),
    set("mirror", choose(above(folded, all(0)), all(Math.PI), all(-Math.PI))),
    set("folded", choose(above(`(f64x2.abs ${folded})`, all(QUARTER)), sub(get("mirror"), folded), folded)),
    set("square", mul(folded, folded)),
    set(local, choose(get("isLarge"), sine, get(local))),
  ];
  return `(if (v128.any_true ${get("isLarge")}) (then ${steps.join("\n")}))`;
}

/** Turns each heading towards the target by at most `homing` a second, and no farther than the target. */
const HOME = kernel(
  "home",
  { parameters: { seconds: "f64", targetX: "f64", targetY: "f64" } },
  forEach(
    loadAll("headingX", "headingY"),
    set("toX", sub(splat("targetX"), load("x"))),
    set("toY", sub(splat("targetY"), load("y"))),
    set("distance", sqrt(squaredLength("toX", "toY"))),
    set("most", lesser(perStep("homing"), all(Math.PI))),
    set("isClockwise", atLeast(mul(get("headingX"), get("toY")), mul(get("headingY"), get("toX")))),
    set("angle", choose(get("isClockwise"), get("most"), negated(get("most")))),
    set("square", mul(get("most"), get("most"))),
    set("cos", series([2, 24, 720])),
    set("sin", mul(get("angle"), series([6, 120]))),
    set("isLarge", above(get("most"), all(SMALL_ANGLE))),
    setToSineIfLarge("cos", add(get("most"), all(QUARTER))),
    setToSineIfLarge("sin", get("angle")),
    turnVector(get("headingX"), get("headingY")),
    set("ahead", add(mul(get("headingX"), get("toX")), mul(get("headingY"), get("toY")))),
    set("arrives", atLeast(get("ahead"), mul(get("cos"), get("distance")))),
    set("turnedX", choose(get("arrives"), div(get("toX"), get("distance")), get("turnedX"))),
    set("turnedY", choose(get("arrives"), div(get("toY"), get("distance")), get("turnedY"))),
    set("stays", either(isZero(get("most")), isZero(get("distance")))),
    store("headingX", choose(get("stays"), get("headingX"), get("turnedX"))),
    store("headingY", choose(get("stays"), get("headingY"), get("turnedY"))),
  ),
);

/** A speed that is already past the limit ahead of it stays as it is. */
const ACCELERATE = kernel(
  "accelerate",
  { parameters: { seconds: "f64" } },
  forEach(
    loadAll("speed"),
    set("after", add(get("speed"), perStep("accel"))),
    set("least", lesser(get("speed"), load("minSpeed"))),
    set("most", greater(get("speed"), load("maxSpeed"))),
    set("limited", greater(lesser(get("most"), get("after")), get("least"))),
    store("speed", choose(equal(get("after"), get("speed")), get("speed"), get("limited"))),
  ),
);

const GRAVITY = kernel(
  "applyGravity",
  { parameters: { seconds: "f64" } },
  forEach(
    loadAll("speed", "headingX", "headingY"),
    set("across", add(mul(get("headingX"), get("speed")), perStep("gravityX"))),
    set("down", add(mul(get("headingY"), get("speed")), perStep("gravityY"))),
    set("length", sqrt(squaredLength("across", "down"))),
    set("isWeightless", both(isZero(load("gravityX")), isZero(load("gravityY")))),
    store("speed", choose(get("isWeightless"), get("speed"), lesser(load("maxSpeed"), get("length")))),
    set("stays", either(get("isWeightless"), isZero(get("length")))),
    store("headingX", choose(get("stays"), get("headingX"), div(get("across"), get("length")))),
    store("headingY", choose(get("stays"), get("headingY"), div(get("down"), get("length")))),
  ),
);

const DRAG = kernel(
  "applyDrag",
  { parameters: { seconds: "f64" } },
  forEach(store("speed", div(load("speed"), add(all(1), perStep("drag"))))),
);

export const FORCES = [HOME, ACCELERATE, GRAVITY, DRAG];
