// What the console knows of the feature "fast". It holds no code, so the plain player can import it.
import type { FeatureKey } from "../../base/features.ts";
import type { Memento } from "../../base/memento.ts";
import type { EngineParts } from "../../engine/fast/runtime.ts";

export interface FastCodeOptions {
  /** Whether the function at this place of a script is fast without a directive of its own. */
  isFast(script: string, position: () => { readonly line: number; readonly column: number }): boolean;
  /** `eager` compiles each function at once, on little evidence. It is for tests. */
  readonly pace?: "usual" | "eager";
}

/** A fast function that has run enough to be looked at. Its place is in a script, as in QuickJS's stack traces. */
export interface FastFunctionReport {
  readonly name: string;
  readonly script: string;
  readonly line: number;
  readonly column: number;
  readonly state: "watched" | "compiled" | "interpreted";
  /** Why it is interpreted. */
  readonly reason?: string;
}

/** Totals that only rise, even when a snapshot is restored. */
export interface FastStats {
  compilations: number;
  compileMs: number;
  wasmBytes: number;
  /** How often compiled code had to hand over to the interpreter. */
  exits: number;
  /** The compiler's own faults. Each leaves one function to the interpreter. */
  readonly errors: string[];
}

/** The time that watching and compiling take is not the cart's, so it is added to the cart's limit. */
export interface TimeAllowance {
  /** The most that `excusedMs` can be, in a visit with this limit. */
  mostFor(limitMs: number): number;
  beginVisit(limitMs: number): void;
  /** So far, in this visit to the sandbox. */
  readonly excusedMs: number;
}

/** One machine's fast code. */
export interface FastMachine {
  readonly allowance: TimeAllowance;
  readonly stats: Readonly<FastStats>;
  report(): FastFunctionReport[];
  /** Makes all the functions of a script that has already run fast. Call it before any snapshot. */
  markLoaded(script: string): void;
  /** Asks `isFast` again about the functions that exist, after an edit has changed its answers. */
  markAgain(): void;
  /** Counts a frame, by which it tells code that runs often from code that has merely run for long. */
  beginFrame(): void;
  /** Lets go of the memory that is held only for speed, as each collection does. */
  emptyCaches(): void;
  /** Restore this after the engine. */
  capture(): Memento;
}

/** Call it before any code has replaced a built-in, since it takes note of those. */
export type AttachFastCode = (engine: EngineParts, options: FastCodeOptions) => FastMachine;

export const FAST: FeatureKey<AttachFastCode> = { name: "fast" };
