import { STYLE_SLOTS, STYLE_WORDS } from "./shared-memory.ts";

/**
 * The drawing commands. The low byte of a command's first word is its code; the words after it are listed here, as
 * 32-bit floats unless marked as integers (i). A sprite's first word also holds its style slot, above the code.
 */
export const Command = {
  /** As `sprite`, in the style of the last 2D sprite. The host zeroes the stream, so this word need not be written. */
  sameSprite: 0,
  /** x, y, rotation */
  sprite: 1,
  /** x, y, rotation, width scale, height scale */
  scaledSprite: 2,
  /** x, y, z, angle, axis x, y, z, width scale, height scale */
  sprite3D: 3,
  /** vertices per primitive (i), texture (i), blend (i), vertex count (i), then the vertices */
  primitives: 4,
  /** colour (i), whether to clear colour (i), whether to clear depth (i) */
  clear: 5,
  resetCamera: 6,
  /** x, y, pivot x, pivot y, degrees */
  camera2D: 7,
  /** x, y, z, then degrees about x, y, z */
  camera3D: 8,
  /** a column-major matrix */
  multiplyView: 9,
  /** repeat (i), nearest (i) */
  textureOptions: 10,
  /** texture (i), colour (i), x, y, size, thickness, value, then the texture rectangle's x, y, w, h */
  ringIndicator: 11,
  /** as for a ring */
  barIndicator: 12,
} as const;

export type CommandCode = (typeof Command)[keyof typeof Command];

/** Each command's length, with its first word and without any vertices. */
export const COMMAND_LENGTHS: Readonly<Record<number, number>> = {
  [Command.sameSprite]: 4,
  [Command.sprite]: 4,
  [Command.scaledSprite]: 6,
  [Command.sprite3D]: 10,
  [Command.primitives]: 5,
  [Command.clear]: 4,
  [Command.resetCamera]: 1,
  [Command.camera2D]: 6,
  [Command.camera3D]: 7,
  [Command.multiplyView]: 17,
  [Command.textureOptions]: 3,
  [Command.ringIndicator]: 12,
  [Command.barIndicator]: 12,
};

export const CODE_BITS = 8;
export const CODE_MASK = (1 << CODE_BITS) - 1;

/** A vertex is x, y, z, u, v as 32-bit floats, then the colour as 0xAARRGGBB. (0,0) in u, v is the top left. */
export const VERTEX_WORDS = 6;

/**
 * Word offsets in a style slot: everything about a sprite but its place. A slot does not change while commands that
 * name it are waiting; a changed entity takes the next slot.
 */
export const Style = {
  texture: 0,
  blend: 1,
  left: 2,
  top: 3,
  width: 4,
  height: 5,
  centreX: 6,
  centreY: 7,
  /** Four, one for each corner. */
  colours: 8,
  /** Four, one for each corner. */
  depths: 12,
} as const;

/** Where in the style table the slot starts that a tag, or a sprite's first word, names. */
export function styleIndex(tag: number): number {
  return ((tag >>> CODE_BITS) & (STYLE_SLOTS - 1)) * STYLE_WORDS;
}
