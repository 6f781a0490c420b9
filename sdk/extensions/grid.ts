import { bytesOf, connect } from "../bridge/host.ts";
import { checkTexture } from "../bridge/known-textures.ts";
import { checkCount, checkNumber, checkNumbers, checkRect, wrongArgument } from "../bridge/misuse.ts";
import type { smTexRect } from "../core/types.ts";
import { BLEND_ALPHABLEND, GRID_REFCENTER, GRID_REFCURRENT, GRID_REFNODE } from "../protocol/constants.ts";
import type { SMTEX } from "../protocol/handles.ts";
import { GRID_CALLS, NODE_WORDS } from "../protocol/tables/grid-calls.ts";

const host = connect(GRID_CALLS);
const WHITE = 0xffffffff;

function checkNodeCount(name: string, count: number | undefined): number {
  if (count !== undefined && Number.isInteger(count) && count >= 2) return count;
  throw wrongArgument("smGrid", name, "a whole number, at least 2", count);
}

/** A texture stretched over a mesh of nodes that can each be moved and tinted: for water, lenses and curved lasers. */
export class smGrid {
  #columns = 0;
  #rows = 0;
  #floats = new Float32Array(0);
  /** The same memory as `#floats`, for colours. */
  #ints = new Int32Array(0);
  #texture: SMTEX = 0;
  #blend: number = BLEND_ALPHABLEND;
  #rect: smTexRect = { x: 0, y: 0, w: 0, h: 0 };

  /** A white grid of `cols` x `rows` nodes, at least 2 each way. It has no size until you set a texture rectangle. */
  constructor(cols: number, rows: number);
  /** Copies another grid. */
  constructor(other: smGrid);
  constructor(source: number | smGrid, rows?: number) {
    if (source instanceof smGrid) {
      this.assign(source);
      return;
    }
    this.#columns = checkNodeCount("cols", source);
    this.#rows = checkNodeCount("rows", rows);
    this.#useNodes(new Int32Array(this.#columns * this.#rows * NODE_WORDS));
    this.clear();
  }

  /** Draws the grid, with the top left of its undistorted shape at `x`, `y`. */
  render(x: number, y: number): void {
    checkNumber("render", "x", x);
    checkNumber("render", "y", y);
    const { x: left, y: top, w: width, h: height } = this.#rect;
    const tex = checkTexture("render", this.#texture);
    const nodes = bytesOf(this.#ints);
    host.renderGrid({ nodes, columns: this.#columns, x, y, tex, blend: this.#blend, left, top, width, height });
  }

  /** Puts every node back in its regular place, with a z of 0 and this colour, which is white if left out. */
  clear(color: number = WHITE): void {
    checkNumber("clear", "color", color);
    const ints = this.#ints;
    for (let at = 0; at < ints.length; at += NODE_WORDS) {
      ints[at + 2] = 0;
      ints[at + 3] = color;
    }
    this.#spreadNodes();
  }

  /** Sets the texture, or 0 for plain colour. */
  setTexture(tex: SMTEX): void {
    this.#texture = checkTexture("setTexture", tex);
  }

  /** @deprecated SMELT's documentation spells it so. Use `setTexture`. */
  setTexutre(tex: SMTEX): void {
    this.setTexture(tex);
  }

  /** Chooses the part of the texture to show, and spreads the nodes evenly over a rectangle of that size. */
  setTextureRect4f(x: number, y: number, w: number, h: number): void {
    this.#rect = checkRect("setTextureRect4f", { x, y, w, h });
    this.#spreadNodes();
  }

  /** As `setTextureRect4f`, from a rectangle. */
  setTextureRectv(rect: smTexRect): void {
    this.#rect = { ...checkRect("setTextureRectv", rect) };
    this.#spreadNodes();
  }

  /** Sets the `BLEND_*` flags. It starts with `BLEND_ALPHABLEND`. */
  setBlend(blend: number): void {
    this.#blend = checkNumber("setBlend", "blend", blend) | 0;
  }

  /** Tints the node in column `c` and row `r`, which count from 0. */
  setColor(c: number, r: number, col: number): void {
    this.#ints[this.#nodeAt("setColor", c, r) + 3] = checkNumber("setColor", "col", col);
  }

  /**
   * Moves the node in column `c` and row `r`, which count from 0.
   * @param z Taken as it is, whatever `ref` says.
   * @param ref What `x` and `y` are measured from: one of `GRID_REF*`, and the node's regular place if left out.
   */
  setPos(c: number, r: number, x: number, y: number, z = 0, ref: number = GRID_REFNODE): void {
    const at = this.#nodeAt("setPos", c, r);
    const sum = x + y + z;
    if (sum !== +sum) checkNumbers("setPos", { x, y, z });
    const floats = this.#floats;
    let fromX = 0;
    let fromY = 0;
    if (ref === GRID_REFNODE) {
      fromX = (c * this.#rect.w) / (this.#columns - 1);
      fromY = (r * this.#rect.h) / (this.#rows - 1);
    } else if (ref === GRID_REFCENTER) {
      fromX = this.#rect.w / 2;
      fromY = this.#rect.h / 2;
    } else if (ref === GRID_REFCURRENT) {
      fromX = floats[at];
      fromY = floats[at + 1];
    } else checkCount("setPos", "ref", ref, GRID_REFCURRENT);
    floats[at] = fromX + x;
    floats[at + 1] = fromY + y;
    floats[at + 2] = z;
  }

  /** Makes this grid a copy of another, size included: `a = b` in C++. */
  assign(other: smGrid): this {
    if (!(other instanceof smGrid)) throw wrongArgument("assign", "other", "an smGrid", other);
    this.#columns = other.#columns;
    this.#rows = other.#rows;
    this.#texture = other.#texture;
    this.#blend = other.#blend;
    this.#rect = other.#rect;
    this.#useNodes(other.#ints.slice());
    return this;
  }

  /** An independent copy. */
  clone(): smGrid {
    return new smGrid(this);
  }

  #useNodes(ints: Int32Array<ArrayBuffer>): void {
    this.#ints = ints;
    this.#floats = new Float32Array(ints.buffer);
  }

  #nodeAt(caller: string, c: number, r: number): number {
    // Carts move every node in every frame, so the usual case makes no further calls.
    if (c >>> 0 !== c || r >>> 0 !== r || c >= this.#columns || r >= this.#rows) {
      checkCount(caller, "the column", c, this.#columns - 1);
      checkCount(caller, "the row", r, this.#rows - 1);
    }
    return (r * this.#columns + c) * NODE_WORDS;
  }

  #spreadNodes(): void {
    const [floats, columns, rows] = [this.#floats, this.#columns, this.#rows];
    const cellWidth = this.#rect.w / (columns - 1);
    const cellHeight = this.#rect.h / (rows - 1);
    for (let row = 0, at = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++, at += NODE_WORDS) {
        floats[at] = column * cellWidth;
        floats[at + 1] = row * cellHeight;
      }
    }
  }
}
