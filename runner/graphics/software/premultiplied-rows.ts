// The row operations of cleanEdges. Texels, fragments and pixels are premultiplied, and vertex colours are not.
// Light that was added to a clear target has colour but no alpha, so only a fragment that is all 0 is discarded.
import { BLEND_COLORADD } from "../../../sdk/protocol/constants.ts";
import { type Blending, blendingOf } from "../backend.ts";
import { add, darken, multiply, premultiply, RGB, scale, unpremultiply } from "./pixel.ts";
import { type Blend, fillRow, neutralColourOf, type RowOperations, type Tint } from "./row-operations.ts";

const tintByMultiplying: Tint = (fragments, colours, stride, count) => {
  let colour = premultiply(colours[0]);
  for (let k = 0; k < count; k++) {
    if (stride !== 0) colour = premultiply(colours[k]);
    fragments[k] = multiply(fragments[k], colour);
  }
};

/** Adds the vertex colour as far as the texel is opaque, and no further than white of that opacity. */
const tintByAdding: Tint = (fragments, colours, stride, count) => {
  for (let k = 0; k < count; k++) {
    const texel = fragments[k];
    const colour = colours[k * stride];
    const alpha = texel >>> 24;
    const added = scale(colour, alpha);
    let sum = texel & ~RGB;
    for (let shift = 0; shift < 24; shift += 8) {
      const own = (texel >>> shift) & 255;
      sum |= Math.max(own, Math.min(alpha, own + ((added >>> shift) & 255))) << shift;
    }
    fragments[k] = scale(sum, colour >>> 24);
  }
};

function over(fragment: number, under: number): number {
  return add(fragment, scale(under, 255 - (fragment >>> 24)));
}

/** Alpha stays as it is: light hides nothing of what the target is later drawn over. */
function lighten(fragment: number, under: number): number {
  return add(fragment & RGB, under);
}

/** As in SMELT, the fragment's alpha has no part in this. */
function invert(fragment: number, under: number): number {
  return multiply(unpremultiply(fragment), ~under) | ~RGB;
}

const BLENDS: Readonly<Record<Blending, Blend>> = {
  over(pixels, at, fragments, count) {
    for (let k = 0; k < count; k++) {
      const fragment = fragments[k];
      if (fragment >>> 24 === 255) pixels[at + k] = fragment;
      else if (fragment !== 0) pixels[at + k] = over(fragment, pixels[at + k]);
    }
  },
  add(pixels, at, fragments, count) {
    for (let k = 0; k < count; k++) pixels[at + k] = lighten(fragments[k], pixels[at + k]);
  },
  invert(pixels, at, fragments, count) {
    for (let k = 0; k < count; k++) if (fragments[k] !== 0) pixels[at + k] = invert(fragments[k], pixels[at + k]);
  },
  multiply(pixels, at, fragments, count) {
    for (let k = 0; k < count; k++) if (fragments[k] !== 0) pixels[at + k] = darken(fragments[k], pixels[at + k]);
  },
};

function blendPixel(fragment: number, under: number, blending: Blending): number {
  if (blending === "over") return over(fragment, under);
  if (blending === "add") return lighten(fragment, under);
  return blending === "invert" ? invert(fragment, under) : darken(fragment, under);
}

function blendOneColour(pixels: Int32Array, from: number, to: number, colour: number, blending: Blending): void {
  const fragment = premultiply(colour);
  if (fragment === 0) return;
  if (fragment >>> 24 === 255 && blending === "over") {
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

export function premultiplyRow(colours: Int32Array, count: number): void {
  for (let k = 0; k < count; k++) colours[k] = premultiply(colours[k]);
}

export function premultipliedOperationsOf(flags: number): RowOperations {
  return {
    tint: flags & BLEND_COLORADD ? tintByAdding : tintByMultiplying,
    neutralColour: neutralColourOf(flags),
    visibleBits: -1,
    blend: BLENDS[blendingOf(flags)],
    blendOneColour,
  };
}
