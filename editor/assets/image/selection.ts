// What selecting, moving, pasting, flipping and turning make of an image.
import type { RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import { clamp, type Point, type Rect } from "../geometry.ts";
import { areaOf, overlap } from "./pixels.ts";
import { cleared, partOf, stamped, type Transform, transformed } from "./transforms.ts";

/** Pixels that have been moved or pasted, and all that lies under them. They can move on, and leave no hole. */
interface Floating {
  readonly piece: RgbaImage;
  readonly under: RgbaImage;
}

/** An image as it is shown and saved, with what is selected in it. */
export interface Artwork {
  readonly image: RgbaImage;
  /** It may reach over the image's edge while it floats. */
  readonly selection?: Rect;
  readonly floating?: Floating;
}

/** Some of the piece always stays on the image, or it could not be taken hold of again. */
function floatingAt({ piece, under }: Floating, wanted: Point): Artwork {
  const [x, y] = [
    clamp(wanted.x, 1 - piece.width, under.width - 1),
    clamp(wanted.y, 1 - piece.height, under.height - 1),
  ];
  const selection = { ...areaOf(piece), x, y };
  return { image: stamped(under, piece, selection), selection, floating: { piece, under } };
}

function lift({ image, floating }: Artwork, selection: Rect): Floating {
  return floating ?? { piece: partOf(image, selection), under: cleared(image, selection) };
}

/** Puts down what floats, and selects the part of a rectangle that is on the image. */
export function selected({ image }: Artwork, rect: Rect | undefined): Artwork {
  const selection = rect && overlap(rect, areaOf(image));
  return selection && selection.w > 0 ? { image, selection } : { image };
}

/** The selected pixels, or all of them. */
export function copyOf({ image, selection, floating }: Artwork): RgbaImage {
  return floating?.piece ?? (selection ? partOf(image, selection) : image);
}

export function pasted({ image }: Artwork, piece: RgbaImage, at: Point): Artwork {
  const x = clamp(at.x, 0, Math.max(image.width - piece.width, 0));
  const y = clamp(at.y, 0, Math.max(image.height - piece.height, 0));
  return floatingAt({ piece, under: image }, { x, y });
}

export function moved(artwork: Artwork, by: Point, { leavesCopy = false } = {}): Artwork {
  const { image, selection } = artwork;
  if (!selection) return artwork;
  const floating = leavesCopy ? { piece: copyOf(artwork), under: image } : lift(artwork, selection);
  return floatingAt(floating, { x: selection.x + by.x, y: selection.y + by.y });
}

export function erased({ image, selection, floating }: Artwork): Artwork {
  if (floating) return { image: floating.under };
  return selection ? { image: cleared(image, selection), selection } : { image };
}

/** Flips or turns the selection about its middle, or else the whole image. */
export function reshaped(artwork: Artwork, transform: Transform): Artwork {
  const { image, selection } = artwork;
  if (!selection) return { image: transformed(image, transform) };
  const lifted = lift(artwork, selection);
  const piece = transformed(lifted.piece, transform);
  // Rounded towards zero, so that turning on or back does not make it wander.
  const x = selection.x + Math.trunc((selection.w - piece.width) / 2);
  const y = selection.y + Math.trunc((selection.h - piece.height) / 2);
  return floatingAt({ piece, under: lifted.under }, { x, y });
}

/** The canvas becomes the selection, so a paste that is larger than the image is kept whole. */
export function cropped({ image, selection, floating }: Artwork): Artwork {
  if (!selection) return { image };
  const part = partOf(image, selection);
  return { image: floating ? stamped(part, floating.piece, { x: 0, y: 0 }) : part };
}
