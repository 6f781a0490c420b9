import { BLEND_COLORADD } from "../../../sdk/protocol/constants.ts";
import { type Blending, blendingOf } from "../backend.ts";
import { add, darken, multiply, over, premultiply, RGB, scale } from "./pixel.ts";

// Each loop is written out: one loop that took its operation as an argument would not have it inlined.
// A fragment whose alpha is 0 is discarded.

/** Combines texels with the vertex colours at `colours[k * stride]`, in place. */
export type Tint = (fragments: Int32Array, colours: Int32Array, stride: number, count: number) => void;

/** Blends fragments into `pixels` from index `at`. */
export type Blend = (pixels: Int32Array, at: number, fragments: Int32Array, count: number) => void;

/** What one draw does to rows of pixels. */
export interface RowOperations {
  readonly tint: Tint;
  /** The vertex colour that leaves texels as they are. */
  readonly neutralColour: number;
  /** A fragment with none of these bits is discarded. */
  readonly visibleBits: number;
  readonly blend: Blend;
  /** Blends one vertex colour into a run of pixels. */
  readonly blendOneColour: (pixels: Int32Array, from: number, to: number, colour: number, blending: Blending) => void;
}

/** Below this length, a loop is quicker than a call to `fill`. */
const SHORT_ROW = 32;

/** Whether the product of two alphas is under 1 / 255, before any rounding. */
function isTooFaint(texel: number, colour: number): boolean {
  return (texel >>> 24) * (colour >>> 24) < 255;
}

const tintByMultiplying: Tint = (fragments, colours, stride, count) => {
  for (let k = 0; k < count; k++) {
    const texel = fragments[k];
    const colour = colours[k * stride];
    fragments[k] = isTooFaint(texel, colour) ? 0 : multiply(texel, colour);
  }
};

const tintByAdding: Tint = (fragments, colours, stride, count) => {
  for (let k = 0; k < count; k++) {
    const texel = fragments[k];
    const colour = colours[k * stride];
    fragments[k] = isTooFaint(texel, colour) ? 0 : (add(texel, colour) & RGB) | scale(texel & ~RGB, colour >>> 24);
  }
};

const blendOver: Blend = (pixels, at, fragments, count) => {
  for (let k = 0; k < count; k++) {
    const fragment = fragments[k];
    const alpha = fragment >>> 24;
    if (alpha === 255) pixels[at + k] = fragment;
    else if (alpha !== 0) pixels[at + k] = over(fragment, pixels[at + k]);
  }
};

const blendByAdding: Blend = (pixels, at, fragments, count) => {
  for (let k = 0; k < count; k++) {
    const fragment = fragments[k];
    const alpha = fragment >>> 24;
    if (alpha !== 0) pixels[at + k] = add(scale(fragment, alpha), pixels[at + k]);
  }
};

const blendByInverting: Blend = (pixels, at, fragments, count) => {
  for (let k = 0; k < count; k++) {
    const fragment = fragments[k];
    if (fragment >>> 24 !== 0) pixels[at + k] = multiply(fragment, ~pixels[at + k]);
  }
};

const blendByMultiplying: Blend = (pixels, at, fragments, count) => {
  for (let k = 0; k < count; k++) {
    const fragment = fragments[k];
    if (fragment >>> 24 !== 0) pixels[at + k] = darken(premultiply(fragment), pixels[at + k]);
  }
};

const BLENDS: Readonly<Record<Blending, Blend>> = {
  over: blendOver,
  add: blendByAdding,
  invert: blendByInverting,
  multiply: blendByMultiplying,
};

export function neutralColourOf(flags: number): number {
  return flags & BLEND_COLORADD ? ~RGB : -1;
}

export function fillRow(row: Int32Array, value: number, from: number, to: number): void {
  if (to - from >= SHORT_ROW) row.fill(value, from, to);
  else for (let at = from; at < to; at++) row[at] = value;
}

function blendPixel(fragment: number, under: number, blending: Blending): number {
  if (blending === "over") return over(fragment, under);
  if (blending === "add") return add(scale(fragment, fragment >>> 24), under);
  return blending === "invert" ? multiply(fragment, ~under) : darken(premultiply(fragment), under);
}

/** Neighbouring pixels are often equal, so the last result is kept. */
function blendOneColour(pixels: Int32Array, from: number, to: number, fragment: number, blending: Blending): void {
  const alpha = fragment >>> 24;
  if (alpha === 0) return;
  if (alpha === 255 && blending === "over") {
    fillRow(pixels, fragment, from, to);
    return;
  }
  let under = ~pixels[from];
  let result = 0;
  for (let at = from; at < to; at++) {
    if (pixels[at] !== under) {
      under = pixels[at];
      result = blendPixel(fragment, under, blending);
    }
    pixels[at] = result;
  }
}

/** SMELT's own arithmetic, on colours that are not premultiplied. */
export function straightOperationsOf(flags: number): RowOperations {
  return {
    tint: flags & BLEND_COLORADD ? tintByAdding : tintByMultiplying,
    neutralColour: neutralColourOf(flags),
    visibleBits: ~RGB,
    blend: BLENDS[blendingOf(flags)],
    blendOneColour,
  };
}
