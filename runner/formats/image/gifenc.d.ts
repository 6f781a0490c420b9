// The part of gifenc that we use. Its own entry for Node is CommonJS, so the ES module is named in full.
declare module "gifenc/dist/gifenc.esm.js" {
  type Palette = number[][];

  interface FrameOptions {
    palette: Palette;
    /** In ms. */
    delay: number;
    transparent: boolean;
    transparentIndex: number;
    dispose: number;
  }

  export function GIFEncoder(): {
    writeFrame(indices: Uint8Array, width: number, height: number, options: FrameOptions): void;
    finish(): void;
    bytes(): Uint8Array<ArrayBuffer>;
    bytesView(): Uint8Array<ArrayBuffer>;
  };
  /** These two read the whole buffer of `rgba`. */
  export function quantize(rgba: Uint8Array, maxColours: number): Palette;
  export function applyPalette(rgba: Uint8Array, palette: Palette): Uint8Array;
}
