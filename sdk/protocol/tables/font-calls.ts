import { type ArgumentsOf, returns } from "../calls.ts";

const TEXT = { font: "number", text: "string" } as const;
const PLACED_TEXT = { ...TEXT, x: "float", y: "float", z: "float", align: "number", col: "number" } as const;
const FONT_CHOICE = { pt: "number", index: "number" } as const;

/** A `width` that is not finite means no wrapping. */
const STYLED_TEXT = { ...TEXT, width: "float", scale: "number", lineSpacing: "number" } as const;
const STYLED_DRAWING = {
  ...STYLED_TEXT,
  /** A start, an end and a colour for each. */
  spans: "json",
  x: "float",
  y: "float",
  z: "float",
  align: "number",
  color: "number",
  blend: "number",
  outline: "number",
  outlineColor: "number",
  shadowX: "number",
  shadowY: "number",
  shadowColor: "number",
} as const;

export type StyledText = ArgumentsOf<typeof STYLED_TEXT>;
export type StyledDrawing = ArgumentsOf<typeof STYLED_DRAWING>;

/** The room that a text takes, from `measureText`. */
export interface smTextSize {
  /** Of the widest line, in pixels. */
  width: number;
  /** Of all the lines, in pixels; 0 for no text. */
  height: number;
  /** The text of each line, after wrapping. */
  lines: string[];
}

/** Loads give a handle, or 0. The host keeps no text: each call brings its own, and finds its layout cached. */
export const TT_FONT_CALLS = {
  "smTTFont.loadTTF": returns<number>()({ path: "string", ...FONT_CHOICE }),
  "smTTFont.loadTTFFromMemory": returns<number>()({ data: "bytes", name: "string", ...FONT_CHOICE }),
  "smTTFont.loadDefault": returns<number>()({ pt: "number" }),
  "smTTFont.addFallback": returns<boolean>()({ font: "number", path: "string", index: "number" }),
  "smTTFont.addFallbackFromMemory": returns<boolean>()({
    font: "number",
    data: "bytes",
    name: "string",
    index: "number",
  }),
  "smTTFont.releaseTTF": returns()({ font: "number" }),
  "smTTFont.updateString": returns()(TEXT),
  "smTTFont.getWidth": returns<number>()(TEXT),
  "smTTFont.getHeight": returns<number>()(TEXT),
  "smTTFont.missingCharacters": returns<string>()(TEXT),
  "smTTFont.render": returns()({ ...PLACED_TEXT, scaleX: "float", scaleY: "float" }),
  "smTTFont.drawText": returns<number>()(STYLED_DRAWING),
  "smTTFont.measureText": returns<smTextSize>()(STYLED_TEXT),
  "smTTFont.getCacheSize": returns<number>()({ font: "number" }),
  "smTTFont.clearCache": returns()({ font: "number" }),
};

export const BM_FONT_CALLS = {
  "smBMFont.loadAnmFromMemory": returns<number>()({ data: "bytes", name: "string" }),
  "smBMFont.close": returns()({ font: "number" }),
  /** Gives the width at a scale of 1, as does `getWidth`. */
  "smBMFont.render": returns<number>()({ ...PLACED_TEXT, blend: "number", scale: "float" }),
  "smBMFont.getWidth": returns<number>()(TEXT),
  "smBMFont.drawText": returns<number>()(STYLED_DRAWING),
  "smBMFont.measureText": returns<smTextSize>()(STYLED_TEXT),
};
