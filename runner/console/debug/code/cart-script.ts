import {
  type Local,
  type Locate,
  localsAt,
  type TopName,
  topNamesOf,
  writtenName,
} from "../../../compile/debug/names.ts";
import { type ScriptFunction, ScriptOutline, type Unit } from "../../../compile/debug/script-outline.ts";
import type { Spot } from "../../../compile/debug/sources.ts";

/** Code that the sandbox has been given: the cart's module, or a live edit. */
export interface ScriptText {
  /** What QuickJS calls it, and the line that it starts on. */
  readonly name: string;
  readonly firstLine: number;
  readonly text: string;
  readonly locate: Locate;
}

/** A place at which the debugger can stop. */
export interface Step {
  readonly id: number;
  readonly script: CartScript;
  readonly unit: Unit;
  /** Stepping stops only at statements. The others are a statement's later lines, and where it goes on after waiting. */
  readonly kind: "statement" | "line" | "resume";
  readonly spot: Spot;
  /** Where its first instruction comes from, which may be a later line. */
  readonly firstSpot: Spot;
}

/** A script, parsed. */
export class CartScript {
  readonly outline: ScriptOutline;
  /** Those of its functions that have been seen in the sandbox. */
  readonly steps: Step[] = [];
  private readonly lineStarts = [0];
  private readonly locals = new Map<Unit, Local[]>();
  private names: Map<string, Map<string, TopName>> | undefined;

  constructor(readonly source: ScriptText) {
    const { text } = source;
    this.outline = new ScriptOutline(text);
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) this.lineStarts.push(end + 1);
  }

  /** By file, and then by the name as it is written there. */
  get topNames(): ReadonlyMap<string, ReadonlyMap<string, TopName>> {
    this.names ??= topNamesOf(this.outline, this.source.locate);
    return this.names;
  }

  /** For a line and a column as QuickJS counts them. */
  offsetOf({ line, column }: { readonly line: number; readonly column: number }): number {
    return (this.lineStarts[line - this.source.firstLine] ?? this.source.text.length) + column - 1;
  }

  localsAt(unit: Unit): readonly Local[] {
    const locals = this.locals.get(unit) ?? localsAt(this.outline, unit, this.source.locate);
    this.locals.set(unit, locals);
    return locals;
  }

  /** Such as "Enemy.update", or "(callback in Enemy.update)". */
  labelOf(found: ScriptFunction): string {
    const own = (each: ScriptFunction): string =>
      each.names
        .map(({ name, offset }) => (offset !== undefined && writtenName(name, offset, this.source.locate)) || name)
        .join(".");
    if (found.names.length > 0) return own(found);
    const outer = this.functionsAround(found).find(({ names }) => names.length > 0);
    return outer ? `(callback in ${own(outer)})` : "(callback)";
  }

  /** Innermost first, starting with itself. */
  functionsAround(found: ScriptFunction): ScriptFunction[] {
    return this.outline.functions.filter(({ start, end }) => start <= found.start && found.end <= end);
  }
}
