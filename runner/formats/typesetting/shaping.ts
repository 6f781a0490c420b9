// What the console knows of the "shaper" feature.

import type { FeatureKey } from "../../base/features.ts";
import type { FontTables } from "../font/sfnt.ts";
import type { Typeface } from "../font/typeface.ts";

export interface ShapingFont {
  readonly face: Pick<Typeface, "name" | "glyphOf">;
  readTables(wanted: readonly string[]): FontTables;
}

/** In font units, with y up. */
export interface ShapedGlyph {
  readonly glyph: number;
  /** Where its cluster starts in the text. */
  readonly at: number;
  readonly advance: number;
  readonly dx: number;
  readonly dy: number;
}

/** A piece of a line. Without `shaped`, its characters are simply drawn from left to right. */
export interface Run {
  readonly start: number;
  readonly end: number;
  /** An index among the fonts, and its glyphs from left to right. */
  readonly shaped?: { readonly font: number; readonly glyphs: readonly ShapedGlyph[] };
}

/** The runs of one line of a paragraph, from left to right. Throws a FileError for a font that is damaged. */
export type LineShaper = (start: number, end: number) => Run[];

/** Each cluster takes the first of `fonts` that has it. */
export type Shaper = (paragraph: string, fonts: readonly ShapingFont[]) => LineShaper;

export const SHAPER: FeatureKey<Shaper> = { name: "shaper" };
