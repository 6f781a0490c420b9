// The GLSL of each kind of draw. A draw's shaders hold only the steps that it needs.
import { BLEND_COLORADD, SPRITE_FLIPX, SPRITE_FLIPY } from "../../../sdk/protocol/constants.ts";
import { blendingOf, type DrawState } from "../backend.ts";
import { TEXEL_SLACK } from "../edges/sample-areas.ts";
import { MAX_SHAPES, SHAPE_MASK } from "../sprites.ts";

export const Attribute = { position: 0, place: 1, colour: 2, area: 3 } as const;

/** The texture unit that holds sprites, three texels to each. */
export const SPRITE_UNIT = 1;
export const SPRITES_PER_ROW = 256;

/** Each is a bit of a variant, and a macro that its shaders test. */
const FEATURES = {
  /** Not a draw, but a copy of a texture to the whole target. */
  COPY: 1,
  SPRITES: 2,
  TEXTURED: 4,
  ADDS_COLOUR: 8,
  CONFINED: 16,
  CONFINED_MIPMAPS: 32,
  PREMULTIPLIED_TEXELS: 64,
  /** The blend function wants a premultiplied fragment. */
  PREMULTIPLIED_RESULT: 128,
  /** The blend function wants a fragment's own colour, and an alpha of 1. */
  OPAQUE_RESULT: 256,
} as const;

export const COPY_VARIANT: number = FEATURES.COPY;

export function variantOf({ source, blend, sampleArea, cleanEdges }: DrawState, isSprites: boolean): number {
  const blending = blendingOf(blend);
  let variant = isSprites ? FEATURES.SPRITES : 0;
  if (cleanEdges && blending === "invert") variant |= FEATURES.OPAQUE_RESULT;
  else if (cleanEdges || blending === "multiply") variant |= FEATURES.PREMULTIPLIED_RESULT;
  if (!source) return variant;
  if (blend & BLEND_COLORADD) variant |= FEATURES.ADDS_COLOUR;
  if (cleanEdges) variant |= FEATURES.PREMULTIPLIED_TEXELS;
  if (sampleArea) variant |= FEATURES.CONFINED;
  if (sampleArea && source.kind === "picture" && source.mipmap) variant |= FEATURES.CONFINED_MIPMAPS;
  return variant | FEATURES.TEXTURED;
}

/** Both stages declare these. `sizes` is the texture's size, then its size before stretching. */
const SAMPLING = `
#ifdef CONFINED
uniform vec4 sizes;
uniform bool nearest;
ivec2 firstTexel(ivec2 from, int level) {
  return (from + (1 << level) - 1) >> level;
}
ivec2 endTexel(ivec2 to, int level) {
  return (to - (ivec2(sizes.xy) & ((1 << level) - 1))) >> level;
}
#endif`;

/**
 * Does what `TexelWindow` does. `limits` is the least and greatest coordinates to sample at. With mipmaps it is the
 * range of texels instead, which starts below 0 on an axis that repeats.
 */
const CONFINE = `
#ifdef CONFINED
uniform bool repeat;
out vec4 limits;
#ifdef CONFINED_MIPMAPS
out float coarsestLevel;
#endif
void confine(vec4 area) {
  if (bottomUp) area.yw = 1.0 - area.wy;
  vec2 from = floor(area.xy * sizes.zw + ${TEXEL_SLACK});
  vec2 to = ceil(area.zw * sizes.zw - ${TEXEL_SLACK});
  bvec2 repeats = bvec2(repeat && (from.x < 0.0 || to.x > sizes.z), repeat && (from.y < 0.0 || to.y > sizes.w));
  from = clamp(from, vec2(0.0), sizes.zw - 1.0);
  to = clamp(to, from + 1.0, sizes.zw);
  vec2 stretch = sizes.xy / sizes.zw;
  from = mix(ceil((from + 0.5) * stretch - 0.501), from, equal(from, vec2(0.0)));
  to = mix(max(from + 1.0, floor((to - 0.5) * stretch + 0.501)), sizes.xy, equal(to, sizes.zw));
#ifdef CONFINED_MIPMAPS
  bvec2 isWhole = bvec2(repeats.x || to.x - from.x == sizes.x, repeats.y || to.y - from.y == sizes.y);
  int next = 1;
  for (; (int(max(sizes.x, sizes.y)) >> next) > 0; next++) {
    ivec2 texels = endTexel(ivec2(to), next) - firstTexel(ivec2(from), next);
    if ((texels.x < 1 && !isWhole.x) || (texels.y < 1 && !isWhole.y)) break;
  }
  coarsestLevel = float(next - 1);
  limits = vec4(mix(from, vec2(-1.0), repeats), to);
#else
  limits = mix(vec4(from + 0.5, to - 0.5) / sizes.xyxy, vec4(-1e9, -1e9, 1e9, 1e9), repeats.xyxy);
#endif
}
#endif`;

const EMIT = `
uniform mat4 matrix;
uniform bool bottomUp;
out vec2 uv;
out vec4 colour;
${SAMPLING}
${CONFINE}
void emit(vec3 position, vec2 place, vec4 bgra) {
  gl_Position = matrix * vec4(position, 1.0);
#ifdef CONFINED
  // A pixel exactly between two texels takes the later one, as in software, and not either by rounding.
  if (nearest) place += 1.0 / (1024.0 * sizes.xy);
#endif
  uv = vec2(place.x, bottomUp ? 1.0 - place.y : place.y);
  colour = bgra.bgra;
}`;

