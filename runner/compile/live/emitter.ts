import { TOP_LEVEL } from "../syntax/scopes.ts";
import { contains, inOrder, type Span } from "../syntax/span.ts";
import type { CartFunction, TopClass } from "./functions.ts";
import type { Outline } from "./outline.ts";
import { Script } from "./script.ts";

/** Replaces a span, or inserts where it is empty. */
interface Edit extends Span {
  readonly text: string;
  /** Follows `text`, and counts as the cart's own code at this place. */
  readonly landmark?: string;
}

function preamble(siteCount: number): string {
  const imports = 'import * as __sdk from "smelt"; import { __live } from "smelt";';
  return `${imports} const __hooks = __live.begin(${siteCount}, (__code) => eval(__code));\n`;
}

function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

/**
 * QuickJS places an interrupt at the last instruction that has a position, which at the top of a loop is one from before
 * it: perhaps another loop's. So each loop gets such an instruction of its own.
 */
function landmarkFor({ start, end }: Span): Edit[] {
  return [{ ...insertion(start, "{"), landmark: "__hooks;" }, insertion(end, "}")];
}

/** The object that holds a class's methods of one kind. */
export function homeOf(className: string, isStatic: boolean): string {
  return isStatic ? className : `${className}.prototype`;
}

/**
 * Copies a cart's code with a check at the top of each function, through which a patch can take the function over.
 * Closures and references keep their identity, so nothing has to find and rebind them.
 */
export class Emitter {
  constructor(
    private readonly outline: Outline,
    /** Registers one more compiled copy of a function, and gives its number. */
    private readonly addSite: (compiled: CartFunction, offers: readonly string[]) => number,
  ) {}

  whole(): Script {
    return this.copy(new Script().write(preamble(this.outline.functions.length)), {
      start: 0,
      end: this.outline.program.code.length,
    });
  }

  /** Adds a span of top-level code. With `moved`, the span is that function's body, compiled away from its place. */
  copy(script: Script, span: Span, moved?: CartFunction): Script {
    const { outline } = this;
    const classes = [...outline.declarations.values()].flatMap((each) => (each.kind === "class" ? [each.class] : []));
    const edits = [
      ...classes.filter((each) => each.hasPrivateNames && contains(span, each)).map((each) => this.classScope(each)),
      ...outline.functions.filter((each) => contains(span, each)).flatMap((each) => this.hook(each, moved)),
      ...outline.loops.filter((each) => contains(span, each)).flatMap(landmarkFor),
      ...this.outerUses(span, moved, classes),
    ].sort(inOrder);
    let at = span.start;
    for (const edit of edits) {
      script.copy(outline, { start: at, end: edit.start }).write(edit.text);
      if (edit.landmark) script.writeFrom({ outline, offset: edit.start }, edit.landmark);
      at = edit.end;
    }
    return script.copy(outline, { start: at, end: span.end });
  }

  /** Adds an expression: a function that does what `target` does, given its outer variables and then its parameters. */
  replacement(script: Script, target: CartFunction): Script {
    const { owner, label } = target;
    const name = JSON.stringify(label.replace(/[^\w.]+/g, ""));
    const parent = owner ? `__proto__: Object.getPrototypeOf(${homeOf(owner.name, target.isStatic)}), ` : "";
    const modifiers = `${target.isAsync ? "async " : ""}${target.isGenerator ? "*" : ""}`;
    script.write(`({ ${parent}${modifiers}${name}(${["__outer", ...target.parameters].join(", ")}) {`);
    this.copy(script.write(target.isExpression ? "return (" : ""), target.body, target);
    return script.write(`${target.isExpression ? ")" : ""}} })[${name}]`);
  }

  private classScope({ name, bodyStart }: TopClass): Edit {
    return insertion(bodyStart, `static { __live.scopes.set("${name}", (__code) => eval(__code)); }`);
  }

  private hook(compiled: CartFunction, moved: CartFunction | undefined): Edit[] {
    const isOuter = (scopeStart: number): boolean => moved !== undefined && scopeStart < moved.start;
    const offers = compiled.offers.filter(
      ([name, scopeStart]) => !isOuter(scopeStart) || moved?.captures.includes(name),
    );
    const id = this.addSite(
      compiled,
      offers.map(([name]) => name),
    );
    const cases = offers.map(([name, scopeStart], index) => {
      const variable = isOuter(scopeStart) ? `__outer.${name}` : name;
      return `case ${index}: return __sets ? (${variable} = __value) : ${variable};`;
    });
    const access =
      cases.length > 0 ? `(__index, __sets, __value) => { switch (__index) { ${cases.join(" ")} } }` : "null";
    const args = [compiled.offersThis ? "this" : "undefined", `__live.outer(${id}, ${access})`, ...compiled.parameters];
    const isPatched = `__hooks[${id}] && __live.enter(${id})`;
    const call = `${compiled.isGenerator ? "yield* " : ""}__hooks[${id}].call(${args.join(", ")})`;
    const { start, end } = compiled.body;
    if (!compiled.isExpression) return [insertion(start, ` if (${isPatched}) return ${call};`)];
    return [insertion(start, `${isPatched} ? ${call} : (`), insertion(end, ")")];
  }

  /** Code that has been moved reaches its outer variables through `__outer`, and its class by the top-level name. */
  private outerUses(span: Span, moved: CartFunction | undefined, classes: readonly TopClass[]): Edit[] {
    const { uses, shorthands } = this.outline;
    return uses.flatMap((use) => {
      if (use.scopeStart === TOP_LEVEL || !contains(span, use)) return [];
      const leftClass = classes.find((each) => each.start === use.scopeStart && !contains(span, each));
      if (!leftClass && (!moved || use.scopeStart >= moved.start)) return [];
      const variable = leftClass?.name ?? `__outer.${use.name}`;
      return [{ ...use, text: shorthands.has(use.start) ? `${use.name}: ${variable}` : variable }];
    });
  }
}
