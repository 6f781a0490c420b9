import { siteMark } from "../../../sdk/protocol/live.ts";
import { contains, type Span, within } from "../syntax/span.ts";
import type { Version } from "./match/version.ts";
import { type CartFunction, type Mention, TOP_LEVEL } from "./outline/types.ts";
import type { Script } from "./script.ts";
import type { Site } from "./sites.ts";

/** Text for around a span, or in its place. Of two with the same span, the earlier is outside. */
export interface Change extends Span {
  readonly before?: string;
  readonly after?: string;
  readonly instead?: string;
  /** Follows `before`, and counts as the cart's own code at this place. */
  readonly landmark?: string;
}

export interface EmitterOptions {
  /** Registers one more compiled copy of a function, and gives its number. */
  addSite(site: Omit<Site, "id">): number;
  /** For a patch: the variables of the module that it runs in. The first version keeps its names as they are. */
  readonly moduleNames?: ReadonlySet<string>;
}

/**
 * Copies a cart's code with a hook at the top of each function, after its directives. Every hook reports the function's
 * first run. That of a closure can also hand its calls to newer code, as nothing could find and rebind the closure.
 */
export class Emitter {
  constructor(
    readonly version: Version,
    private readonly options: EmitterOptions,
  ) {}

  /** With `moved`, the span is part of that function, compiled away from its place. */
  copy(script: Script, span: Span, extra: readonly Change[] = [], moved?: CartFunction): Script {
    const { outline } = this.version;
    const left = extra.filter(({ instead }) => instead !== undefined);
    const inside = <T extends Span>(list: readonly T[]): T[] =>
      within(list, span).filter((each) => !left.some((other) => contains(other, each)));
    const functions = inside(outline.functions);
    const changes: Change[] = [
      ...within(outline.shorthands, span).flatMap(({ start, end, key }) =>
        start > span.start && !left.some((other) => contains(other, { start: start - 1, end }))
          ? { start, end, before: `${key}: ` }
          : [],
      ),
      ...extra,
      ...functions.map((each) => this.hook(script, each, moved)),
      // QuickJS places an interrupt at the last instruction that has a position, which at the top of a loop is one from
      // before it: perhaps another loop's. So each loop gets such an instruction of its own.
      ...inside(outline.loops).map((loop) => ({ ...loop, before: "{", landmark: "__hooks;", after: "}" })),
      ...inside(outline.marks).flatMap(({ start, end, text, needsBraces }) =>
        start > span.start ? { start, end, landmark: text, ...(needsBraces && { before: "{", after: "}" }) } : [],
      ),
      ...inside(outline.mentions).flatMap((each) => this.rename(each, span, moved)),
    ];
    return this.write(
      script,
      span,
      changes.sort((a, b) => a.start - b.start || b.end - a.end),
    );
  }

  /** Adds an expression: a function that does what `target` does, given its outer variables and then its arguments. */
  replacement(script: Script, target: CartFunction, takesArguments: boolean): Script {
    const name = JSON.stringify(
      this.version
        .labelOf(target)
        .replace(/^a function in |[^\w. ]+/g, "")
        .replaceAll(" ", "."),
    );
    script.write(`({ ${target.isAsync ? "async " : ""}${target.isGenerator ? "*" : ""}${name}(__outer, `);
    if (takesArguments) this.copy(script, target.parameterList, [], target);
    else script.write(target.parameters.map((each) => this.local(each)).join(", "));
    this.copy(script.write(target.isExpression ? ") { return (" : ") {"), target.body, [], target);
    // A call that waits part-way through this code must be found, as one of the function itself would be.
    const mark =
      target.isAsync || target.isGenerator ? siteMark(this.addSite(script, target, undefined), undefined) : "";
    if (!mark) this.noteCopy(script, target);
    return script.write(`${target.isExpression ? ")" : ""}${mark}} })[${name}]`);
  }

  /** A local variable must not hide a slot, whose name in this version's bundle may be another. */
  local(name: string): string {
    return this.options.moduleNames?.has(name) ? `${name}$` : name;
  }

