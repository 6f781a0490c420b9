"use fast";

import { SPRITE_FLIPX, SPRITE_FLIPY, smSpriteBatch, type smSpriteKind } from "../../index.ts";
import { checkFunction, checkNumbers, wrong } from "../checks.ts";
import type { Box, Point } from "../maths.ts";
import { type Frame, type Frames, findSprite } from "./sheets.ts";
import { orderOf } from "./sorting.ts";
import { frameIndexAt } from "./sprites.ts";

/** How one item of `sprites` is drawn. Each field starts afresh for each item. */
export interface Look {
  /** The name of its sprite. An item that is given none is not drawn. */
  name: string;
  /** Seconds into its animation. At first, the console's clock. */
  time: number;
  /** Its tint, as 0xAARRGGBB. */
  color: number;
  /** In radians, clockwise. */
  angle: number;
  /** 1 at first. 0 draws nothing. */
  scale: number;
  /** Mirrors it from left to right. */
  flipX: boolean;
  /** Mirrors it from top to bottom. */
  flipY: boolean;
}

/** What all the items of `sprites` share. */
export interface CrowdOptions {
  /** Draws them from the top of the screen down, so that near things cover far ones. */
  byY?: boolean;
  /** `BLEND_*` flags. */
  blend?: number;
  /** The point of each picture that lies on its item: 0 is the left edge, and 1 the right. */
  anchorX?: number;
  /** The same, from the top to the bottom. */
  anchorY?: number;
  /** Leaves out the items whose `x` and `y` are outside this box, such as `camera.area(32)`. */
  within?: Box;
}

/** The most that one batch can tell apart. */
const MOST_KINDS = 256;
/** Comparing this many names is quicker than asking a Map. */
const LISTED_NAMES = 8;

const NO_BOX: Box = { x: 0, y: 0, w: 0, h: 0 };

/** What is gathered of each sprite. Its animation is an index into those that were met. */
const X = 0;
const Y = 1;
const ANIMATION = 2;
const TIME = 3;
const FLIPS = 4;
const ANGLE = 5;
const SCALE = 6;
const COLOR = 7;
const NUMBERS = 8;

/** Holds sprites in the order of their items, which is the order that they lie in memory, and draws them in any other. */
class Gatherer {
  numbers = new Float64Array(0);
  /** Those of the first few animations. */
  readonly names: string[] = [];
  private batch = new smSpriteBatch(0);
  private readonly indices = new Map<string, number>();
  private readonly animations: Frames[] = [];
  /** The frames of all the animations are numbered in one row. This is where each one's start, and then their count. */
  private readonly firsts = [0];

  begin(most: number): void {
    if (most > this.batch.x.length) {
      this.batch = new smSpriteBatch(Math.ceil(most * 1.25));
      this.numbers = new Float64Array(this.batch.x.length * NUMBERS);
    }
    this.indices.clear();
    this.names.length = this.animations.length = 0;
    this.firsts.length = 1;
  }

  indexOf(name: string): number {
    const { names, indices, animations, firsts } = this;
    const known = indices.get(name);
    if (known !== undefined) return known;
    const animation = findSprite("sprites", name);
    const index = animations.push(animation) - 1;
    firsts.push(firsts[index] + animation.frames.length);
    indices.set(name, index);
    if (index < LISTED_NAMES) names.push(name);
    return index;
  }

  /** Each batch takes sprites until another texture comes, or it has all the kinds that it can. */
  draw(count: number, options: CrowdOptions): void {
    const { batch, animations, firsts, numbers } = this;
    const order = options.byY ? this.orderByY(count) : undefined;
    for (let done = 0; done < count; done += batch.count) {
      const kindOfFrame = new Int32Array(firsts[animations.length]).fill(-1);
      const kinds: smSpriteKind[] = [];
      let texture: Frame["tex"] | undefined;
      for (batch.count = 0; done + batch.count < count; this.fillBatch(done, count, order, kindOfFrame)) {
        const from = (order ? order[done + batch.count] : done + batch.count) * NUMBERS;
        const animation = animations[numbers[from + ANIMATION]];
        const index = frameIndexAt(animation, numbers[from + TIME]);
        const frame = animation.frames[index];
        if (kinds.length === MOST_KINDS || (kinds.length > 0 && frame.tex !== texture)) break;
        texture = frame.tex;
        kindOfFrame[firsts[numbers[from + ANIMATION]] + index] = kinds.push(kindOf(frame, options)) - 1;
      }
      batch.options = { texture, kinds, blend: options.blend };
      batch.render();
    }
  }

