import { BLEND_ALPHABLEND, BLEND_COLORINV, BLEND_MULTIPLY } from "../../sdk/protocol/constants.ts";
import type { RgbaImage } from "../formats/image/rgba-image.ts";
import type { Geometry } from "./geometry.ts";
import type { StaticMesh } from "./static-mesh.ts";
import type { Primitive } from "./vertices.ts";

/**
 * Texture pixels. A picture never changes once drawn (a changed texture is a new picture), so back ends cache by
 * identity, and snapshots and deferred draws just keep a reference. The exception is an atlas, which fills texels that
 * no draw has used yet and then raises `revision`.
 */
export interface Picture extends RgbaImage {
  readonly kind: "picture";
  readonly mipmap: boolean;
  /** The size of its image, if that was stretched to a power of two. */
  readonly stretchedFrom?: { readonly width: number; readonly height: number };
  revision: number;
}

/** Something to draw on: the screen or a render target. It starts as transparent black, with depth 0. */
export interface Surface {
  readonly kind: "surface";
  readonly width: number;
  readonly height: number;
  /** Multisampling level, as a hint; 0 for none. */
  readonly samples: number;
}

export type Source = Picture | Surface;

/** What a back end may keep storage for. */
export type Stored = Source | StaticMesh;

/** How a fragment is combined with the pixel under it. */
export type Blending = "over" | "add" | "invert" | "multiply";

export function blendingOf(flags: number): Blending {
  if (flags & BLEND_COLORINV) return "invert";
  if (flags & BLEND_MULTIPLY) return "multiply";
  return flags & BLEND_ALPHABLEND ? "over" : "add";
}

/**
 * What a primitive may sample: the rectangle of the texture that it shows ("own"), the one that it shows together with
 * the primitives of its draw that it shares edges with ("connected"), or anything that the filter reaches (null).
 */
export type SampleArea = "own" | "connected" | null;

export type DepthTest = "off" | "greater-or-equal" | "less";

export interface DrawState {
  readonly target: Surface;
  /** Never the target itself. */
  readonly source: Source | null;
  readonly primitive: Primitive;
  /** BLEND_COLORADD, BLEND_ALPHABLEND, BLEND_COLORINV and BLEND_MULTIPLY bits. */
  readonly blend: number;
  readonly nearest: boolean;
  readonly repeat: boolean;
  readonly sampleArea: SampleArea;
  /** Whether colours are filtered, blended and stored on surfaces multiplied by their alpha. Pictures never are. */
  readonly cleanEdges: boolean;
  readonly depthTest: DepthTest;
  /** Has no effect while the test is off. */
  readonly depthWrite: boolean;
  /** To OpenGL clip space, column-major: y = +1 is the top row, and z = -1..1 is depth 0..1. Never changed later. */
  readonly matrix: Float32Array;
}

/** A surface's content at one moment. */
export interface SavedSurface {
  /** The large objects that this keeps alive; saves of unchanged content list the same ones. */
  readonly holds: readonly { readonly byteLength: number }[];
  /** Puts the content back, even if the surface has been released since. May be called many times. */
  restore(): void;
}

/** Draws on surfaces. Storage for a surface or picture is made when it is first used. */
export interface Backend {
  /** For the player to show. Carts never see it, or they could behave differently on each back end. */
  readonly name: string;
  /** `colour` is 0xAARRGGBB and `depth` 0 or 1; null leaves that buffer alone. */
  clear(target: Surface, colour: number | null, depth: number | null): void;
  /**
   * The geometry may hold NaN or huge numbers. Sprites are quads, and a mesh is triangles. A caller that has worked out
   * the `geometryCost` passes it on.
   */
  draw(state: DrawState, geometry: Geometry, cost?: number): void;
  /** The moment for housekeeping that should not fall in the middle of a frame's drawing. */
  endFrame?(): void;
  /** A copy of the surface's pixels, alpha as stored. */
  read(surface: Surface): RgbaImage;
  save(surface: Surface): SavedSurface;
  /** Drops the storage. A released picture or mesh that is drawn again is uploaded again; a released surface is blank. */
  release(stored: Stored): void;
  dispose(): void;
}

/** A back end with a canvas to show the screen on. */
export interface Display extends Backend {
  /** Sizes the canvas to the surface and shows it, opaque. */
  present(screen: Surface): void;
  /** From now on the canvas is this whole multiple of the surface's size, with each pixel repeated. */
  setEnlargement(factor: number): void;
}
