import { addCommand, floats, ints } from "../bridge/command-stream.ts";
import { checkTexture } from "../bridge/known-textures.ts";
import { checkNumber, checkRect } from "../bridge/misuse.ts";
import { ARGB, SETA } from "../core/macros.ts";
import type { smTexRect } from "../core/types.ts";
import { clampUnit } from "../math/scalars.ts";
import { Command, type CommandCode } from "../protocol/commands.ts";
import type { SMTEX } from "../protocol/handles.ts";

interface Shape {
  readonly size: number;
  readonly thickness: number;
  readonly texture: SMTEX;
  readonly rect: smTexRect;
}

const LEAST_BRIGHTNESS = 0.85 * 255;
const NO_RECT: smTexRect = { x: 0, y: 0, w: 0, h: 0 };

function colourOfValue(value: number): number {
  const red = Math.trunc((1 - value) * 255);
  const green = Math.trunc(value * 255);
  const gain = Math.max(1, LEAST_BRIGHTNESS / Math.max(red, green));
  return ARGB(0, red * gain, green * gain, 0);
}

/** What both indicators share: a gauge for a value from 0 to 1, whose colour goes from red through yellow to green. */
export abstract class smIndicator {
  #shape: Shape | null = null;
  #alpha = 255;
  #value = 0;
  #override = 0;

  /** Draws nothing until you call `init`. */
  constructor();
  /** As `init`. */
  constructor(size: number, thkns: number, a?: number, tex?: SMTEX, tr?: smTexRect);
  constructor(size?: number, thkns = 0, a?: number, tex?: SMTEX, tr?: smTexRect) {
    if (size !== undefined) this.init(size, thkns, a, tex, tr);
  }

  /**
   * Sets the shape and the look.
   * @param size A ring's outer radius, or a bar's full length.
   * @param thkns The thickness. A ring is twice this wide.
   * @param a Alpha, from 0 to 255; opaque if left out.
   * @param tex A texture to tint, or 0 for plain colour.
   * @param tr The part of the texture to stretch over the shape.
   */
  init(size: number, thkns: number, a = 255, tex: SMTEX = 0, tr: smTexRect = NO_RECT): void {
    this.#shape = {
      size: checkNumber("init", "size", size),
      thickness: checkNumber("init", "thkns", thkns),
      texture: checkTexture("init", tex),
      rect: { ...checkRect("init", tr) },
    };
    this.setAlpha(a);
  }

  /** Makes it draw nothing until the next `init`. An indicator holds nothing that needs freeing. */
  deinit(): void {
    this.#shape = null;
  }

  /** Uses this colour, but not its alpha, whatever the value. 0 goes back to the changing colour. */
  overrideColor(col: number): void {
    this.#override = checkNumber("overrideColor", "col", col);
  }

  /** Sets the alpha, from 0 to 255. */
  setAlpha(a: number): void {
    this.#alpha = Math.max(0, Math.min(255, checkNumber("setAlpha", "a", a)));
  }

  /** Sets how full it is, from 0 to 1. Other values are clamped. It starts at 0. */
  setValue(v: number): void {
    this.#value = clampUnit(checkNumber("setValue", "v", v));
  }

  /** Draws the indicator at `x`, `y`. */
  abstract render(x: number, y: number): void;

  /** @internal */
  protected renderAs(command: CommandCode, x: number, y: number): void {
    checkNumber("render", "x", x);
    checkNumber("render", "y", y);
    if (!this.#shape) return;
    const { size, thickness, texture, rect } = this.#shape;
    checkTexture("render", texture);
    const at = addCommand(command);
    ints[at] = texture;
    ints[at + 1] = SETA(this.#override || colourOfValue(this.#value), this.#alpha);
    floats[at + 2] = x;
    floats[at + 3] = y;
    floats[at + 4] = size;
    floats[at + 5] = thickness;
    floats[at + 6] = this.#value;
    floats[at + 7] = rect.x;
    floats[at + 8] = rect.y;
    floats[at + 9] = rect.w;
    floats[at + 10] = rect.h;
  }
}

/** A ring with a white core, which fills counter-clockwise from the top. */
export class indicatorCircular extends smIndicator {
  /** Draws the ring with its centre at `x`, `y`. */
  render(x: number, y: number): void {
    this.renderAs(Command.ringIndicator, x, y);
  }
}

/** A bar with glowing upper and lower edges, which fills from the left. */
export class indicatorLinear extends smIndicator {
  /** Draws the bar with its top left at `x`, `y`. */
  render(x: number, y: number): void {
    this.renderAs(Command.barIndicator, x, y);
  }
}
