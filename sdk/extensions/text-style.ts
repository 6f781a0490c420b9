import { wrongArgument } from "../bridge/misuse.ts";
import { ALIGN_LEFT } from "../protocol/constants.ts";
import type { StyledDrawing } from "../protocol/tables/font-calls.ts";

export type { smTextSize } from "../protocol/tables/font-calls.ts";

/** A piece of text in a colour of its own. */
export interface smTextSpan {
  /** Its characters, line ends included. */
  text: string;
  /** 0xAARRGGBB; the style's by default. A piece with no alpha is hidden, and keeps its room. */
  color?: number;
}

/**
 * What `drawText` and `measureText` take: a string, or pieces that are laid out as one. It is no format, so `%` is safe.
 * @example
 * font.drawText(8, 8, ["You found ", { text: "30 gold", color: 0xffffd040 }, "!"]);
 */
export type smText = string | readonly (string | smTextSpan)[];

/** How `drawText` lays text out and draws it. Every field is optional. */
export interface smTextStyle {
  /** 0xAARRGGBB; white by default. Its alpha fades the outline and the shadow too. */
  color?: number;
  /** Whether each line starts at `x` (`ALIGN_LEFT`, the default), ends there, or is centred on it. */
  align?: number;
  /** Wraps lines to at most this many pixels, after scaling. */
  width?: number;
  /** The distance between lines, as a multiple of the font's own; 1 by default. */
  lineSpacing?: number;
  /** Enlarges the letters, the outline and the shadow; 1 by default. */
  scale?: number;
  /** The outline's thickness in pixels: up to 32, or 4 for a bitmap font. It takes no room. */
  outline?: number;
  /** Black by default. */
  outlineColor?: number;
  /** How far the shadow falls in pixels, as `{ x, y }` or one number for both. It takes no room. */
  shadow?: number | { x: number; y: number };
  /** Black at three quarters' alpha by default. */
  shadowColor?: number;
  /** The depth, 0.5 by default. */
  z?: number;
  /** `BLEND_*` flags; `BLEND_ALPHABLEND` by default. */
  blend?: number;
}

/** What a font draws with where the style is silent. */
export type FontState = Pick<StyledDrawing, "font" | "color" | "scale" | "blend">;

const WANTED = "a string, or an array of strings and { text, color }";

/** The arguments of the host's calls for styled text. */
export function styledDrawing(
  caller: string,
  state: FontState,
  x: number,
  y: number,
  pieces: smText,
  style: smTextStyle,
): StyledDrawing {
  if (typeof style !== "object" || !style) throw wrongArgument(caller, "style", "an object, such as { color }", style);
  if (typeof pieces !== "string" && !Array.isArray(pieces)) throw wrongArgument(caller, "text", WANTED, pieces);
  let text = typeof pieces === "string" ? pieces : "";
  const spans: number[] = [];
  for (let index = 0; typeof pieces !== "string" && index < pieces.length; index++) {
    const piece = pieces[index];
    const span = typeof piece === "string" ? { text: piece } : piece;
    if (typeof span?.text !== "string") throw wrongArgument(caller, "text", WANTED, piece);
    if (span.color !== undefined) {
      if (!Number.isFinite(span.color)) throw wrongArgument(caller, "a span's color", "a number", span.color);
      spans.push(text.length, text.length + span.text.length, span.color);
    }
    text += span.text;
  }
  const shadow = style.shadow ?? 0;
  return {
    font: state.font,
    text,
    spans,
    x,
    y,
    z: style.z ?? 0.5,
    color: style.color ?? state.color,
    scale: style.scale ?? state.scale,
    blend: style.blend ?? state.blend,
    align: style.align ?? ALIGN_LEFT,
    width: style.width ?? Number.POSITIVE_INFINITY,
    lineSpacing: style.lineSpacing ?? 1,
    outline: style.outline ?? 0,
    outlineColor: style.outlineColor ?? 0xff000000,
    shadowX: typeof shadow === "object" ? shadow.x : shadow,
    shadowY: typeof shadow === "object" ? shadow.y : shadow,
    shadowColor: style.shadowColor ?? 0xc0000000,
  };
}