  private write(script: Script, span: Span, changes: readonly Change[]): Script {
    const { program } = this.version.outline;
    const open: Change[] = [];
    let at = span.start;
    const copyTo = (end: number): void => {
      script.copy(program, { start: at, end });
      at = Math.max(at, end);
    };
    const closeAll = (isClosed: (change: Change) => boolean): void => {
      for (let last = open.at(-1); last && isClosed(last); last = open.at(-1)) {
        copyTo(last.end);
        script.write(open.pop()?.after ?? "");
      }
    };
    for (const change of changes) {
      closeAll((outer) => outer.end < change.end || (outer.end <= change.start && outer.start < change.start));
      if (change.start < at) continue;
      copyTo(change.start);
      const origin = { program, offset: change.start };
      script.write(change.before ?? "");
      if (change.landmark) script.writeFrom(origin, change.landmark);
      if (change.instead !== undefined) {
        script.writeFrom(origin, change.instead);
        at = change.end;
      }
      open.push(change);
    }
    closeAll(() => true);
    copyTo(span.end);
    return script;
  }

  private rename(mention: Mention, span: Span, moved: CartFunction | undefined): Change[] {
    const { start, end, name, form, scopeStart } = mention;
    const slot = this.version.slotOf(name);
    if (form === "privateKey") return [{ start, end, instead: `[${slot}]` }];
    if (form === "privateName") return [{ start, end, instead: slot }];
    if (!this.options.moduleNames) return [];
    const declaration = this.version.outline.declarations.get(name);
    if (form === "innerClass") return declaration && contains(span, declaration) ? [] : [{ start, end, instead: slot }];
    // A patch assigns a function to its slot, as an expression with no name of its own.
    if (scopeStart === TOP_LEVEL)
      return [{ start, end, instead: mention.declares && declaration?.kind === "function" ? "" : slot }];
    const instead = moved && scopeStart < moved.start ? `__outer.${mention.sourceName}` : this.local(name);
    return instead === name ? [] : [{ start, end, instead }];
  }

  private noteCopy(script: Script, each: CartFunction): void {
    const { version } = this;
    const { start, end } = each;
    const children = each.children.map((child) => ({ start: child.start, end: child.end }));
    script.functions.push({
      start,
      end,
      children,
      program: version.outline.program,
      identity: version.identityOf(each),
      ownText: version.ownTextOf(each),
    });
  }

  private addSite(script: Script, each: CartFunction, hook: Site["hook"]): number {
    const { version } = this;
    this.noteCopy(script, each);
    return this.options.addSite({
      identity: version.identityOf(each),
      home: each.home,
      hook,
      text: version.headOf(each) + version.wording.text(each.body),
      ownText: version.ownTextOf(each),
    });
  }

  private hook(script: Script, each: CartFunction, moved: CartFunction | undefined): Change {
    const isOuter = (scopeStart: number): boolean => moved !== undefined && scopeStart < moved.start;
    const offers = each.offers.filter(
      ({ sourceName, scopeStart }) => !isOuter(scopeStart) || moved?.captures.includes(sourceName),
    );
    const canHandOver = each.home !== "named" && (each.offersThis || !each.isConstructor);
    const hook = {
      head: this.version.headOf(each),
      plainParameters: each.hasPlainParameters ? each.parameterCount : -1,
      offers: offers.map(({ sourceName }) => sourceName),
      offersThis: each.offersThis,
    };
    const id = this.addSite(script, each, canHandOver ? hook : undefined);
    const mark = siteMark(id, each.isRoot && each.offers.length === 0 ? this.version.identityOf(each) : undefined);
    const span = { start: each.hookAt, end: each.body.end };
    const isPatched = `__hooks[${id}] && __live.enter(${id})`;
    if (!canHandOver)
      return each.isExpression
        ? { ...span, before: `(${isPatched}, `, after: `${mark})` }
        : { ...span, before: ` if (__hooks[${id}]) __live.enter(${id});`, after: mark };
    const cases = offers.map(({ name, sourceName, scopeStart }, index) => {
      const variable = isOuter(scopeStart) ? `__outer.${sourceName}` : this.local(name);
      return `case ${index}: return __sets ? (${variable} = __value) : ${variable};`;
    });
    const access =
      cases.length > 0 ? `(__index, __sets, __value) => { switch (__index) { ${cases.join(" ")} } }` : "null";
    const args = [
      each.offersThis ? "this" : "undefined",
      `__live.outer(${id}, ${access})`,
      ...each.parameters.map((name) => this.local(name)),
    ];
    const call = `${each.isGenerator ? "yield* " : ""}__hooks[${id}].call(${args.join(", ")})`;
    return each.isExpression
      ? { ...span, before: `${isPatched} ? ${call} : (`, after: `${mark})` }
      : { ...span, before: ` if (${isPatched}) return ${call};`, after: mark };
  }
}
