// What a piece of a cart's code depends on, and whether it can safely be run again in the middle of a game.
import { contains, type Span, within } from "../../syntax/span.ts";
import { functionsIn, type Version } from "../match/version.ts";
import { type CartFunction, type Declaration, type Mention, TOP_LEVEL } from "../outline/types.ts";
import type { Trace } from "../sites.ts";

/** The text of each thing that start-up code can depend on: a top-level name by its slot, a function by its identity. */
export type Basis = ReadonlyMap<string | number, string>;

interface Piece {
  readonly mentions: readonly Mention[];
  readonly functions: readonly CartFunction[];
  readonly hasEffect: boolean;
}

interface Reached {
  readonly mentions: Mention[];
  readonly functions: Set<CartFunction>;
  hasEffect: boolean;
}

export class Reach {
  readonly basis: Basis;
  private readonly pieces = new Map<string, Piece>();
  private readonly changes = new Map<Basis, Set<string | number>>();
  /** For each name that a destructuring declares, that statement. */
  private readonly patterns = new Map<string, Span>();

  constructor(
    private readonly version: Version,
    private readonly trace: Trace,
  ) {
    const { outline } = version;
    const basis = new Map<string | number, string>();
    for (const each of outline.functions) basis.set(version.identityOf(each), version.workOf(each));
    for (const step of outline.steps) {
      if (step.kind !== "statement")
        basis.set(
          version.slotOf(step.name),
          this.valuesOf(step)
            .map((each) => version.shapeOf(each))
            .join("\n"),
        );
      else if (step.effect === "pattern")
        for (const { name, declares, scopeStart } of within(outline.mentions, step)) {
          if (!declares || scopeStart !== TOP_LEVEL) continue;
          this.patterns.set(name, step);
          basis.set(version.slotOf(name), version.shapeOf(step));
        }
    }
    this.basis = basis;
  }

  /** The names and functions that start-up code depends on and that have changed since it ran, on an older basis. */
  changesUnder(
    span: Span,
    old: Basis,
    counts = (each: CartFunction): boolean => this.ranAtStart(each),
  ): (string | CartFunction)[] {
    const changed = this.changedSince(old);
    if (changed.size === 0) return [];
    const { mentions, functions } = this.walk(span, counts, true);
    const names = [...new Set(mentions.map(({ name }) => name))].filter((name) =>
      changed.has(this.version.slotOf(name)),
    );
    return [...names, ...[...functions].filter((each) => changed.has(this.version.identityOf(each)))];
  }

  hasChangedValues(old: Basis): boolean {
    return [...this.changedSince(old)].some((thing) => typeof thing === "string");
  }

