import { contains, inOrder, type Span, within } from "../../syntax/span.ts";
import type { CartFunction, Outline } from "../outline/types.ts";
import { type Identities, labelOf, matchFunctions } from "./identities.ts";
import { firstSlots, matchSlots, type Slots } from "./slots.ts";
import { type Hole, Wording } from "./wording.ts";

/** The outermost of the functions that lie in a span. */
export function functionsIn({ functions }: Outline, span: Span): CartFunction[] {
  let end = -1;
  return within(functions, span).filter((each) => {
    if (each.start < end) return false;
    end = each.end;
    return true;
  });
}

/** One version of a cart's code, matched with those before it. */
export class Version {
  readonly slots: Slots;
  readonly wording: Wording;
  readonly identities: Identities;
  readonly byIdentity = new Map<number, CartFunction>();
  /** The fields whose start values a patch can bring to living objects, in order. */
  readonly fieldSpans: readonly Span[];
  private readonly ownTexts = new Map<CartFunction, string>();

  constructor(
    readonly outline: Outline,
    before: Version | undefined,
    nextNumber: () => number,
  ) {
    this.slots = before ? matchSlots(before.outline, before.slots, outline, nextNumber) : firstSlots(outline);
    this.wording = new Wording(outline, (name) => this.slotOf(name));
    this.identities = matchFunctions(before?.identities.known ?? [], this.wording, nextNumber);
    for (const [each, identity] of this.identities.current) this.byIdentity.set(identity, each);
    const ofClasses = [...outline.declarations.values()].flatMap((each) =>
      each.kind === "class" ? each.class.fields : [],
    );
    const ofLiterals = outline.literals.flatMap(({ isDistinct, fields }) =>
      isDistinct ? fields.filter(({ start }) => this.localsIn(start).length === 0) : [],
    );
    this.fieldSpans = [...ofClasses, ...ofLiterals].map(({ whole }) => whole).sort(inOrder);
  }

  slotOf(name: string): string {
    return this.slots.current.get(name) ?? name;
  }

  identityOf(each: CartFunction): number {
    return this.identities.current.get(each) ?? -1;
  }

  /** The local variables from outside a span that it uses, by their names in the bundle. */
  localsIn(span: Span | undefined): string[] {
    const outer = span
      ? within(this.outline.mentions, span).filter(({ scopeStart }) => scopeStart >= 0 && scopeStart < span.start - 1)
      : [];
    return [...new Set(outer.map(({ name }) => name))];
  }

  /** For messages. */
  labelOf(each: CartFunction): string {
    const around = each.isRoot ? undefined : this.outline.roots.find((root) => contains(root, each));
    if (around) return `a function in ${this.labelOf(around)}`;
    const label = this.readable(labelOf(this.wording, each)).replace(/\b(static|get|set) /g, "");
    return label.replace(/^(.*)\.constructor$/, "the constructor of $1") || "a function";
  }

  /** Puts the names as they are written into what `wording` has made. */
  readable(text: string): string {
    const written = new Map(
      [...this.slots.current].map(([name, slot]) => [slot, this.outline.names.get(name)?.sourceName]),
    );
    const named = text.replace(/\u00b7/g, "").replace(/(?<![\w$.])[\w$]+/g, (word) => written.get(word) ?? word);
    return named.replace(/\.?\[(#[\w$]+)\]/g, ".$1");
  }

  /** What runs before a hook can take over. */
  headOf(each: CartFunction): string {
    return `${each.isAsync ? "async" : ""}${each.isGenerator ? "*" : ""}(${this.wording.text(each.parameterList)})`;
  }

  /** A span's text, with each function in it standing as its identity and what `tell` says of it. */
  shapeOf(span: Span, tell: (each: CartFunction) => string = () => ""): string {
    return this.wording.text(span, this.holesFor(functionsIn(this.outline, span), tell));
  }

  /** Without the bodies of the functions inside it. */
  ownTextOf(each: CartFunction): string {
    const text =
      this.ownTexts.get(each) ??
      this.headOf(each) +
        this.wording.text(
          each.body,
          this.holesFor(
            each.children.filter((child) => contains(each.body, child)),
            (child) => this.headOf(child),
          ),
        );
    this.ownTexts.set(each, text);
    return text;
  }

  /** What it does besides giving fields their start values. */
  workOf(each: CartFunction): string {
    const fields = within(this.fieldSpans, each.body).map(({ start, end }) => ({ start, end, text: "" }));
    if (fields.length === 0 && !each.isConstructor) return this.ownTextOf(each);
    const holes = [...fields, ...this.holesFor(each.children, () => "")]
      .filter((hole) => contains(each.body, hole))
      .sort(inOrder);
    return this.wording.text(each.body, holes).replace(/,+(?=[,}])|(?<=\{),+/g, "");
  }

  private holesFor(functions: readonly CartFunction[], tell: (each: CartFunction) => string): Hole[] {
    return functions.map((each) => ({
      start: each.start,
      end: each.end,
      text: `\u0192${this.identityOf(each)}${tell(each)}`,
    }));
  }
}
