import type { AnmSheet } from "../../../runner/formats/sprites/anm.ts";
import type { Rect } from "../geometry.ts";
import type { Location, Snippet } from "../load-code.ts";
import type { Pictures } from "./pictures.ts";

/** What the parts of the .anm editor share. */
export interface SheetEditing {
  readonly location: Location;
  readonly sheet: AnmSheet;
  readonly pictures: Pictures;
  /** The path of the image on the board. */
  image: string;
  /** Saves a new sheet, and renders. */
  edit(sheet: AnmSheet, gesture?: string): void;
  render(): void;
}

/** A rectangle on the board. */
export interface Box {
  readonly rect: Rect;
  readonly label?: string;
  readonly look: "plain" | "selected" | "faint";
  /** It was clicked. `adds` if Shift was held. */
  pick?(adds: boolean): void;
  /** Present if it can be moved, and resized while it is the only selected box. */
  change?(rect: Rect, gesture?: string): void;
}

/** What the board shows, and what it does with the user's gestures. */
export interface Layout {
  /** Later ones lie on top. */
  readonly boxes: readonly Box[];
  draw?(rect: Rect): void;
  pickNothing?(): void;
  remove?(): void;
  readonly code?: Snippet;
}

/** One tab beside the board. */
export interface Mode {
  readonly title: string;
  readonly element: HTMLElement;
  /** Brings its controls up to date with the sheet. */
  render(): Layout;
}
