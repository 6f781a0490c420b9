import type { Bullets } from "./bullets.ts";
import { firstWordOf } from "./kernel-layout.ts";
import { kernelFloats, kernels, type Pass, previewPasses } from "./kernels.ts";

const FADE_SCALES: Pass = {
  reads: ["endScale", "age", "life"],
  changes: ["scale"],
  run: (count) => kernels.fadeScales(count),
};

const FADE_COLOURS: Pass = {
  reads: ["endColor", "age", "life"],
  changes: ["color"],
  run: (count) => kernels.fadeColours(count),
};

/** Bullets that bounce or wrap expire only if they have this column, and released replays expect fading to make it. */
function useLives(bullets: Bullets): void {
  bullets.numbers("life");
}

/** The passes that give the bullets the scales and colours of their present ages. */
export function fadesOf(bullets: Bullets): Pass[] {
  const passes: Pass[] = [];
  if (bullets.has("endScale")) passes.push(FADE_SCALES);
  if (bullets.has("endColor")) passes.push(FADE_COLOURS);
  if (passes.length > 0) useLives(bullets);
  return passes;
}

/** Each bullet's scale at its present age. */
export function presentScales(bullets: Bullets): Float32Array {
  if (!bullets.has("endScale")) return bullets.numbers("scale");
  useLives(bullets);
  const [present, at] = [new Float32Array(bullets.count), firstWordOf("scale")];
  const copyOut: Pass = {
    reads: ["scale"],
    changes: [],
    run: (count, first) => present.set(kernelFloats.subarray(at, at + count), first),
  };
  previewPasses(bullets, [FADE_SCALES, copyOut]);
  return present;
}
