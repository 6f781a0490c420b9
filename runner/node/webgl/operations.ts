import type { DrawState, Picture, Surface } from "../../graphics/backend.ts";

/** Where an operation's bytes lie among those sent with it. */
export interface Span {
  readonly start: number;
  readonly length: number;
}

export type SentGeometry =
  | { readonly kind: "vertices"; readonly data: Span }
  | { readonly kind: "sprites"; readonly data: Span; readonly shapes: Span; readonly z: number }
  | { readonly kind: "mesh"; readonly id: number };

/** A call to a back end, as JSON. Surfaces, pictures, meshes and saves go by number. */
export type Operation =
  | { readonly kind: "surface"; readonly id: number; readonly surface: Surface }
  | { readonly kind: "picture"; readonly id: number; readonly picture: Omit<Picture, "data">; readonly data: Span }
  | { readonly kind: "mesh"; readonly id: number; readonly vertices: Span }
  | { readonly kind: "clear"; readonly target: number; readonly colour: number | null; readonly depth: number | null }
  | {
      readonly kind: "draw";
      readonly target: number;
      readonly source: number | null;
      readonly options: Omit<DrawState, "target" | "source" | "matrix">;
      readonly matrix: Span;
      readonly geometry: SentGeometry;
    }
  | { readonly kind: "save"; readonly id: number; readonly target: number }
  | { readonly kind: "restore" | "release" | "forget"; readonly id: number }
  | { readonly kind: "endFrame" };

/** What the page offers, as `globalThis.smeltDrawing`. Bytes travel as base64, a piece at a time. */
export interface DrawingPage {
  readonly canvas: OffscreenCanvas;
  /** False if there is no WebGL2. */
  start(): boolean;
  expectBytes(length: number): void;
  putBytes(start: number, base64: string): void;
  /** Carries out a JSON array of operations. */
  run(operations: string): void;
  /** Reads a surface back, for `getBytes`. */
  read(id: number): void;
  getBytes(start: number, length: number): Promise<string>;
}

declare global {
  var smeltDrawing: DrawingPage;
}
