"use fast";

import { SPRITE_FLIPX, SPRITE_FLIPY, smSpriteBatch, type smSpriteKind } from "../../index.ts";
import { checkFunction, checkNumbers, wrong } from "../checks.ts";
import type { Point } from "../maths.ts";
import { orderByY } from "./order.ts";
import { type Frame, type Frames, findSprite } from "./sheets.ts";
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

/** Gathers sprites of one texture, and draws them when another comes. */
class Gatherer {
  batch = new smSpriteBatch(64);
  count = 0;
  private options: CrowdOptions = {};
  private readonly names: string[] = [];
  private readonly named: Frames[] = [];
  /** The frames that the batch has as its kinds. A frame knows its place here, and is checked against it. */
  private frames: Frame[] = [];
  private kinds: smSpriteKind[] = [];

  begin(most: number, options: CrowdOptions): void {
    if (most > this.batch.x.length) this.batch = new smSpriteBatch(Math.ceil(most * 1.25));
    this.options = options;
    this.count = this.names.length = this.named.length = 0;
    this.forgetKinds();
  }

  framesOf(name: string): Frames {
    const { names, named } = this;
    for (let index = 0; index < names.length; index++) if (names[index] === name) return named[index];
    const found = findSprite("sprites", name);
    if (names.length < LISTED_NAMES) named[names.push(name) - 1] = found;
    return found;
  }

  kindOf(frame: Frame): number {
    return this.frames[frame.kind] === frame ? frame.kind : this.addKind(frame);
  }

  flush(): void {
    if (this.count === 0) return;
    const { batch } = this;
    batch.options = { texture: this.frames[0].tex, kinds: this.kinds, blend: this.options.blend };
    batch.count = this.count;
    this.count = 0;
    batch.render();
  }

  private addKind(frame: Frame): number {
    if (this.frames.length === MOST_KINDS || (this.frames.length > 0 && this.frames[0].tex !== frame.tex)) {
      this.flush();
      this.forgetKinds();
    }
    const { x, y, w, h } = frame.rect;
    const { anchorX = frame.pivotX, anchorY = frame.pivotY } = this.options;
    this.kinds.push({ x, y, w, h, centreX: w * anchorX, centreY: h * anchorY });
    frame.kind = this.frames.push(frame) - 1;
    return frame.kind;
  }

  private forgetKinds(): void {
    this.frames = [];
    this.kinds = [];
  }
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
  gatherer.begin(items.length, options);
  const order = options.byY ? orderByY(items) : undefined;
  const { x: xs, y: ys, kind: kinds, rotation: angles, scale: scales, color: colors } = gatherer.batch;
  const now = performance.now() / 1000;
  const look: Look = { name: "", time: 0, color: 0, angle: 0, scale: 1, flipX: false, flipY: false };
  for (let index = 0, count = items.length; index < count; index++) {
    const item: Item = items[order === undefined ? index : order[index]];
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
    const kind = gatherer.kindOf(frames[frames.length === 1 ? 0 : frameIndexAt(animation, time)]);
    const at = gatherer.count++;
    xs[at] = x;
    ys[at] = y;
    kinds[at] = kind | (look.flipX ? SPRITE_FLIPX : 0) | (look.flipY ? SPRITE_FLIPY : 0);
    angles[at] = angle;
    scales[at] = scale;
    colors[at] = color;
  }
  gatherer.flush();
  spare = gatherer;
}
