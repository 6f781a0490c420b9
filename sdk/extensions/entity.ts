import { addCommand, floats, ints, oldestTag, takeStyleTag } from "../bridge/command-stream.ts";
import { flushCommands } from "../bridge/host.ts";
import { checkTexture } from "../bridge/known-textures.ts";
import { shared } from "../bridge/link.ts";
import { STYLE } from "../bridge/loaded-sheets.ts";
import { checkNumber, checkNumbers, checkRect, checkVector } from "../bridge/misuse.ts";
import type { smTexRect } from "../core/types.ts";
import { COMMAND_LENGTHS, Command, Style, styleIndex } from "../protocol/commands.ts";
import { BLEND_ALPHABLEND } from "../protocol/constants.ts";
import type { SMTEX } from "../protocol/handles.ts";
import { COMMAND_WORDS, STYLE_WORDS } from "../protocol/shared-memory.ts";

const { styleInts } = shared;
// Views that start at a sprite's arguments, which saves adding their offsets.
const [xs, ys, rotations, widthScales, heightScales] = [1, 2, 3, 4, 5].map((word) => floats.subarray(word));
const TO_SCALED = Command.scaledSprite - Command.sprite;
const LAST_SPRITE_AT = COMMAND_WORDS - COMMAND_LENGTHS[Command.scaledSprite];
const STALE = 0;

const NEW_STYLE = new Int32Array(STYLE_WORDS);
NEW_STYLE[Style.blend] = BLEND_ALPHABLEND;
setCorners(NEW_STYLE, Style.colours, -1, undefined);
setCorners(new Float32Array(NEW_STYLE.buffer), Style.depths, 0.5, undefined);

function setCorners(words: Int32Array | Float32Array, at: number, value: number, corner: number | undefined): void {
  if (corner === 0 || corner === 1 || corner === 2 || corner === 3) words[at + corner] = value;
  else words[at] = words[at + 1] = words[at + 2] = words[at + 3] = value;
}

/** What 2D and 3D entities share: a rectangle of a texture, with a centre, a colour for each corner and a blend mode. */
export abstract class smEntity {
  /** Laid out as a slot of the style table, so that a changed entity costs one copy. */
  readonly #ints = new Int32Array(NEW_STYLE);
  readonly #floats = new Float32Array(this.#ints.buffer);
  /** @internal The first word of a sprite command in this style. */
  declare protected styleTag: number;

  /** Shows the rectangle of `tex` with its top left at `x`, `y` and the size `w` x `h`. With a `tex` of 0, plain colour. */
  constructor(tex: SMTEX, x: number, y: number, w: number, h: number);
  /** Shows a rectangle of `tex`. */
  constructor(tex: SMTEX, rect: smTexRect);
  /** Copies another entity. */
  constructor(other: smEntity);
  constructor(source: SMTEX | smEntity, x?: number | smTexRect, y?: number, w?: number, h?: number) {
    // Hidden, so that it is no part of the state that tests and replays compare.
    Object.defineProperty(this, "styleTag", { value: STALE, writable: true });
    if (source instanceof smEntity) {
      this.#ints.set(source.#ints);
      return;
    }
    this.#ints[Style.texture] = checkTexture("smEntity", source);
    if (typeof x === "object") this.#setRect("smEntity", x);
    else if (x !== undefined && y !== undefined && w !== undefined && h !== undefined)
      this.#setRect("smEntity", { x, y, w, h });
    else throw new TypeError("smEntity: after the texture, pass x, y, w and h, or a rectangle with those");
  }

  /** Changes the texture, and keeps the rectangle. */
  setTexture(tex: SMTEX): void {
    this.#ints[Style.texture] = checkTexture("setTexture", tex);
    this.styleTag = STALE;
  }

  /** @deprecated SMELT's documentation spells it so. Use `setTexture`. */
  setTexutre(tex: SMTEX): void {
    this.setTexture(tex);
  }

  /** Chooses the part of the texture to show, which is also the entity's size. */
  setTextureRect4f(x: number, y: number, w: number, h: number): void {
    this.#setRect("setTextureRect4f", { x, y, w, h });
  }

  /** As `setTextureRect4f`, from a rectangle. */
  setTextureRectv(rect: smTexRect): void {
    this.#setRect("setTextureRectv", rect);
  }

