import type { Hand } from "./hand.ts";

export interface Page {
  title: string;
  summary: string;
  /** What to try. */
  hint: string;
  /** Its source in pages/. The lines between "// show" and "// hide" appear under the demo. */
  file: string;
  is3D?: boolean;
  /** Called in each frame, inside a scene. `time` is in seconds. */
  draw(hand: Hand, time: number): void;
}
