import type { Point } from "../../geometry.ts";
import type { Clipping } from "../edits/clipboard.ts";
import type { Turn } from "../edits/lattice.ts";
import type { Drag, Pointer } from "./pointer.ts";

/** What the pointer and the keys do to one kind of layer. Each throws an error that says why if it cannot. */
export interface LayerTools {
  press(pointer: Pointer): Drag | undefined;
  selectAll(): void;
  deselect(): void;
  /** Undefined if nothing is selected. */
  copy(): Clipping | undefined;
  /** `at` is the pointer's place, if it is over the map. */
  paste(clipping: Clipping, at: Point | undefined): void;
  remove(): void;
  turn(turn: Turn): void;
  /** Moves the selection by a step. Returns whether there is one. */
  nudge(step: Point, isFine: boolean): boolean;
}
