"use fast";

import { SPRITE_FLIPX, SPRITE_FLIPY, smSpriteBatch, type smSpriteKind } from "../../index.ts";
import { checkFunction, checkNumbers, wrong } from "../checks.ts";
import type { Point } from "../maths.ts";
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
}

/** The most that one batch can tell apart. */
const MOST_KINDS = 256;
/** Comparing this many names is quicker than asking a Map. */
const LISTED_NAMES = 8;

/** What is gathered of each sprite. Its frame is an index into the frames that were met. */
const X = 0;
const Y = 1;
const FRAME = 2;
const FLIPS = 3;
const ANGLE = 4;
const SCALE = 5;
const COLOR = 6;
const NUMBERS = 7;

/** Holds sprites in the order of their items, which is the order that they lie in memory, and draws them in any other. */
class Gatherer {
  numbers = new Float64Array(0);
  private batch = new smSpriteBatch(0);
  private readonly names: string[] = [];
  private readonly named: Frames[] = [];
  /** A frame knows its place here, and is checked against it. */
  private readonly frames: Frame[] = [];

  begin(most: number): void {
    if (most > this.batch.x.length) {
      this.batch = new smSpriteBatch(Math.ceil(most * 1.25));
      this.numbers = new Float64Array(this.batch.x.length * NUMBERS);
    }
    this.names.length = this.named.length = this.frames.length = 0;
  }

  framesOf(name: string): Frames {
    const { names, named } = this;
    for (let index = 0; index < names.length; index++) if (names[index] === name) return named[index];
    const found = findSprite("sprites", name);
    if (names.length < LISTED_NAMES) named[names.push(name) - 1] = found;
    return found;
  }

  indexOf(frame: Frame): number {
    if (this.frames[frame.index] !== frame) frame.index = this.frames.push(frame) - 1;
    return frame.index;
  }

  /** Each batch takes sprites until another texture comes, or it has all the kinds that it can. */
  draw(count: number, options: CrowdOptions): void {
    const { batch, frames, numbers } = this;
    const order = options.byY ? this.orderByY(count) : undefined;
    for (let done = 0; done < count; done += batch.count) {
      const kindOfFrame = new Int32Array(frames.length).fill(-1);
      const kinds: smSpriteKind[] = [];
      let texture: Frame["tex"] | undefined;
      for (batch.count = 0; done + batch.count < count; this.fillBatch(done, count, order, kindOfFrame)) {
        const index = numbers[(order ? order[done + batch.count] : done + batch.count) * NUMBERS + FRAME];
        if (kinds.length === MOST_KINDS || (kinds.length > 0 && frames[index].tex !== texture)) break;
        texture = frames[index].tex;
        kindOfFrame[index] = kinds.push(kindOf(frames[index], options)) - 1;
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

  /** Adds to the batch up to the first sprite that has no kind yet. The loop makes no call, so it reads the arrays once. */
  private fillBatch(done: number, count: number, order: Int32Array | undefined, kindOfFrame: Int32Array): void {
    const { batch, numbers } = this;
    const { x, y, kind, rotation, scale, color } = batch;
    let at = batch.count;
    for (; done + at < count; at++) {
      const from = (order === undefined ? done + at : order[done + at]) * NUMBERS;
      const known = kindOfFrame[numbers[from + FRAME]];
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
  const gatherer = spare ?? new Gatherer();
  spare = undefined;
  gatherer.begin(items.length);
  const { numbers } = gatherer;
  const now = performance.now() / 1000;
  const look: Look = { name: "", time: 0, color: 0, angle: 0, scale: 1, flipX: false, flipY: false };
  let at = 0;
  for (let index = 0, count = items.length; index < count; index++) {
    const item: Item = items[index];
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
    const animation = gatherer.framesOf(name);
    const { frames } = animation;
    const frame = gatherer.indexOf(frames[frames.length === 1 ? 0 : frameIndexAt(animation, time)]);
    numbers[at + X] = x;
    numbers[at + Y] = y;
    numbers[at + FRAME] = frame;
    numbers[at + FLIPS] = (look.flipX ? SPRITE_FLIPX : 0) | (look.flipY ? SPRITE_FLIPY : 0);
    numbers[at + ANGLE] = angle;
    numbers[at + SCALE] = scale;
    numbers[at + COLOR] = color;
    at += NUMBERS;
  }
  gatherer.draw(at / NUMBERS, options);
  spare = gatherer;
}
