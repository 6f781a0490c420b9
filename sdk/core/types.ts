import type { SMTEX } from "../protocol/handles.ts";

/** An unsigned 32-bit integer, such as a colour in the form 0xAARRGGBB. */
export type DWORD = number;
/** An unsigned 16-bit integer. */
export type WORD = number;
/** An unsigned 8-bit integer. */
export type BYTE = number;

/** One corner of a shape. */
export interface smVertex {
  /** Across. */
  x: number;
  /** Down in 2D, up in 3D. */
  y: number;
  /** In 2D, from 0 (back) to 1 (front); anything outside that is clipped. */
  z: number;
  /** The colour, as 0xAARRGGBB. */
  col: number;
  /** The texture coordinate across: 0 is the left edge and 1 the right. */
  tx: number;
  /** The texture coordinate down: 0 is the top edge and 1 the bottom. */
  ty: number;
}

/** A triangle for `smRenderTriangle`. */
export interface smTriangle {
  /** Its three corners. */
  v: smVertex[];
  /** Its texture, or 0 for plain colour. */
  tex: SMTEX;
  /** `BLEND_*` flags, joined with `|`. */
  blend: number;
}

/** A quadrilateral for `smRenderQuad`, drawn as the triangles 0-1-2 and 2-3-0. */
export interface smQuad {
  /** Its four corners, in order round the edge. */
  v: smVertex[];
  /** Its texture, or 0 for plain colour. */
  tex: SMTEX;
  /** `BLEND_*` flags, joined with `|`. */
  blend: number;
}

/** A part of a texture, in pixels of its image. */
export interface smTexRect {
  /** The left edge. */
  x: number;
  /** The top edge. */
  y: number;
  /** The width. */
  w: number;
  /** The height. */
  h: number;
}

/** Something the user did, from `smGetInpEvent`. */
export interface smInpEvent {
  /** One of `INPUT_*`. */
  type: number;
  /** The `SMK_*` code of the key or mouse button, or 0. */
  sccode: number;
  /** The code point that the key typed on the user's layout, or 0. */
  chcode: number;
  /** `SMINP_*` flags; test one with `&`. */
  flag: number;
  /** Notches that the wheel turned, positive away from the user. */
  wheel: number;
  /** Where the mouse was, across. */
  x: number;
  /** Where the mouse was, down. */
  y: number;
}
