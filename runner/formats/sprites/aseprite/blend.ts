// Aseprite's blend modes, with its 8-bit rounding. Colours are little-endian RGBA words, not premultiplied.

/** From the colours beneath and above to the colour that the mode makes, whatever their alphas. */
type Mix = (under: number, over: number) => number;
type Rgb = [number, number, number];

const RGB = 0xffffff;

/** a x b / 255, rounded. */
export function scale(a: number, b: number): number {
  const product = a * b + 0x80;
  return ((product >> 8) + product) >> 8;
}

function divide(a: number, b: number): number {
  return Math.trunc((a * 255 + (b >> 1)) / b);
}

function eachChannel(mix: Mix): Mix {
  return (under, over) =>
    mix(under & 255, over & 255) |
    (mix((under >> 8) & 255, (over >> 8) & 255) << 8) |
    (mix((under >> 16) & 255, (over >> 16) & 255) << 16);
}

const screen: Mix = (under, over) => under + over - scale(under, over);
const hardLight: Mix = (under, over) => (over < 128 ? scale(under, 2 * over) : screen(under, 2 * over - 255));

const softLight: Mix = (under, over) => {
  const [b, s] = [under / 255, over / 255];
  const lightened = b <= 0.25 ? ((16 * b - 12) * b + 4) * b : Math.sqrt(b);
  return Math.trunc(255 * (s <= 0.5 ? b - (1 - 2 * s) * b * (1 - b) : b + (2 * s - 1) * (lightened - b)) + 0.5);
};

function luminosity([red, green, blue]: Rgb): number {
  return 0.3 * red + 0.59 * green + 0.11 * blue;
}

function saturation(colour: Rgb): number {
  return Math.max(...colour) - Math.min(...colour);
}

function mapRgb([red, green, blue]: Rgb, change: (level: number) => number): Rgb {
  return [change(red), change(green), change(blue)];
}

function withLuminosity(colour: Rgb, wanted: number): Rgb {
  const shift = wanted - luminosity(colour);
  let moved = mapRgb(colour, (level) => level + shift);
  const [middle, least, most] = [luminosity(moved), Math.min(...moved), Math.max(...moved)];
  if (least < 0) moved = mapRgb(moved, (level) => middle + ((level - middle) * middle) / (middle - least));
  return most > 1 ? mapRgb(moved, (level) => middle + ((level - middle) * (1 - middle)) / (most - middle)) : moved;
}

function withSaturation(colour: Rgb, wanted: number): Rgb {
  const [least, range] = [Math.min(...colour), saturation(colour)];
  return mapRgb(colour, (level) => (range > 0 ? ((level - least) * wanted) / range : 0));
}

function wholeColour(mix: (under: Rgb, over: Rgb) => Rgb): Mix {
  const split = (colour: number): Rgb => mapRgb([0, 8, 16], (shift) => ((colour >> shift) & 255) / 255);
  return (under, over) => {
    const [red, green, blue] = mapRgb(mix(split(under), split(over)), (level) =>
      Math.max(0, Math.min(255, 255 * level)),
    );
    return red | (green << 8) | (blue << 16);
  };
}

const MODES = {
  normal: undefined,
  multiply: eachChannel(scale),
  screen: eachChannel(screen),
  overlay: eachChannel((under, over) => hardLight(over, under)),
  darken: eachChannel(Math.min),
  lighten: eachChannel(Math.max),
  colourDodge: eachChannel((under, over) => (under === 0 ? 0 : under >= 255 - over ? 255 : divide(under, 255 - over))),
  colourBurn: eachChannel((under, over) =>
    under === 255 ? 255 : 255 - under >= over ? 0 : 255 - divide(255 - under, over),
  ),
  hardLight: eachChannel(hardLight),
  softLight: eachChannel(softLight),
  difference: eachChannel((under, over) => Math.abs(under - over)),
  exclusion: eachChannel((under, over) => under + over - 2 * scale(under, over)),
  hue: wholeColour((under, over) => withLuminosity(withSaturation(over, saturation(under)), luminosity(under))),
  saturation: wholeColour((under, over) => withLuminosity(withSaturation(under, saturation(over)), luminosity(under))),
  colour: wholeColour((under, over) => withLuminosity(over, luminosity(under))),
  luminosity: wholeColour((under, over) => withLuminosity(under, luminosity(over))),
  addition: eachChannel((under, over) => Math.min(255, under + over)),
  subtract: eachChannel((under, over) => Math.max(0, under - over)),
  divide: eachChannel((under, over) => (under === 0 ? 0 : under >= over ? 255 : divide(under, over))),
};
/** By their numbers in the file. */
const MIXES = Object.values(MODES);
const COLOUR_MODES: readonly (Mix | undefined)[] = [MODES.hue, MODES.saturation, MODES.colour, MODES.luminosity];

function layOver(under: number, over: number, opacity: number): number {
  const [underAlpha, overAlpha] = [under >>> 24, scale(over >>> 24, opacity)];
  if (underAlpha === 0 || overAlpha === 255) return (over & RGB) | (overAlpha << 24);
  const alpha = overAlpha + underAlpha - scale(underAlpha, overAlpha);
  let colour = alpha << 24;
  for (let shift = 0; shift < 24; shift += 8) {
    const level = (under >> shift) & 255;
    colour |= (level + Math.trunc(((((over >> shift) & 255) - level) * overAlpha) / alpha)) << shift;
  }
  return colour;
}

function fade(from: number, to: number, share: number): number {
  let colour = 0;
  for (let shift = 0; shift < 32; shift += 8) {
    const level = (from >>> shift) & 255;
    colour |= (level + scale(((to >>> shift) & 255) - level, share)) << shift;
  }
  return colour;
}

/** Gives the colour that results when one is laid over another. A grey sprite has no modes that need a hue. */
export function blenderOf(mode: number, opacity: number, isGrey: boolean): Mix {
  const mix = isGrey && COLOUR_MODES.includes(MIXES[mode]) ? undefined : MIXES[mode];
  return (under, over) => {
    const plain = layOver(under, over, opacity);
    const underAlpha = under >>> 24;
    if (!mix || underAlpha === 0) return plain;
    // A mode counts only as far as there is something beneath.
    const mixed = layOver(under, mix(under, over) | (over & ~RGB), opacity);
    return fade(fade(plain, mixed, underAlpha), mixed, scale(underAlpha, scale(over >>> 24, opacity)));
  };
}
