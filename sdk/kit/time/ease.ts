/** A curve from 0 at a `share` of 0 to 1 at 1. */
export type Easing = (share: number) => number;

/** The name of one of the curves in `ease`. An `in` starts slowly, and an `out` ends slowly. */
export type EasingName =
  "linear" | `${"in" | "out" | "inOut"}${"Quad" | "Cubic" | "Sine" | "Expo" | "Back" | "Elastic" | "Bounce"}`;

/** Goes a tenth past its end. */
const OVERSHOOT = 1.70158;
/** Where each arc of a bounce is highest, and half its length, in elevenths of the time. The first is the fall. */
const ARCS = [
  [0, 4],
  [6, 2],
  [9, 1],
  [10.5, 0.5],
];

function bounceIn(share: number): number {
  const time = (1 - share) * 11;
  const [top, half] = ARCS.find(([top, half]) => time <= top + half) ?? ARCS[3];
  return (half ** 2 - (time - top) ** 2) / 16;
}

function exact(curve: Easing): Easing {
  return (share) => (share <= 0 ? 0 : share >= 1 ? 1 : curve(share));
}

/** The in, out and in-out forms of a curve that starts slowly. */
function formsOf(curve: Easing): [Easing, Easing, Easing] {
  const both: Easing = (share) => (share < 0.5 ? curve(2 * share) / 2 : 1 - curve(2 - 2 * share) / 2);
  return [exact(curve), exact((share) => 1 - curve(1 - share)), exact(both)];
}

const [inQuad, outQuad, inOutQuad] = formsOf((share) => share ** 2);
const [inCubic, outCubic, inOutCubic] = formsOf((share) => share ** 3);
const [inSine, outSine, inOutSine] = formsOf((share) => 1 - Math.cos((share * Math.PI) / 2));
const [inExpo, outExpo, inOutExpo] = formsOf((share) => 1024 ** (share - 1));
const [inBack, outBack, inOutBack] = formsOf((share) => share ** 2 * ((OVERSHOOT + 1) * share - OVERSHOOT));
const [inElastic, outElastic, inOutElastic] = formsOf(
  (share) => 1024 ** (share - 1) * Math.cos(((share - 1) * 2 * Math.PI) / 0.3),
);
const [inBounce, outBounce, inOutBounce] = formsOf(bounceIn);

/**
 * The curves that `tween` takes by name, to use by themselves. Each takes a share of the time, from 0 to 1.
 * @example sprite("coin", 100, lerp(0, 200, ease.outBounce(0.8)));
 */
// biome-ignore format: a table
export const ease: Readonly<Record<EasingName, Easing>> = {
  linear: exact((share) => share),
  inQuad, outQuad, inOutQuad,
  inCubic, outCubic, inOutCubic,
  inSine, outSine, inOutSine,
  inExpo, outExpo, inOutExpo,
  inBack, outBack, inOutBack,
  inElastic, outElastic, inOutElastic,
  inBounce, outBounce, inOutBounce,
};
