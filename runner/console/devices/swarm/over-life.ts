import type { Bullets } from "./bullets.ts";

/** `share` runs from 0, for all of `from`, to 1. Mixes two channels at a time. */
export function mixColours(from: number, to: number, share: number): number {
  const weight = (share * 256 + 0.5) | 0;
  const rest = 256 - weight;
  const redBlue = (Math.imul(from & 0xff00ff, rest) + Math.imul(to & 0xff00ff, weight)) >>> 8;
  const alphaGreen = Math.imul((from >>> 8) & 0xff00ff, rest) + Math.imul((to >>> 8) & 0xff00ff, weight);
  return (redBlue & 0xff00ff) | (alphaGreen & 0xff00ff00);
}

function shareOfLife(age: number, life: number): number {
  return age >= life ? 1 : age / life;
}

/** Each bullet's scale at its present age. */
export function presentScales(bullets: Bullets): Float32Array {
  const scale = bullets.numbers("scale");
  if (!bullets.has("endScale")) return scale;
  const [end, age, life] = [bullets.numbers("endScale"), bullets.numbers("age"), bullets.numbers("life")];
  const present = new Float32Array(bullets.count);
  for (let at = 0; at < present.length; at++) {
    present[at] = scale[at] + (end[at] - scale[at]) * shareOfLife(age[at], life[at]);
  }
  return present;
}

/** Each bullet's tint at its present age, in a swarm that uses `endColor`. */
export function presentColours(bullets: Bullets): Int32Array {
  const colour = bullets.colours("color");
  const [end, age, life] = [bullets.colours("endColor"), bullets.numbers("age"), bullets.numbers("life")];
  const present = new Int32Array(bullets.count);
  for (let at = 0; at < present.length; at++) {
    present[at] = mixColours(colour[at], end[at], shareOfLife(age[at], life[at]));
  }
  return present;
}
