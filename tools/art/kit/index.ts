export * from "./canvas.ts";
export * from "./paint.ts";
export * from "./pixel-art.ts";
export * from "./pixel-font.ts";
export * from "./random.ts";
export * from "./shapes.ts";
export * from "./sheet.ts";
export * from "./sound-files.ts";
export * from "./sounds.ts";

/** A cart's generated files, by their paths in its folder. */
export type Assets = Record<string, Uint8Array>;
