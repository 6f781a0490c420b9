import {
  ALIGN_CENTER,
  ALIGN_LEFT,
  ALIGN_RIGHT,
  readFile,
  smBMFont,
  type smText,
  type smTextSize,
  type smTextStyle,
  smTTFont,
} from "../../index.ts";
import { checkPositive, unknownName, wrong } from "../checks.ts";
import { filesOfType, findFile, shortName } from "../files.ts";
import { openScreen } from "../screen.ts";

/** How text looks: all of `smTextStyle`, such as `color`, `width`, `outline` and `shadow`, and these. */
export interface TextOptions extends Omit<smTextStyle, "align"> {
  /** The name of a font file in the cart, or a font that you have loaded. The built-in font by default. */
  font?: string | smTTFont | smBMFont;
  /** In whole pixels; 18 by default. A bitmap font has one size, so give it a `scale`. */
  size?: number;
  /** Whether lines start at `x`, are centred on it or end there; `"left"` by default. */
  align?: "left" | "center" | "right";
}

const FONT_FILE = /\.(ttf|otf|ttc|woff2?|anm|fnt)$/i;
const BITMAP_FONT_FILE = /\.(anm|fnt)$/i;
const ALIGNMENTS = { left: ALIGN_LEFT, center: ALIGN_CENTER, right: ALIGN_RIGHT };
const POINTS_A_PIXEL = 0.75;
/** Each size is a font with its own glyphs, and a size may be tweened. */
const MOST_SIZES = 24;

/**
 * What `text`, `measureText` and menus use where their options are silent.
 * @example Object.assign(textDefaults, { font: "pixels", shadow: 1 });
 */
export const textDefaults: TextOptions = {};

const bitmapFonts = new Map<string, smBMFont>();
/** By size and name, the most recently used last. */
const outlineFonts = new Map<string, smTTFont>();

function loadFont(name: string, size: number): smTTFont | smBMFont {
  openScreen();
  if (name === "") return new smTTFont(size * POINTS_A_PIXEL);
  const path = findFile("text", name, FONT_FILE);
  if (path === undefined) {
    throw unknownName("text", "font", name, filesOfType(FONT_FILE).map(shortName), "Add its file to the cart");
  }
  const font = BITMAP_FONT_FILE.test(path) ? new smBMFont() : new smTTFont();
  if (font instanceof smBMFont ? font.loadAnmFromMemory(readFile(path)) : font.loadTTF(path, size * POINTS_A_PIXEL)) {
    return font;
  }
  throw new Error(`text: ${path} could not be loaded. The log says why`);
}

function fontOf({ font: name = "", size = 18 }: TextOptions): smTTFont | smBMFont {
  if (typeof name !== "string") return name;
  const pixels = Math.max(1, Math.round(checkPositive("text", "size", size)));
  const key = `${pixels} ${name}`;
  const font = bitmapFonts.get(name) ?? outlineFonts.get(key) ?? loadFont(name, pixels);
  if (font instanceof smBMFont) {
    bitmapFonts.set(name, font);
    return font;
  }
  outlineFonts.delete(key);
  outlineFonts.set(key, font);
  if (outlineFonts.size > MOST_SIZES) {
    const [[oldestKey, oldest]] = outlineFonts;
    outlineFonts.delete(oldestKey);
    oldest.releaseTTF();
  }
  return font;
}

function settle(caller: string, options: TextOptions | undefined): [smTTFont | smBMFont, smTextStyle] {
  if (options !== undefined && typeof options !== "object") {
    throw wrong(caller, "options", "an object, as in { color, size }", options);
  }
  const all = { ...textDefaults, ...options };
  const align = ALIGNMENTS[all.align ?? "left"];
  if (align === undefined) throw wrong(caller, "align", '"left", "center" or "right"', all.align);
  return [fontOf(all), { ...all, align }];
}

/**
 * Draws a string, a number or coloured pieces, with the top at `y`.
 * @example text(`Score ${120}`, 320, 12, { size: 24, align: "center", outline: 2 });
 */
export function text(content: smText | number, x: number, y: number, options?: TextOptions): void {
  const [font, style] = settle("text", options);
  font.drawText(x, y, typeof content === "number" ? String(content) : content, style);
}

/**
 * The room that `text` would take with the same options.
 * @example const { height } = measureText("A long speech", { width: 200 });
 */
export function measureText(content: smText | number, options?: TextOptions): smTextSize {
  const [font, style] = settle("measureText", options);
  return font.measureText(typeof content === "number" ? String(content) : content, style);
}
