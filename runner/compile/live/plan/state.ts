// What a sandbox holds of a cart's code. A state is never changed, so that a snapshot can keep one.
import type { Row } from "../../../../sdk/protocol/row-alignment.ts";
import type { Version } from "../match/version.ts";
import type { Declaration } from "../outline/types.ts";
import type { Site } from "../sites.ts";
import type { Basis } from "./reach.ts";

/** A computed part of a value, as it was when it was last computed. */
export interface RanPart {
  readonly id: number;
  readonly path: string;
  readonly shape: string;
  readonly row: Row;
  readonly basis: Basis;
}

export interface RanValue {
  readonly id: number;
  readonly shape: string;
  readonly parts: readonly RanPart[];
}

/** A top-level statement that has run, and whose effect lasts even when the statement is deleted. */
export interface RanStatement {
  readonly shape: string;
  readonly head: string;
  readonly basis: Basis;
  readonly isLasting: boolean;
  readonly value?: RanValue;
  /** It has not run after all, as it may be another form of one that has. */
  readonly isSkipped?: boolean;
}

export interface Declared {
  readonly version: Version;
  readonly declaration: Declaration;
}

export interface LiveState {
  readonly version: Version;
  readonly basis: Basis;
  readonly sites: readonly Site[];
  /** By slot, with what edits have removed. */
  readonly declared: ReadonlyMap<string, Declared>;
  /** By slot; for a static field, its class's slot and its key. */
  readonly values: ReadonlyMap<string, RanValue>;
  readonly statements: readonly RanStatement[];
}

/** Why none of an edit can go into the running game. The message completes "because ...". */
export class NeedsReplay extends Error {}

/** What a patch does and leaves undone, for the author. */
export class Findings {
  readonly changed = new Set<string>();
  /** Each completes "because ...". They are found anew for every edit, so undoing one takes its reasons away. */
  readonly reasons = new Set<string>();
  /** Those of the reasons that this very edit adds to, though an earlier one may have given them too. */
  readonly again = new Set<string>();
  /** Constants and tables whose old value start-up code has used too. */
  readonly usedAtStart = new Set<string>();

  addReason(reason: string, isOfThisEdit: boolean): void {
    this.reasons.add(reason);
    if (isOfThisEdit) this.again.add(reason);
  }
}
