import { returns } from "./calls.ts";

/** Code to evaluate at the cart's top level ("") or inside one of its classes, starting on a line of its own. */
export interface PatchStep {
  readonly scope: string;
  readonly code: string;
  readonly line: number;
}

export interface LivePatch {
  readonly steps: readonly PatchStep[];
  /** How many hooks the cart's code has, with these steps. */
  readonly siteCount: number;
  /** Whether to report each function's next run again. */
  readonly retrace: boolean;
}

/** Served only to a cart that is being live-edited. */
export const LIVE_CALLS = {
  siteRan: returns()({ id: "number" }),
  staleSiteRan: returns()({ id: "number" }),
};
