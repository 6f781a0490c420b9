import { returns } from "../calls.ts";

const TEXT = { font: "number", text: "string" } as const;
const PLACED_TEXT = { ...TEXT, x: "float", y: "float", z: "float", align: "number", col: "number" } as const;
const FONT_CHOICE = { pt: "number", index: "number" } as const;

/** Loads give a handle, or 0. The host keeps no text: each call brings its own, and finds its layout cached. */
export const TT_FONT_CALLS = {
  "smTTFont.loadTTF": returns<number>()({ path: "string", ...FONT_CHOICE }),
  "smTTFont.loadTTFFromMemory": returns<number>()({ data: "bytes", name: "string", ...FONT_CHOICE }),
  "smTTFont.loadDefault": returns<number>()({ pt: "number" }),
  "smTTFont.releaseTTF": returns()({ font: "number" }),
  "smTTFont.updateString": returns()(TEXT),
  "smTTFont.getWidth": returns<number>()(TEXT),
  "smTTFont.getHeight": returns<number>()(TEXT),
  "smTTFont.missingCharacters": returns<string>()(TEXT),
  "smTTFont.render": returns()({ ...PLACED_TEXT, scaleX: "float", scaleY: "float" }),
  "smTTFont.getCacheSize": returns<number>()({ font: "number" }),
  "smTTFont.clearCache": returns()({ font: "number" }),
};

export const BM_FONT_CALLS = {
  "smBMFont.loadAnmFromMemory": returns<number>()({ data: "bytes", name: "string" }),
  "smBMFont.close": returns()({ font: "number" }),
  /** Gives the width at a scale of 1, as does `getWidth`. */
  "smBMFont.render": returns<number>()({ ...PLACED_TEXT, blend: "number", scale: "float" }),
  "smBMFont.getWidth": returns<number>()(TEXT),
};