  private orderByY(count: number): Int32Array {
    const { numbers } = this;
    const keys = new Float64Array(count);
    for (let index = 0; index < count; index++) keys[index] = numbers[index * NUMBERS + Y];
    return orderOf(keys);
  }

  /** Adds to the batch up to the first sprite that has no kind yet. All that the loop calls is inlined, so it reads the arrays once. */
  private fillBatch(done: number, count: number, order: Int32Array | undefined, kindOfFrame: Int32Array): void {
    const { batch, numbers, animations, firsts } = this;
    const { x, y, kind, rotation, scale, color } = batch;
    let at = batch.count;
    for (; done + at < count; at++) {
      const from = (order === undefined ? done + at : order[done + at]) * NUMBERS;
      const animation = numbers[from + ANIMATION] | 0;
      const known = kindOfFrame[firsts[animation] + frameIndexAt(animations[animation], numbers[from + TIME])];
      if (known < 0) break;
      x[at] = numbers[from + X];
      y[at] = numbers[from + Y];
      kind[at] = known + numbers[from + FLIPS];
      rotation[at] = numbers[from + ANGLE];
      scale[at] = numbers[from + SCALE];
      color[at] = numbers[from + COLOR];
    }
    batch.count = at;
  }
}

function kindOf({ rect: { x, y, w, h }, pivotX, pivotY }: Frame, options: CrowdOptions): smSpriteKind {
  return { x, y, w, h, centreX: w * (options.anchorX ?? pivotX), centreY: h * (options.anchorY ?? pivotY) };
}

/** Taken while in use, since a `dress` may itself call `sprites`. */
let spare: Gatherer | undefined;

/**
 * Draws a sprite at each item, several times as fast as `sprite` if they are on one sheet. `dress` is called for each
 * item, and fills in its look.
 * @example
 * sprites(enemies, (each, look) => {
 *   look.name = "bat";
 *   look.flipX = each.x > hero.x;
 * }, { byY: true });
 */
export function sprites<Item extends Point>(
  items: readonly Item[],
  dress: (item: Item, look: Look) => void,
  options: CrowdOptions = {},
): void {
  if (!Array.isArray(items)) throw wrong("sprites", "items", "an array", items);
  checkFunction("sprites", "dress", dress);
  if (typeof options !== "object") throw wrong("sprites", "options", "an object, as in { byY: true }", options);
  const { within } = options;
  const { x: left, y: top, w, h } = within ?? NO_BOX;
  if (!Number.isFinite(left + top + w + h)) throw wrong("sprites", "within", "a box, with x, y, w and h", within);
  const [right, bottom] = [left + w, top + h];
  const [flipX, flipY] = [SPRITE_FLIPX, SPRITE_FLIPY];
  const gatherer = spare ?? new Gatherer();
  spare = undefined;
  gatherer.begin(items.length);
  const { numbers, names } = gatherer;
  const now = performance.now() / 1000;
  const look: Look = { name: "", time: 0, color: 0, angle: 0, scale: 1, flipX: false, flipY: false };
  let at = 0;
  for (let index = 0, count = items.length; index < count; index++) {
    const item: Item = items[index];
    if (within && (item.x < left || item.x > right || item.y < top || item.y > bottom)) continue;
    look.name = "";
    look.time = now;
    look.color = -1;
    look.angle = 0;
    look.scale = 1;
    look.flipX = look.flipY = false;
    dress(item, look);
    const { name, time, color, angle, scale } = look;
    if (name === "") continue;
    const { x, y } = item;
    const sum = x + y + time + color + angle + scale;
    if (sum !== +sum) checkNumbers("sprites", { x, y, time, color, angle, scale });
    let animation = 0;
    while (animation < names.length && names[animation] !== name) animation++;
    if (animation === names.length) animation = gatherer.indexOf(name);
    numbers[at + X] = x;
    numbers[at + Y] = y;
    numbers[at + ANIMATION] = animation;
    numbers[at + TIME] = time;
    numbers[at + FLIPS] = (look.flipX ? flipX : 0) | (look.flipY ? flipY : 0);
    numbers[at + ANGLE] = angle;
    numbers[at + SCALE] = scale;
    numbers[at + COLOR] = color;
    at += NUMBERS;
  }
  gatherer.draw(at / NUMBERS, options);
  spare = gatherer;
}
