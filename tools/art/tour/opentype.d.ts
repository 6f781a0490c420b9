// The part of opentype.js that writes a font.
declare module "opentype.js/dist/opentype.mjs" {
  export const Path: new () => {
    moveTo(x: number, y: number): void;
    quadTo(controlX: number, controlY: number, x: number, y: number): void;
    close(): void;
  };
  export const Glyph: new (options: { name: string; unicode?: number; advanceWidth: number; path: object }) => object;
  export const Font: new (options: {
    familyName: string;
    styleName: string;
    unitsPerEm: number;
    ascender: number;
    descender: number;
    glyphs: object[];
  }) => { toArrayBuffer(): ArrayBuffer };
}
