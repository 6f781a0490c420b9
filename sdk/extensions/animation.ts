import { REREAD } from "../bridge/loaded-sheets.ts";
import { wrongArgument } from "../bridge/misuse.ts";
import { wrap } from "../math/scalars.ts";
import { AnimationMode } from "../protocol/tables/pack-calls.ts";
import type { smAnmInfo } from "./anm-file.ts";
import { type smEntity, smEntity2D, smEntity3D } from "./entity.ts";

/** Counts an animation's steps, and puts the frame that they come to on an entity. */
class Playhead {
  /** For a back-and-forth animation, the way there and the way back laid end to end. */
  private steps = 0;
  // The frame on show is right for counts above `start`, up to `end`.
  private start = 0;
  private end = 0;
  private total = 0;

  constructor(private readonly info: smAnmInfo) {
    if (!(info?.fc >= 1 && info.frames?.length >= info.fc && info.framedur?.length >= info.fc)) {
      throw wrongArgument("smAnimation", "info", "an smAnmInfo with a frame, such as getAnimationInfo returns", info);
    }
    for (let frame = 0; frame < info.fc; frame++) this.total += info.framedur[frame];
  }

  advance(entity: smEntity, by: number): void {
    if (!Number.isFinite(by)) throw wrongArgument("updateAnim", "f", "a finite number", by);
    const { total } = this;
    let steps = this.steps + by;
    if (steps > total || (steps <= 0 && by < 0)) steps = this.confine(steps);
    this.steps = steps;
    const count = steps > total ? 2 * total - steps : steps;
    if (count <= this.start || count > this.end) this.show(entity, count);
  }

  reset(entity: smEntity): void {
    this.steps = 0;
    this.show(entity, 0);
  }

  /** After a live edit has changed the frames, which it returns. The count of steps is kept. */
  reread(entity: smEntity): smAnmInfo {
    const { info } = this;
    this.total = info.framedur.slice(0, info.fc).reduce((sum, steps) => sum + steps, 0);
    if (this.steps > this.total) this.steps = this.confine(this.steps);
    this.show(entity, this.steps > this.total ? 2 * this.total - this.steps : this.steps);
    return info;
  }

  clone(): Playhead {
    return Object.assign(new Playhead(this.info), this);
  }

  private confine(steps: number): number {
    const { total, info } = this;
    if (total > 0 && info.mode === AnimationMode.loop) return wrap(steps, total) || total;
    if (total > 0 && info.mode === AnimationMode.bidi) return wrap(steps, 2 * total);
    return steps > 0 ? total : 0;
  }

  private show(entity: smEntity, count: number): void {
    const { frames, framedur, fc } = this.info;
    let frame = 0;
    let start = 0;
    while (frame < fc - 1 && count > start + framedur[frame]) start += framedur[frame++];
    this.start = start;
    this.end = start + framedur[frame];
    entity.setTexture(frames[frame].tex);
    entity.setTextureRectv(frames[frame].rect);
  }
}

const BLANK = new smEntity2D(0, 0, 0, 0, 0);

/** An `smEntity2D` that shows the frames of an animation. */
export class smAnimation2D extends smEntity2D {
  readonly #playhead: Playhead;

  /** Starts on the first frame of an animation, or copies another animated entity as it is now. */
  constructor(source: smAnmInfo | smAnimation2D) {
    const isCopy = source instanceof smAnimation2D;
    super(isCopy ? source : BLANK);
    this.#playhead = isCopy ? source.#playhead.clone() : new Playhead(source);
    if (!isCopy) this.#playhead.reset(this);
  }

  /** Moves on by `f` steps, which may be a fraction or negative. Call it once a frame. */
  updateAnim(f = 1): void {
    this.#playhead.advance(this, f);
  }

  /** Goes back to the first frame. */
  resetAnim(): void {
    this.#playhead.reset(this);
  }

  /** An independent copy, at the same step. */
  override clone(): smAnimation2D {
    return new smAnimation2D(this);
  }

  /** @internal */
  [REREAD](): smAnmInfo {
    return this.#playhead.reread(this);
  }
}

/** An `smEntity3D` that shows the frames of an animation. */
export class smAnimation3D extends smEntity3D {
  readonly #playhead: Playhead;

  /** Starts on the first frame of an animation, or copies another animated entity as it is now. */
  constructor(source: smAnmInfo | smAnimation3D) {
    const isCopy = source instanceof smAnimation3D;
    super(isCopy ? source : BLANK);
    this.#playhead = isCopy ? source.#playhead.clone() : new Playhead(source);
    if (!isCopy) this.#playhead.reset(this);
  }

  /** Moves on by `f` steps, which may be a fraction or negative. Call it once a frame. */
  updateAnim(f = 1): void {
    this.#playhead.advance(this, f);
  }

  /** Goes back to the first frame. */
  resetAnim(): void {
    this.#playhead.reset(this);
  }

  /** An independent copy, at the same step. */
  override clone(): smAnimation3D {
    return new smAnimation3D(this);
  }

  /** @internal */
  [REREAD](): smAnmInfo {
    return this.#playhead.reread(this);
  }
}