const DRAW_VERTEX = `${EMIT}
layout(location = ${Attribute.position}) in vec3 position;
layout(location = ${Attribute.place}) in vec2 place;
layout(location = ${Attribute.colour}) in vec4 bgra;
#ifdef CONFINED
layout(location = ${Attribute.area}) in vec4 area;
#endif
void main() {
  emit(position, place, bgra);
#ifdef CONFINED
  confine(area);
#endif
}`;

/** Does what `expandSprites` does. */
const SPRITE_VERTEX = `${EMIT}
uniform highp usampler2D sprites;
uniform float depth;
layout(std140) uniform Shapes { vec4 shapes[${2 * MAX_SHAPES}]; };
void main() {
  int sprite = gl_VertexID >> 2;
  ivec2 at = ivec2((sprite & ${SPRITES_PER_ROW - 1}) * 3, sprite / ${SPRITES_PER_ROW});
  vec2 centre = uintBitsToFloat(texelFetch(sprites, at, 0).xy);
  vec2 turn = uintBitsToFloat(texelFetch(sprites, at + ivec2(1, 0), 0).xy);
  uvec2 look = texelFetch(sprites, at + ivec2(2, 0), 0).xy;
  int shape = int(look.y & ${SHAPE_MASK}u) * 2;
  vec4 edges = shapes[shape];
  vec4 places = shapes[shape + 1];
  bvec2 isFar = bvec2((gl_VertexID + 1) & 2, gl_VertexID & 2);
  vec2 corner = mix(edges.xy, edges.zw, isFar);
  corner = mix(corner, -corner, bvec2(look.y & ${SPRITE_FLIPX}u, look.y & ${SPRITE_FLIPY}u));
  vec2 position = centre + corner.y * vec2(-turn.y, turn.x) + corner.x * turn;
  emit(vec3(position, depth), mix(places.xy, places.zw, isFar), vec4((uvec4(look.x) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0);
#ifdef CONFINED
  confine(places);
#endif
}`;

/** Each mipmap level has limits of its own, so the two levels are sampled one by one. */
const SAMPLE = `
#ifdef CONFINED
in vec4 limits;
#endif
#if defined(CONFINED_MIPMAPS)
in float coarsestLevel;
vec4 sampleLevel(int level) {
  ivec4 range = ivec4(round(limits));
  ivec2 first = firstTexel(range.xy, level);
  ivec2 end = max(first + 1, endTexel(range.zw, level));
  vec2 size = vec2(max(ivec2(sizes.xy) >> level, 1));
  vec2 within = clamp(uv, (vec2(first) + 0.5) / size, (vec2(end) - 0.5) / size);
  return textureLod(image, mix(within, uv, lessThan(range.xy, ivec2(0))), float(level));
}
vec4 sampleImage() {
  vec2 across = dFdx(uv) * sizes.xy;
  vec2 down = dFdy(uv) * sizes.xy;
  float detail = min(0.5 * log2(max(1.0, max(dot(across, across), dot(down, down)))), round(coarsestLevel));
  if (nearest) return sampleLevel(int(detail + 0.5));
  return mix(sampleLevel(int(detail)), sampleLevel(int(ceil(detail))), fract(detail));
}
#elif defined(CONFINED)
vec4 sampleImage() {
  return texture(image, min(max(uv, limits.xy), limits.zw));
}
#else
vec4 sampleImage() {
  return texture(image, uv);
}
#endif`;

const DRAW_FRAGMENT = `
uniform sampler2D image;
in vec2 uv;
in vec4 colour;
out vec4 fragment;
${SAMPLING}
${SAMPLE}
const float FAINTEST = 0.999 / 255.0;
void main() {
#ifdef PREMULTIPLIED_TEXELS
  vec4 texel = sampleImage();
#ifdef ADDS_COLOUR
  fragment = vec4(max(texel.rgb, min(texel.rgb + colour.rgb * texel.a, texel.a)), texel.a) * colour.a;
#else
  fragment = texel * vec4(colour.rgb * colour.a, colour.a);
#endif
  if (all(lessThan(fragment, vec4(FAINTEST)))) discard;
#ifdef OPAQUE_RESULT
  if (fragment.a >= FAINTEST) fragment.rgb /= fragment.a;
#endif
#else
#if defined(ADDS_COLOUR)
  vec4 texel = sampleImage();
  fragment = vec4(min(texel.rgb + colour.rgb, 1.0), texel.a * colour.a);
#elif defined(TEXTURED)
  fragment = sampleImage() * colour;
#else
  fragment = colour;
#endif
  if (fragment.a < FAINTEST) discard;
#ifdef PREMULTIPLIED_RESULT
  fragment.rgb *= fragment.a;
#endif
#endif
#ifdef OPAQUE_RESULT
  fragment.a = 1.0;
#endif
}`;

/** One triangle over the whole target. */
const COPY_VERTEX = `
out vec2 place;
void main() {
  gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0);
  place = gl_Position.xy * 0.5 + 0.5;
}`;

const COPY_FRAGMENT = `
in vec2 place;
uniform sampler2D image;
out vec4 fragment;
void main() {
  fragment = texelFetch(image, ivec2(place * vec2(textureSize(image, 0))), 0);
}`;

const HEADER = "#version 300 es\nprecision highp float;\nprecision highp int;\nprecision highp sampler2D;\n";

export function shadersOf(variant: number): { vertex: string; fragment: string } {
  const macros = Object.entries(FEATURES).map(([name, bit]) => (variant & bit ? `#define ${name}\n` : ""));
  const header = HEADER + macros.join("");
  if (variant === COPY_VARIANT) return { vertex: header + COPY_VERTEX, fragment: header + COPY_FRAGMENT };
  const vertex = variant & FEATURES.SPRITES ? SPRITE_VERTEX : DRAW_VERTEX;
  return { vertex: header + vertex, fragment: header + DRAW_FRAGMENT };
}
