"use fast";

import { checkFinite, checkFunction, unknownName, wrong } from "../checks.ts";
import { lerp, removeWhere } from "../maths.ts";
import { type Easing, type EasingName, ease } from "./ease.ts";
import { Job, TIME_TOLERANCE } from "./jobs.ts";

/** New values for some of an object's numbers. */
export type TweenValues<Target> = { [Key in keyof Target as Target[Key] extends number ? Key : never]?: number };

interface Change {
  readonly key: string;
  readonly from: number;
  readonly to: number;
}

/** The tweens of each object. */
const tweensOf = new WeakMap<object, Tween[]>();

class Tween extends Job {
  constructor(
    readonly target: object,
    readonly changes: Change[],
    readonly seconds: number,
    readonly easing: Easing,
    readonly onDone: (() => void) | undefined,
  ) {
    super();
  }

  step(): void {
    this.done = this.elapsed + TIME_TOLERANCE >= this.seconds;
    const share = this.done ? 1 : this.easing(this.elapsed / this.seconds);
    for (const { key, from, to } of this.changes) Reflect.set(this.target, key, this.done ? to : lerp(from, to, share));
    if (this.done) this.onDone?.();
  }

  giveUp(values: object): void {
    const count = this.changes.length;
    removeWhere(this.changes, ({ key }) => key in values);
    if (count > 0 && this.changes.length === 0) this.cancel();
  }
}

/**
 * Changes some of an object's numbers smoothly. A later tween takes a number over from an earlier one. For a colour,
 * tween a share and pass it to `mixColors`.
 * @param easing The name of a curve in `ease`, or a function; `"outQuad"` by default.
 * @param onDone Called when it gets there, unless it was cancelled.
 * @example tween(hero, { x: 320, y: 100 }, 0.5, "outBack");
 */
export function tween<Target extends object>(
  target: Target,
  values: TweenValues<NoInfer<Target>>,
  seconds: number,
  easing: EasingName | Easing = "outQuad",
  onDone?: () => void,
): Job {
  if (typeof target !== "object" || !target) throw wrong("tween", "target", "the object that holds the number", target);
  if (typeof values !== "object" || !values) throw wrong("tween", "values", "an object, as in { x: 100 }", values);
  checkFinite("tween", { ...values, seconds });
  if (onDone !== undefined) checkFunction("tween", "onDone", onDone);
  if (typeof easing !== "function" && !Object.hasOwn(ease, easing)) {
    throw unknownName("tween", "easing", easing, Object.keys(ease), "A function will do too");
  }
  const changes = Object.entries(values).map(([key, to]): Change => {
    const from: unknown = Reflect.get(target, key);
    if (typeof from !== "number") throw wrong("tween", `the target's ${key}`, "a number to start from", from);
    return { key, from, to: Number(to) };
  });
  const earlier = tweensOf.get(target) ?? [];
  for (const other of earlier) other.giveUp(values);
  const made = new Tween(target, changes, seconds, typeof easing === "function" ? easing : ease[easing], onDone);
  tweensOf.set(target, [...earlier.filter(({ done }) => !done), made]);
  return made;
}
