import type { RgbaImage } from "../../../runner/formats/image/rgba-image.ts";
import type { AnmAnimation, AnmSheet, AnmSprite } from "../../../runner/formats/sprites/anm.ts";
import type { ImagePart } from "../../../runner/formats/sprites/content-meta.ts";
import { isSameRect, type Rect } from "../geometry.ts";

export interface Grid {
  readonly w: number;
  readonly h: number;
  readonly left: number;
  readonly top: number;
  readonly gap: number;
  readonly skipsEmpty: boolean;
}

interface Named {
  readonly name: string;
}

export function isSamePart(a: ImagePart, b: ImagePart): boolean {
  return a.image === b.image && isSameRect(a, b);
}

/** The first `count` of stem1, stem2... that are not taken. */
export function freeNames(taken: readonly Named[], stem: string, count: number): string[] {
  const [used, names]: [Set<string>, string[]] = [new Set(taken.map(({ name }) => name)), []];
  for (let number = 1; names.length < count; number++) if (!used.has(stem + number)) names.push(stem + number);
  return names;
}

/** Says why a sprite or an animation cannot have this name beside the others, if it cannot. */
export function checkName(others: readonly Named[], name: string): string | undefined {
  if (name === "") return "A name cannot be empty.";
  if (/[,"\p{Cc}]/u.test(name)) return "A name cannot hold a comma or a double quote.";
  return others.some((other) => other.name === name) ? `${name} is taken.` : undefined;
}

/** An .anm gives each frame a rectangle of its own, so the frames that showed this sprite are made to follow it. */
export function withSprite(sheet: AnmSheet, old: AnmSprite, changes: Partial<AnmSprite>): AnmSheet {
  const sprite = { ...old, ...changes };
  const { x, y, w, h } = sprite;
  return {
    sprites: sheet.sprites.map((other) => (other === old ? sprite : other)),
    animations: sheet.animations.map((animation) => ({
      ...animation,
      frames: animation.frames.map((frame) => (isSamePart(frame, old) ? { ...frame, x, y, w, h } : frame)),
    })),
  };
}

function isClear({ width, data }: RgbaImage, { x, y, w, h }: Rect): boolean {
  for (let row = y; row < y + h; row++) {
    for (let column = x; column < x + w; column++) if (data[(row * width + column) * 4 + 3] !== 0) return false;
  }
  return true;
}

/** The whole cells of a grid, row by row. */
export function* cellsOf(image: RgbaImage, { w, h, left, top, gap, skipsEmpty }: Grid): Generator<Rect> {
  for (let y = top; y + h <= image.height; y += h + gap) {
    for (let x = left; x + w <= image.width; x += w + gap) {
      if (!skipsEmpty || !isClear(image, { x, y, w, h })) yield { x, y, w, h };
    }
  }
}

export function stepsOf({ frames }: AnmAnimation): number {
  return frames.reduce((sum, { duration }) => sum + duration, 0);
}

/** The index of the frame that a cart shows after so many steps. */
export function frameAfter(animation: AnmAnimation, steps: number): number {
  const total = stepsOf(animation);
  if (total === 0 || steps === 0) return 0;
  const thereAndBack = steps % (2 * total);
  let count = [Math.min(steps, total), steps % total || total, Math.min(thereAndBack, 2 * total - thereAndBack)][
    animation.mode
  ];
  return animation.frames.findIndex(({ duration }) => {
    count -= duration;
    return count <= 0;
  });
}
