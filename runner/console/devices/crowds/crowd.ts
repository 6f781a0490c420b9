import { translation } from "../../../graphics/matrix.ts";
import { BATCH_SPRITES, type PackedSprites, shapesOf } from "../../../graphics/sprites.ts";
import type { Painter } from "../drawing/painter.ts";
import type { Textures } from "../drawing/textures.ts";
import type { Looks, Point } from "./looks.ts";

export interface DrawingParts {
  readonly painter: Painter;
  readonly textures: Textures;
}

/** Many sprites of one texture, which can be packed as the back ends' `Sprites`. */
export interface Crowd {
  readonly count: number;
  /** Those from `first` up to `end`, which are at most a batch. */
  pack(first: number, end: number): PackedSprites;
}

export function drawCrowd({ painter, textures }: DrawingParts, looks: Looks, shift: Point, crowd: Crowd): void {
  const texture = textures.optional(looks.texture);
  if (!painter.canDraw() || crowd.count === 0) return;
  const shapes = shapesOf(looks.kinds, texture?.width ?? 1, texture?.height ?? 1);
  const state = painter.stateFor(4, texture?.source ?? null, looks.blend, translation(shift.x, shift.y, 0));
  for (let first = 0; state && first < crowd.count; first += BATCH_SPRITES) {
    const packed = crowd.pack(first, Math.min(crowd.count, first + BATCH_SPRITES));
    if (packed.ints.length > 0) painter.draw(state, { kind: "sprites", ...packed, shapes, z: looks.z });
  }
}