  /** Tints corner `v` (0 to 3, clockwise from the top left), or all four. It starts white. */
  setColor(col: number, v?: number): void {
    setCorners(this.#ints, Style.colours, checkNumber("setColor", "col", col), v);
    this.styleTag = STALE;
  }

  /** Sets the `BLEND_*` flags. It starts with `BLEND_ALPHABLEND`. */
  setBlend(blend: number): void {
    this.#ints[Style.blend] = checkNumber("setBlend", "blend", blend);
    this.styleTag = STALE;
  }

  /** Sets the point that is placed, turned and scaled about, measured from the top left. It starts at (0,0). */
  setCentre(x: number, y: number): void {
    this.#floats[Style.centreX] = checkNumber("setCentre", "x", x);
    this.#floats[Style.centreY] = checkNumber("setCentre", "y", y);
    this.styleTag = STALE;
  }

  /** @internal */
  protected setCornerDepths(z: number, corner: number | undefined): void {
    setCorners(this.#floats, Style.depths, checkNumber("setZ", "z", z), corner);
    this.styleTag = STALE;
  }

  /** @internal */
  protected writeStyle(): void {
    checkTexture("render", this.#ints[Style.texture]);
    this.styleTag = takeStyleTag() + Command.sprite;
    styleInts.set(this.#ints, styleIndex(this.styleTag));
  }

  /** @internal */
  [STYLE](): Int32Array {
    return this.#ints;
  }

  #setRect(caller: string, rect: smTexRect): void {
    const { x, y, w, h } = checkRect(caller, rect);
    const style = this.#floats;
    style[Style.left] = x;
    style[Style.top] = y;
    style[Style.width] = w;
    style[Style.height] = h;
    this.styleTag = STALE;
  }
}

/** A sprite. One entity can be rendered any number of times in a frame, and that is the fast way to draw many. */
export class smEntity2D extends smEntity {
  /**
   * Draws the entity with its centre at `x`, `y`. For speed, the arguments' types are checked only the first time after
   * the entity was made or changed.
   * @param rot Radians, clockwise.
   * @param wsc The scale across, 1 by default. A negative scale mirrors.
   * @param hsc The scale down; 0 or none means `wsc`.
   */
  render(x: number, y: number, rot?: number, wsc?: number, hsc?: number): void {
    // The hottest code in the sandbox: no calls, no default parameters, and as few words as will do.
    // Those that are not written are 0.
    if (streamLength > LAST_SPRITE_AT) flushCommands();
    if (this.styleTag !== lastSpriteTag) {
      if (this.styleTag < oldestTag) {
        const sum = x + y + (rot ?? 0) + (wsc ?? 0) + (hsc ?? 0);
        if (sum !== +sum) checkNumbers("render", { x, y, rot: rot ?? 0, wsc: wsc ?? 0, hsc: hsc ?? 0 });
        this.writeStyle();
      }
      ints[streamLength] = lastSpriteTag = this.styleTag;
    }
    xs[streamLength] = x;
    ys[streamLength] = y;
    if (rot !== undefined) rotations[streamLength] = rot;
    if (wsc === undefined && hsc === undefined) {
      streamLength += 4;
      return;
    }
    ints[streamLength] = lastSpriteTag + TO_SCALED;
    widthScales[streamLength] = wsc ?? 1;
    heightScales[streamLength] = hsc || (wsc ?? 1);
    streamLength += 6;
  }

  /** @deprecated SMELT's documentation spells it so. Use `render`. */
  Render(x: number, y: number, rot?: number, wsc?: number, hsc?: number): void {
    this.render(x, y, rot, wsc, hsc);
  }

  /** Sets the depth, from 0 (back) to 1 (front), of corner `v` or of all four. It starts at 0.5. */
  setZ(z: number, v?: number): void {
    this.setCornerDepths(z, v);
  }

  /** An independent copy. */
  clone(): smEntity2D {
    return new smEntity2D(this);
  }
}

/** A sprite in a 3D scene. Its rectangle lies in the xy plane, with the image's rows running along +y. */
export class smEntity3D extends smEntity {
  /**
   * Draws the entity with its centre at `x`, `y`, `z`, turned `ra` radians about the axis `rx`, `ry`, `rz`.
   * @param wsc The scale along its width.
   * @param hsc The scale along its height; 0 or none means `wsc`.
   */
  render9f(x: number, y: number, z: number, ra = 0, rx = 0, ry = 0, rz = 0, wsc = 1, hsc = 0): void {
    const sum = x + y + z + ra + rx + ry + rz + wsc + hsc;
    if (sum !== +sum) checkNumbers("render9f", { x, y, z, ra, rx, ry, rz, wsc, hsc });
    if (this.styleTag < oldestTag) this.writeStyle();
    const at = addCommand(Command.sprite3D);
    ints[at - 1] = this.styleTag - Command.sprite + Command.sprite3D;
    floats[at] = x;
    floats[at + 1] = y;
    floats[at + 2] = z;
    floats[at + 3] = ra;
    floats[at + 4] = rx;
    floats[at + 5] = ry;
    floats[at + 6] = rz;
    floats[at + 7] = wsc;
    floats[at + 8] = hsc || wsc;
  }

  /** As `render9f`, from `[x, y, z]`, `[ra, rx, ry, rz]` and `[wsc, hsc]`. */
  renderfv(pos: ArrayLike<number>, rot?: ArrayLike<number> | null, scale?: ArrayLike<number> | null): void {
    checkVector("renderfv", "pos", pos, 3);
    this.render9f(pos[0], pos[1], pos[2], rot?.[0], rot?.[1], rot?.[2], rot?.[3], scale?.[0], scale?.[1]);
  }

  /** @deprecated SMELT's documentation spells it so. Use `render9f`. */
  Render9f(...args: Parameters<smEntity3D["render9f"]>): void {
    this.render9f(...args);
  }

  /** @deprecated SMELT's documentation spells it so. Use `renderfv`. */
  Renderfv(...args: Parameters<smEntity3D["renderfv"]>): void {
    this.renderfv(...args);
  }

  /** An independent copy. */
  clone(): smEntity3D {
    return new smEntity3D(this);
  }
}
