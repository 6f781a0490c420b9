// opentype.js ships no types. This is the little of it that we use.
declare module "opentype.js/dist/opentype.mjs" {
  export type PathCommand =
    | { type: "M" | "L"; x: number; y: number }
    | { type: "Q"; x1: number; y1: number; x: number; y: number }
    | { type: "C"; x1: number; y1: number; x2: number; y2: number; x: number; y: number }
    | { type: "Z" };

  export interface Glyph {
    readonly advanceWidth: number;
    /** Parsed when first read, as is `points`, which only TrueType glyphs have. */
    readonly path: { readonly commands: readonly PathCommand[] };
    readonly points?: readonly unknown[];
  }

  type Subroutines = readonly (readonly number[])[];

  interface CffTable {
    readonly topDict: { _subrs?: Subroutines; readonly _fdArray?: readonly { _subrs?: Subroutines }[] };
  }

  export interface Font {
    readonly unitsPerEm: number;
    readonly numGlyphs: number;
    readonly glyphs: { glyphs: object; get(index: number): Glyph };
    gsubrs?: Subroutines;
    readonly tables: {
      readonly cmap: { readonly glyphIndexMap: Readonly<Record<number, number | undefined>> };
      readonly hhea: { readonly ascender: number; readonly descender: number; readonly lineGap: number };
      readonly cff?: CffTable;
      readonly cff2?: CffTable;
    };
  }

  export function parse(buffer: ArrayBuffer, options: { lowMemory: boolean }): Font;
}
