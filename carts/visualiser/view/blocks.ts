import { smEntity3D } from "smelt";
import { options } from "../options.ts";
import { shade } from "./paint.ts";

const THICKNESS = 0.55;
const QUARTER_TURN = Math.PI / 2;

/** Draws notes and bars on a road: boxes, plain rectangles, or in the flat view rectangles with a dark rim. */
export class Blocks {
  /** The camera's x. Only the side of a box that faces it is drawn. */
  eyeAcross = 0;
  /** The height of the blocks' undersides. Parts that share a road differ in it, so that they don't flicker. */
  base = 0;
  private readonly top = new smEntity3D(0, 0, 0, 1, 1);
  private readonly front = new smEntity3D(0, 0, 0, 1, 1);
  private readonly side = new smEntity3D(0, 0, 0, 1, 1);
  private readonly isSolid = options["3dnotes"] && !options.flat;
  private readonly hasRim = options.flat && !options.usespectrum;

  /** `rim` is the width of the flat view's, across the road and along it. */
  constructor(private readonly rim: readonly [x: number, y: number]) {}

  setColour(colour: number, opacity = 1): void {
    this.top.setColor(shade(colour, 1, opacity));
    this.side.setColor(shade(colour, 0.42, opacity));
    if (this.isSolid) this.front.setColor(shade(colour, 0.68, opacity));
  }

  draw(middle: number, width: number, near: number, length: number): void {
    if (length <= 0) return;
    const { base } = this;
    const left = middle - width / 2;
    if (this.isSolid) {
      const inner = middle < this.eyeAcross ? left + width : left;
      this.side.render9f(inner, near, base, -QUARTER_TURN, 0, 1, 0, THICKNESS, length);
      this.front.render9f(left, near, base, QUARTER_TURN, 1, 0, 0, width, THICKNESS);
      this.top.render9f(left, near, base + THICKNESS, 0, 0, 0, 0, width, length);
    } else if (this.hasRim && length > 3 * this.rim[1] && width > 3 * this.rim[0]) {
      const [x, y] = this.rim;
      this.side.render9f(left, near, 0, 0, 0, 0, 0, width, length);
      this.top.render9f(left + x, near + y, 0, 0, 0, 0, 0, width - 2 * x, length - 2 * y);
    } else this.top.render9f(left, near, base, 0, 0, 0, 0, width, length);
  }
}