  /** The variables that a span reads when it runs; or nothing, if running it again would change the game. */
  inputsOf(span: Span): Mention[] | undefined {
    const { names, program } = this.version.outline;
    const calls = /[(`]|\bnew\b/.test(program.code.slice(span.start, span.end));
    const mayRun = (each: CartFunction): boolean => {
      if (!calls) return false;
      if (this.ranAtStart(each) || each.isArgument || each.isConstructor) return true;
      if (each.home !== "named") return false;
      const key = each.label.length > 1 ? each.label.at(-1) : undefined;
      return (
        key === undefined ||
        (typeof key !== "string" && this.constructorCalls(each, program.code.slice(key.start, key.end)))
      );
    };
    const { mentions, hasEffect } = this.walk(span, mayRun, false);
    return hasEffect ? undefined : mentions.filter(({ name }) => names.get(name)?.kind === "variable");
  }

  /** Whether code that runs in play, or may yet, reads a variable or one that is worked out from it. */
  isReadInPlay(name: string, seen = new Set([name])): boolean {
    const { outline, fieldSpans } = this.version;
    return outline.mentions.some((mention) => {
      if (mention.name !== name || mention.scopeStart !== TOP_LEVEL || mention.declares) return false;
      if (fieldSpans.some((field) => contains(field, mention))) return true;
      const reader = outline.functions.findLast((each) => contains(each, mention));
      if (reader) return !this.trace.ranOnlyAtStart(this.version.identityOf(reader));
      const derived = [...outline.declarations.values()].find(
        (each) => each.kind === "variable" && contains(each, mention),
      );
      return (
        derived !== undefined &&
        !seen.has(derived.name) &&
        this.inputsOf(derived) !== undefined &&
        this.isReadInPlay(derived.name, seen.add(derived.name))
      );
    });
  }

  private ranAtStart(each: CartFunction): boolean {
    return this.trace.ranAtStart(this.version.identityOf(each));
  }

  private constructorCalls(method: CartFunction, word: string): boolean {
    const { declarations, program } = this.version.outline;
    const owner = [...declarations.values()].find((each) => contains(each, method));
    return (
      owner?.kind === "class" &&
      owner.class.construction.some(({ start, end }) => program.code.slice(start, end).includes(`this.${word}(`))
    );
  }

  private valuesOf(declaration: Declaration): Span[] {
    if (declaration.kind === "class") return declaration.class.statics.map(({ whole }) => whole);
    return declaration.kind === "variable" ? [declaration] : [];
  }

  private changedSince(old: Basis): Set<string | number> {
    const changed =
      this.changes.get(old) ??
      new Set([...this.basis].flatMap(([thing, text]) => ((old.get(thing) ?? text) === text ? [] : thing)));
    this.changes.set(old, changed);
    return changed;
  }

  /** With `forChanges`, it goes on into variables' values, and leaves out the fields that patches bring up to date. */
  private walk(first: Span, counts: (each: CartFunction) => boolean, forChanges: boolean): Reached {
    const { outline } = this.version;
    const reached: Reached = { mentions: [], functions: new Set(), hasEffect: false };
    const seen = new Set<string>();
    const visit = (span: Span, own?: CartFunction): void => {
      const { mentions, functions, hasEffect } = this.pieceOf(span, own, forChanges && span !== first);
      reached.hasEffect ||= hasEffect;
      for (const each of functions) enter(each);
      for (const mention of mentions) {
        reached.mentions.push(mention);
        if (seen.has(mention.name)) continue;
        seen.add(mention.name);
        const declaration = outline.declarations.get(mention.name);
        const source = declaration ?? this.patterns.get(mention.name);
        if (!source) continue;
        if (forChanges || (declaration && declaration.kind !== "variable")) visit(source);
        else
          for (const each of functionsIn(outline, source)) if (this.ranAtStart(each) && !each.isArgument) enter(each);
      }
    };
    const enter = (each: CartFunction): void => {
      if (reached.functions.has(each) || !counts(each)) return;
      reached.functions.add(each);
      visit(each, each);
    };
    visit(first);
    return reached;
  }

  /** What lies in a span but outside the functions in it. */
  private pieceOf(span: Span, own: CartFunction | undefined, skipsFields: boolean): Piece {
    const key = `${span.start} ${span.end} ${own !== undefined} ${skipsFields}`;
    const known = this.pieces.get(key);
    if (known) return known;
    const { outline, fieldSpans } = this.version;
    const functions = own?.children ?? functionsIn(outline, span);
    const skipped = skipsFields ? [...functions, ...within(fieldSpans, span)] : functions;
    const isOwn = (each: Span): boolean => !skipped.some((other) => contains(other, each));
    // An instance of one class may be all that leads to another's constructor.
    const leadsOn = (each: Mention): boolean =>
      outline.names.get(each.name)?.kind !== "variable" && !functions.some((other) => contains(other, each));
    const mentions = within(outline.mentions, span).filter(
      (each) => each.scopeStart === TOP_LEVEL && !each.declares && (isOwn(each) || leadsOn(each)),
    );
    const piece = { mentions, functions, hasEffect: within(outline.effects, span).some(isOwn) };
    this.pieces.set(key, piece);
    return piece;
  }
}
