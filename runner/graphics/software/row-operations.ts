import { BLEND_ALPHABLEND, BLEND_COLORADD, BLEND_COLORINV } from "../../../sdk/protocol/constants.ts";
import { add, multiply, over, scale } from "./pixel.ts";

// Each loop is written out: one loop that took its operation as an argument would not have it inlined.
// A fragment whose alpha is 0 is discarded.

/** Combines texels with the vertex colours at `colours[k * stride]`, in place. */
export type Tint = (fragments: Int32Array, colours: Int32Array, stride: number, count: number) => void;

/** Blends fragments into `pixels` from index `at`. */
export type Blend = (pixels: Int32Array, at: number, fragments: Int32Array, count: number) => void;

const RGB = 0x00ffffff;
/** Below this length, a loop is quicker than a call to `fill`. */
const SHORT_ROW = 32;

/** Whether the product of two alphas is under 1 / 255, before any rounding. */
function vanishes(texel: number, colour: number): boolean {
  return (texel >>> 24) * (colour >>> 24) < 255;
}

const tintByMultiplying: Tint = (fragments, colours, stride, count) => {
  for (let k = 0; k < count; k++) {
    const texel = fragments[k];
    const colour = colours[k * stride];
    fragments[k] = vanishes(texel, colour) ? 0 : multiply(texel, colour);
  }
};

const tintByAdding: Tint = (fragments, colours, stride, count) => {
  for (let k = 0; k < count; k++) {
    const texel = fragments[k];
    const colour = colours[k * stride];
    fragments[k] = vanishes(texel, colour) ? 0 : (add(texel, colour) & RGB) | scale(texel & ~RGB, colour >>> 24);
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

export function tintOf(blend: number): Tint {
  return blend & BLEND_COLORADD ? tintByAdding : tintByMultiplying;
}

/** The vertex colour that leaves texels as they are. */
export function neutralColourOf(blend: number): number {
  return blend & BLEND_COLORADD ? ~RGB : -1;
}

export function blendOf(blend: number): Blend {
  if (blend & BLEND_COLORINV) return blendByInverting;
  return blend & BLEND_ALPHABLEND ? blendOver : blendByAdding;
}

export function fillRow(row: Int32Array, value: number, from: number, to: number): void {
  if (to - from >= SHORT_ROW) row.fill(value, from, to);
  else for (let at = from; at < to; at++) row[at] = value;
}

function blendPixel(fragment: number, under: number, blend: number): number {
  if (blend & BLEND_COLORINV) return multiply(fragment, ~under);
  return blend & BLEND_ALPHABLEND ? over(fragment, under) : add(scale(fragment, fragment >>> 24), under);
}

/** Blends one colour into a run of pixels. Flat pictures repeat their pixels, so the last result is kept. */
export function blendOneColour(pixels: Int32Array, from: number, to: number, fragment: number, blend: number): void {
  const alpha = fragment >>> 24;
  if (alpha === 0) return;
  if (alpha === 255 && blendOf(blend) === blendOver) {
    fillRow(pixels, fragment, from, to);
    return;
  }
  let under = ~pixels[from];
  let result = 0;
  for (let at = from; at < to; at++) {
    if (pixels[at] !== under) {
      under = pixels[at];
      result = blendPixel(fragment, under, blend);
    }
    pixels[at] = result;
  }
}
