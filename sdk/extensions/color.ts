import { checkNumber } from "../bridge/misuse.ts";
import { ARGB, GETA, GETB, GETG, GETR } from "../core/macros.ts";
import { clampUnit, wrap } from "../math/scalars.ts";

function toByte(component: number): number {
  return Math.round(clampUnit(component) * 255);
}

/** A colour as red, green, blue and alpha, each from 0 to 1. Arithmetic makes a new colour, and does not clamp. */
export class smColorRGBA {
  /** Red. */
  r = 0;
  /** Green. */
  g = 0;
  /** Blue. */
  b = 0;
  /** Alpha: 1 is opaque. */
  a = 0;

  /** From a colour as 0xAARRGGBB, or a copy of another. With no argument, every component is 0. */
  constructor(col?: number | smColorRGBA);
  /** From components. Alpha is 1 if left out. */
  constructor(r: number, g: number, b: number, a?: number);
  constructor(first: number | smColorRGBA = 0, g?: number, b = 0, a = 1) {
    if (first instanceof smColorRGBA) this.#set(first.r, first.g, first.b, first.a);
    else if (g === undefined) this.setHWColor(first);
    else this.#set(first, g, b, a);
  }

  /** Brings every component within 0 to 1. */
  clamp(): void {
    this.#set(clampUnit(this.r), clampUnit(this.g), clampUnit(this.b), clampUnit(this.a));
  }

  /** The sum, alpha included. */
  add(other: smColorRGBA): smColorRGBA {
    return new smColorRGBA(this.r + other.r, this.g + other.g, this.b + other.b, this.a + other.a);
  }

  /** The difference, alpha included. */
  sub(other: smColorRGBA): smColorRGBA {
    return new smColorRGBA(this.r - other.r, this.g - other.g, this.b - other.b, this.a - other.a);
  }

  /** Each component times its match in another colour; with a number, the same as `scale`. */
  mul(by: smColorRGBA | number): smColorRGBA {
    if (typeof by === "number") return this.scale(by);
    return new smColorRGBA(this.r * by.r, this.g * by.g, this.b * by.b, this.a * by.a);
  }

  /** Every component times a number. */
  scale(factor: number): smColorRGBA {
    return new smColorRGBA(this.r * factor, this.g * factor, this.b * factor, this.a * factor);
  }

  /** Every component divided by a number. */
  div(divisor: number): smColorRGBA {
    return new smColorRGBA(this.r / divisor, this.g / divisor, this.b / divisor, this.a / divisor);
  }

  /** Takes the components from a colour as 0xAARRGGBB. */
  setHWColor(col: number): void {
    checkNumber("setHWColor", "col", col);
    this.#set(GETR(col) / 255, GETG(col) / 255, GETB(col) / 255, GETA(col) / 255);
  }

  /** The nearest colour as 0xAARRGGBB, as if clamped. */
  getHWColor(): number {
    return ARGB(toByte(this.a), toByte(this.r), toByte(this.g), toByte(this.b));
  }

  /** An independent copy. */
  clone(): smColorRGBA {
    return new smColorRGBA(this);
  }

  #set(r: number, g: number, b: number, a: number): void {
    this.r = r;
    this.g = g;
    this.b = b;
    this.a = a;
  }
}

function hueOf({ r, g, b }: smColorRGBA, most: number, spread: number): number {
  if (spread === 0) return 0;
  if (most === r) return wrap((g - b) / spread, 6) / 6;
  return (most === g ? 2 + (b - r) / spread : 4 + (r - g) / spread) / 6;
}

/** A colour as hue, saturation, value and alpha, each from 0 to 1. Arithmetic makes a new colour, and does not clamp. */
export class smColorHSVA {
  /** Hue: 0 is red, 1/3 green and 2/3 blue. It wraps, so 1 is red again. */
  h = 0;
  /** Saturation: 0 is grey. */
  s = 0;
  /** Value: 0 is black. */
  v = 0;
  /** Alpha: 1 is opaque. */
  a = 0;

  /** From a colour as 0xAARRGGBB, or a copy of another. With no argument, every component is 0. */
  constructor(col?: number | smColorHSVA);
  /** From components. Alpha is 1 if left out. */
  constructor(h: number, s: number, v: number, a?: number);
  constructor(first: number | smColorHSVA = 0, s?: number, v = 0, a = 1) {
    if (first instanceof smColorHSVA) this.#set(first.h, first.s, first.v, first.a);
    else if (s === undefined) this.setHWColor(first);
    else this.#set(first, s, v, a);
  }

  /** Brings every component within 0 to 1. The hue wraps round. */
  clamp(): void {
    this.#set(wrap(this.h, 1), clampUnit(this.s), clampUnit(this.v), clampUnit(this.a));
  }

  /** The sum, alpha included. */
  add(other: smColorHSVA): smColorHSVA {
    return new smColorHSVA(this.h + other.h, this.s + other.s, this.v + other.v, this.a + other.a);
  }

  /** The difference, alpha included. */
  sub(other: smColorHSVA): smColorHSVA {
    return new smColorHSVA(this.h - other.h, this.s - other.s, this.v - other.v, this.a - other.a);
  }

  /** Each component times its match in another colour; with a number, the same as `scale`. */
  mul(by: smColorHSVA | number): smColorHSVA {
    if (typeof by === "number") return this.scale(by);
    return new smColorHSVA(this.h * by.h, this.s * by.s, this.v * by.v, this.a * by.a);
  }

  /** Every component times a number. */
  scale(factor: number): smColorHSVA {
    return new smColorHSVA(this.h * factor, this.s * factor, this.v * factor, this.a * factor);
  }

  /** Every component divided by a number. */
  div(divisor: number): smColorHSVA {
    return new smColorHSVA(this.h / divisor, this.s / divisor, this.v / divisor, this.a / divisor);
  }

  /** Takes the components from a colour as 0xAARRGGBB. A grey gets a hue of 0. */
  setHWColor(col: number): void {
    const rgba = new smColorRGBA(checkNumber("setHWColor", "col", col));
    const most = Math.max(rgba.r, rgba.g, rgba.b);
    const spread = most - Math.min(rgba.r, rgba.g, rgba.b);
    this.#set(hueOf(rgba, most, spread), most === 0 ? 0 : spread / most, most, rgba.a);
  }

  /** The nearest colour as 0xAARRGGBB, as if clamped. */
  getHWColor(): number {
    const sixths = wrap(this.h, 1) * 6;
    const value = clampUnit(this.v);
    const spread = value * clampUnit(this.s);
    // A primary is at full strength within a sixth of a turn of its own hue, and gone beyond two sixths.
    const primary = (ownSixths: number): number => {
      const distance = Math.abs(((sixths - ownSixths + 9) % 6) - 3);
      return toByte(value - spread * clampUnit(distance - 1));
    };
    return ARGB(toByte(this.a), primary(0), primary(2), primary(4));
  }

  /** An independent copy. */
  clone(): smColorHSVA {
    return new smColorHSVA(this);
  }

  #set(h: number, s: number, v: number, a: number): void {
    this.h = h;
    this.s = s;
    this.v = v;
    this.a = a;
  }
}
