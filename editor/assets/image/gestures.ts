// What a press, a drag and a release do, by pointer or by keys.
import { contains, type Point, pixelNear, type Rect, spanning } from "../geometry.ts";
import { around } from "./pixels.ts";
import { type Artwork, moved, selected } from "./selection.ts";
import { type Brush, Stroke } from "./stroke.ts";

export interface Gesture {
  /** As it would be after a release now. */
  artwork: Artwork;
  /** Returns the area that may have changed, if any. */
  moveTo(pixel: Point): Rect | undefined;
}

/** Paints within the selection. */
export function painting(before: Artwork, brush: Brush, start: Point): Gesture {
  const stroke = new Stroke(before.image, { ...brush, within: before.selection }, start);
  return { artwork: selected({ image: stroke.image }, before.selection), moveTo: (pixel) => stroke.moveTo(pixel) };
}

function moving(before: Artwork, selection: Rect, start: Point, leavesCopy: boolean): Gesture {
  return {
    artwork: before,
    moveTo({ x, y }): Rect {
      const last = this.artwork.selection ?? selection;
      this.artwork = moved(before, { x: x - start.x, y: y - start.y }, { leavesCopy });
      return around(selection, last, this.artwork.selection ?? selection);
    },
  };
}

/** Moves the selection from inside it, and marks a new one from outside. A click there selects nothing. */
export function selecting(before: Artwork, start: Point, leavesCopy: boolean): Gesture {
  const { image, selection } = before;
  if (selection && contains(selection, start)) return moving(before, selection, start, leavesCopy);
  return {
    artwork: { image },
    moveTo(pixel): undefined {
      this.artwork = selected(before, spanning(pixelNear(start, image), pixelNear(pixel, image)));
    },
  };
}
